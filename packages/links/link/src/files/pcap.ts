// The classic capture format of libpcap.
import type { Refusal } from '@ip/common';
import { refusalIn, type ByteReader } from '@ip/formats';
import { flowKey, type Packet } from '../packet.js';
import { ethernet, linkTypeOf, maxPacketBytes, viewOf, words } from './format.js';
import type { FileHead, Found, Note, PacketWriter } from './format.js';

const [microMagic, nanoMagic] = [0xa1b2c3d4, 0xa1b23c4d];
const [headBytes, recordBytes] = [24, 16];
const second = 1_000_000_000n;
/** Above the link type, its word says whether packets end in a checksum. */
export const linkTypeMask = 0xffff;

/** Whether a file's first four bytes mark a pcap, and if so whether its low bytes come first. */
export function pcapOrder(start: Uint8Array): { isLittle: boolean } | undefined {
  const isMarked = (isLittle: boolean): boolean =>
    start.length >= 4 && [microMagic, nanoMagic].includes(viewOf(start).getUint32(0, isLittle));
  return [{ isLittle: true }, { isLittle: false }].find(({ isLittle }) => isMarked(isLittle));
}

export async function openPcap(
  reader: ByteReader,
  isLittle: boolean,
): Promise<{ head: FileHead; found: AsyncGenerator<Found> }> {
  const { name } = reader.source;
  const head = viewOf(await reader.take(headBytes));
  if (head.byteLength < headBytes) throw refusalIn(name, 'ends inside its pcap header');
  const version = head.getUint16(4, isLittle);
  if (version !== 2) throw refusalIn(name, `is pcap of version ${version}; only 2 is known`);
  const hasMicroseconds = head.getUint32(0, isLittle) === microMagic;
  const linkType = head.getUint32(20, isLittle);

  async function* found(): AsyncGenerator<Found> {
    for (let number = 1; ; number++) {
      const place = `packet ${number}`;
      const refusal = (reason: string): Refusal => refusalIn(name, `${place} ${reason}`);
      const record = viewOf(await reader.take(recordBytes));
      if (record.byteLength === 0) return;
      if (record.byteLength < recordBytes) throw refusal('is cut short in its header');

      const field = (index: number): number => record.getUint32(4 * index, isLittle);
      const length = field(2);
      if (length > maxPacketBytes) {
        throw refusal(`claims ${length} bytes; the limit is ${maxPacketBytes}`);
      }
      const data = await reader.take(length);
      if (data.length < length) throw refusal(`is cut short at ${data.length} of ${length} bytes`);

      const fraction = BigInt(field(1) * (hasMicroseconds ? 1000 : 1));
      const nanoseconds = BigInt(field(0)) * second + fraction;
      const capture = { nanoseconds, linkType, cutBytes: Math.max(0, field(3) - length) };
      yield { packet: { port: 0, data, capture }, place };
    }
  }
  return { head: { linkType, hasMicroseconds }, found: found() };
}

export class PcapWriter implements PacketWriter {
  private linkType: number | undefined;
  private count = 0;

  constructor(
    private readonly name: string,
    private readonly like: FileHead,
    private readonly note: Note,
  ) {}

  write(packet: Packet): Uint8Array[] {
    const { data, capture: { nanoseconds = 0n, cutBytes = 0 } = {} } = packet;
    const linkType = linkTypeOf(packet, this.note);
    const head = this.start(linkType);
    const refusal = (reason: string): Refusal =>
      refusalIn(this.name, `packet ${this.count} ${reason}; write a .pcapng`);
    this.count++;
    if (linkType !== this.linkType) {
      throw refusal(`has link type ${linkType}, and a pcap holds only that of its first packet`);
    }
    if (nanoseconds >= second << 32n) throw refusal('has a time past 2106, which pcap lacks');
    if (flowKey(packet) !== 0 || packet.error === true) {
      this.note('a pcap has no ports, priorities or error flags; a .pcapng or .jsonl keeps them');
    }

    const fraction = Number(nanoseconds % second) / (this.like.hasMicroseconds === true ? 1000 : 1);
    const record = words(
      Number(nanoseconds / second),
      fraction,
      data.length,
      data.length + cutBytes,
    );
    return [...head, record, data];
  }

  end(): Uint8Array[] {
    return this.start(this.like.linkType ?? ethernet);
  }

  private start(linkType: number): Uint8Array[] {
    if (this.linkType !== undefined) return [];
    this.linkType = linkType;
    const magic = this.like.hasMicroseconds === true ? microMagic : nanoMagic;
    const version = 2 | (4 << 16);
    return [words(magic, version, 0, 0, maxPacketBytes, linkType)];
  }
}
