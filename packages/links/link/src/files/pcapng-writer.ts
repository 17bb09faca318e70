import { joined } from '@ip/formats';
import { flowName, type Flow, type Packet } from '../packet.js';
import {
  ethernet,
  linkTypeOf,
  words,
  type FileHead,
  type Note,
  type PacketWriter,
} from './format.js';
import { linkTypeMask } from './pcap.js';
import { blockTypes, byteOrderMagic, errorFlag, optionCodes, padded } from './pcapng-blocks.js';

const nanosecondDigits = 9;
/** A higher port gets an interface of its name, but not one of its number. */
const mostNumberedPorts = 256;

const withPadding = (bytes: Uint8Array): Uint8Array[] => [
  bytes,
  new Uint8Array(padded(bytes.length) - bytes.length),
];

const option = (code: number, value: Uint8Array): Uint8Array[] => [
  words(code | (value.length << 16)),
  ...withPadding(value),
];

function block(type: number, body: Uint8Array[], options: Uint8Array[]): Uint8Array {
  const parts = options.length === 0 ? body : [...body, ...options, words(optionCodes.end)];
  const length = parts.reduce((sum, part) => sum + part.length, 12);
  return joined([words(type, length), ...parts, words(length)]);
}

/** Each flow is an interface that is named after it. Where it can be, its number is the port's. */
export class PcapngWriter implements PacketWriter {
  private readonly interfaces = new Map<string, number>();
  private readonly blocks: Uint8Array[];

  constructor(
    private readonly like: FileHead,
    private readonly note: Note,
  ) {
    const [version, unknownLength] = [1, [0xffff_ffff, 0xffff_ffff]];
    this.blocks = [
      block(blockTypes.section, [words(byteOrderMagic, version, ...unknownLength)], []),
    ];
  }

  write(packet: Packet): Uint8Array[] {
    const { data, capture: { nanoseconds = 0n, cutBytes = 0 } = {} } = packet;
    const linkType = linkTypeOf(packet, this.note);
    for (let port = this.interfaces.size; port < Math.min(packet.port, mostNumberedPorts); port++) {
      this.interfaceOf({ port }, linkType);
    }

    const time = [Number(nanoseconds >> 32n), Number(nanoseconds & 0xffff_ffffn)];
    const lengths = [data.length, data.length + cutBytes];
    const body = [
      words(this.interfaceOf(packet, linkType), ...time, ...lengths),
      ...withPadding(data),
    ];
    const flags = packet.error === true ? option(optionCodes.flags, words(errorFlag)) : [];
    return [...this.blocks.splice(0), block(blockTypes.packet, body, flags)];
  }

  end(): Uint8Array[] {
    if (this.interfaces.size === 0) this.interfaceOf({ port: 0 }, this.like.linkType ?? ethernet);
    return this.blocks.splice(0);
  }

  private interfaceOf(flow: Flow, linkType: number): number {
    const { interfaces } = this;
    const name = flowName(flow);
    const key = `${name} ${linkType}`;
    if (!interfaces.has(key)) {
      interfaces.set(key, interfaces.size);
      const options = [
        ...option(optionCodes.name, new TextEncoder().encode(name)),
        ...option(optionCodes.resolution, Uint8Array.of(nanosecondDigits)),
      ];
      this.blocks.push(block(blockTypes.interface, [words(linkType & linkTypeMask, 0)], options));
    }
    return interfaces.get(key)!;
  }
}
