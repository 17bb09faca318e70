import type { Refusal } from '@ip/common';
import { refusalIn, type ByteReader } from '@ip/formats';
import type { Flow } from '../packet.js';
import { maxPacketBytes, viewOf, type Found } from './format.js';
import { blockTypes, byteOrderMagic, errorFlag, optionCodes, padded } from './pcapng-blocks.js';

/** Of a block that is read. Others, such as those with keys, are skipped at any length. */
const maxBlockBytes = 1 << 20;
const maxInterfaces = 65_536;
const second = 1_000_000_000n;

interface Interface {
  readonly flow: Flow;
  readonly linkType: number;
  readonly snapLength: number;
  readonly ticksInSecond: bigint;
  readonly offsetSeconds: bigint;
}

export const isPcapng = (start: Uint8Array): boolean =>
  start.length >= 4 && viewOf(start).getUint32(0) === blockTypes.section;

/** An interface is the port of its number, unless it is named as our own are. */
function flowNamed(name: string, index: number): Flow {
  const [, port, priority, reverse] =
    /^port (\d{1,9})(?: priority (\d{1,9}))?( reverse)?\0?$/.exec(name) ?? [];
  if (port === undefined) return { port: index };
  return {
    port: Number(port),
    ...(priority !== undefined && { priority: Number(priority) }),
    ...(reverse !== undefined && { reverse: true }),
  };
}

export class PcapngReader {
  private isLittle = true;
  private interfaces: Interface[] = [];
  private count = 0;
  private blockStart = 0;

  constructor(private readonly reader: ByteReader) {}

  async *found(): AsyncGenerator<Found> {
    for (let block = await this.nextBlock(); block !== undefined; block = await this.nextBlock()) {
      const { type, body } = block;
      if (type === blockTypes.section) this.startSection(body);
      else if (type === blockTypes.interface) this.addInterface(body);
      else if (type === blockTypes.simplePacket) yield this.simplePacket(body);
      else if (type === blockTypes.packet || type === blockTypes.oldPacket) {
        yield this.packet(body, type);
      }
    }
  }

  private refusal(reason: string): Refusal {
    const where = this.count === 0 ? 'before packet 1' : `after packet ${this.count}`;
    const { name } = this.reader.source;
    return refusalIn(name, `the block at byte ${this.blockStart}, ${where}, ${reason}`);
  }

  private async exactly(count: number): Promise<DataView> {
    const bytes = await this.reader.take(count);
    if (bytes.length < count) throw this.refusal('is cut short');
    return viewOf(bytes);
  }

  /** The body of a block of no interest is empty, and that of a section lacks its first word. */
  private async nextBlock(): Promise<{ type: number; body: DataView } | undefined> {
    const { reader } = this;
    this.blockStart = reader.offset;
    const head = viewOf(await reader.take(8));
    if (head.byteLength === 0) return undefined;
    if (head.byteLength < 8) throw this.refusal('is cut short');

    if (head.getUint32(0) === blockTypes.section) {
      const magic = await this.exactly(4);
      this.isLittle = magic.getUint32(0, true) === byteOrderMagic;
      if (magic.getUint32(0, this.isLittle) !== byteOrderMagic) {
        throw this.refusal('has no byte-order mark; the file may have been copied as text');
      }
    }
    const [type, length] = [head.getUint32(0, this.isLittle), head.getUint32(4, this.isLittle)];
    const left = this.blockStart + length - 4 - reader.offset;
    if (left < 0 || length % 4 !== 0) throw this.refusal(`has the impossible length ${length}`);

    const isRead = Object.values<number>(blockTypes).includes(type);
    if (isRead && length > maxBlockBytes) {
      throw this.refusal(`claims ${length} bytes; the limit is ${maxBlockBytes}`);
    }
    if (!isRead) await reader.skip(left);
    const rest = await this.exactly((isRead ? left : 0) + 4);
    const end = rest.byteLength - 4;
    if (rest.getUint32(end, this.isLittle) !== length) {
      throw this.refusal('does not end with its own length');
    }
    return { type, body: new DataView(rest.buffer, rest.byteOffset, end) };
  }

  private slice(body: DataView, start: number, length: number): DataView {
    if (start + length > body.byteLength) throw this.refusal('is too short for what it holds');
    return new DataView(body.buffer, body.byteOffset + start, length);
  }

  private options(body: DataView, start: number): Map<number, DataView> {
    const options = new Map<number, DataView>();
    for (let at = start; at + 4 <= body.byteLength;) {
      const [code, length] = [at, at + 2].map((field) => body.getUint16(field, this.isLittle));
      if (code === optionCodes.end) break;
      options.set(code!, this.slice(body, at + 4, length!));
      at += 4 + padded(length!);
    }
    return options;
  }

  private startSection(body: DataView): void {
    const version = this.slice(body, 0, 2).getUint16(0, this.isLittle);
    if (version !== 1) throw this.refusal(`is pcapng of version ${version}; only 1 is known`);
    this.interfaces = [];
  }

  private addInterface(body: DataView): void {
    const { isLittle, interfaces } = this;
    if (interfaces.length === maxInterfaces) {
      throw this.refusal(`goes past the limit of ${maxInterfaces} interfaces`);
    }
    const fixed = this.slice(body, 0, 8);
    const options = this.options(body, 8);
    const option = (code: number, length: number): DataView | undefined =>
      options.get(code) && this.slice(options.get(code)!, 0, length);

    // The top bit chooses between powers of two and of ten.
    const resolution = option(optionCodes.resolution, 1)?.getUint8(0) ?? 6;
    interfaces.push({
      flow: flowNamed(new TextDecoder().decode(options.get(optionCodes.name)), interfaces.length),
      linkType: fixed.getUint16(0, isLittle),
      snapLength: fixed.getUint32(4, isLittle),
      ticksInSecond: (resolution < 128 ? 10n : 2n) ** BigInt(resolution & 127),
      offsetSeconds: option(optionCodes.offset, 8)?.getBigInt64(0, isLittle) ?? 0n,
    });
  }

  private interfaceAt(index: number): Interface {
    const found = this.interfaces[index];
    if (found === undefined) throw this.refusal(`is of interface ${index}, which is not described`);
    return found;
  }

  private simplePacket(body: DataView): Found {
    const from = this.interfaceAt(0);
    const whole = this.slice(body, 0, 4).getUint32(0, this.isLittle);
    const length = from.snapLength === 0 ? whole : Math.min(whole, from.snapLength);
    return this.foundOf(from, this.slice(body, 4, length), { whole, nanoseconds: 0n, flags: 0 });
  }

  private packet(body: DataView, type: number): Found {
    const { isLittle } = this;
    const fixed = this.slice(body, 0, 20);
    const field = (index: number): number => fixed.getUint32(4 * index, isLittle);
    const from = this.interfaceAt(
      type === blockTypes.packet ? field(0) : fixed.getUint16(0, isLittle),
    );
    const data = this.slice(body, 20, field(3));

    const ticks = (BigInt(field(1)) << 32n) + BigInt(field(2));
    const nanoseconds = from.offsetSeconds * second + (ticks * second) / from.ticksInSecond;
    if (BigInt.asUintN(64, nanoseconds) !== nanoseconds) {
      throw this.refusal('has a time before 1970 or after 2554');
    }
    const option = this.options(body, 20 + padded(data.byteLength)).get(optionCodes.flags);
    const flags = option === undefined ? 0 : this.slice(option, 0, 4).getUint32(0, isLittle);
    return this.foundOf(from, data, { whole: field(4), nanoseconds, flags });
  }

  private foundOf(
    { flow, linkType }: Interface,
    { buffer, byteOffset, byteLength }: DataView,
    { whole, nanoseconds, flags }: { whole: number; nanoseconds: bigint; flags: number },
  ): Found {
    if (byteLength > maxPacketBytes) {
      throw this.refusal(`holds a packet of ${byteLength} bytes; the limit is ${maxPacketBytes}`);
    }
    const packet = {
      ...flow,
      data: new Uint8Array(buffer, byteOffset, byteLength),
      ...((flags & errorFlag) !== 0 && { error: true }),
      capture: { nanoseconds, linkType, cutBytes: Math.max(0, whole - byteLength) },
    };
    return { packet, place: `packet ${++this.count}` };
  }
}
