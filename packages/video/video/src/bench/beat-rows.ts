// Packets to rows of beats, and back.
import { Mismatch, rowCount, type Rows } from '@ip/bench';
import { ceilDiv, range } from '@ip/common';
import { packetOf, packetTypes, symbolsOf, type Packet, type Stray } from '../events.js';
import { beatCount, newSamples, planeCount, planeLength, type StreamFormat } from '../format.js';
import type { StreamLink } from '../links.js';
import { marks, symbolColumns } from './rows.js';

/** Rows of beats: their marks, then a column for each symbol. */
export type BeatBlock = readonly Int32Array[];

function newBlock({ parallel }: StreamFormat, beats: number): BeatBlock {
  return range(parallel + 1).map(() => new Int32Array(beats));
}

export function pauseBlock(format: StreamFormat): BeatBlock {
  const block = newBlock(format, 1);
  block[0]![0] = marks.pause;
  return block;
}

function symbolBlock(format: StreamFormat, symbols: readonly number[], first: number): BeatBlock {
  const { parallel, bits } = format;
  const block = newBlock(format, first + ceilDiv(symbols.length, parallel));
  symbols.forEach((symbol, index) => {
    block[1 + (index % parallel)]![first + Math.floor(index / parallel)] = symbol % 2 ** bits;
  });
  return block;
}

function payloadBlock(format: StreamFormat, packet: Packet): { type: number; block: BeatBlock } {
  const { parallel, sequence } = format;
  if (packet.kind !== 'video') {
    const { type, symbols } = symbolsOf(packet, parallel);
    return { type, block: symbolBlock(format, symbols, 1) };
  }
  const block = newBlock(format, 1 + beatCount(format, packet.planes));
  packet.planes.forEach((plane, index) => {
    const column = block[1 + (index % parallel)]!;
    const first = 1 + Math.floor(index / parallel);
    for (let at = 0; at < plane.length; at++) column[first + at * sequence] = plane[at]!;
  });
  return { type: packetTypes.video, block };
}

export function blockOf(format: StreamFormat, packet: Packet | Stray): BeatBlock {
  if (packet.kind === 'stray') return symbolBlock(format, packet.symbols, 0);
  const { type, block } = payloadBlock(format, packet);
  const [flags, ...lanes] = block as [Int32Array, ...Int32Array[]];
  const ones = 2 ** format.bits - 1;
  if (packet.hasNoisyHeader === true) for (const lane of lanes) lane[0] = ones;
  lanes[0]![0] = ((lanes[0]![0]! & ~15) | type) & ones;
  flags[0] = marks.sop;
  if (packet.isCut !== true) flags[flags.length - 1]! |= marks.eop;
  return block;
}

function joined(
  format: StreamFormat,
  blocks: readonly (readonly ArrayLike<number>[])[],
): BeatBlock {
  const whole = newBlock(
    format,
    blocks.reduce((sum, [flags]) => sum + flags!.length, 0),
  );
  let filled = 0;
  for (const block of blocks) {
    block.forEach((column, index) => whole[index]!.set(column, filled));
    filled += block[0]!.length;
  }
  return whole;
}

const columnsOf = (format: StreamFormat): string[] => ['marks', ...symbolColumns(format)];

export function rowsOf(format: StreamFormat, blocks: readonly BeatBlock[]): Rows {
  const whole = joined(format, blocks);
  return Object.fromEntries(columnsOf(format).map((name, index) => [name, whole[index]!]));
}

function packetOfBlock({ name, format }: StreamLink, [flags, ...lanes]: BeatBlock): Packet {
  const { parallel, sequence, bits } = format;
  const [type = 0, ...spare] = lanes.map((lane) => lane[0]!);
  if (type > 15 || spare.some((symbol) => symbol !== 0)) {
    throw new Mismatch(`${name}: a header holds more than its type`);
  }
  const beats = flags!.length - 1;
  if (type !== packetTypes.video) {
    const symbols = range(beats).flatMap((beat) => lanes.map((lane) => lane[beat + 1]!));
    return packetOf(type, symbols, parallel);
  }
  const planes = range(planeCount(format)).map((index) => {
    const plane = newSamples(bits, planeLength(format, index, beats));
    const [column, first] = [lanes[index % parallel]!, 1 + Math.floor(index / parallel)];
    for (let at = 0; at < plane.length; at++) plane[at] = column[first + at * sequence]!;
    return plane;
  });
  return { kind: 'video', planes, ...((flags![beats]! & marks.eop) === 0 && { isCut: true }) };
}

/** Gathers the captured beats of one output into packets. */
export class PacketGatherer {
  private pieces: Int32Array[][] = [];

  constructor(private readonly link: StreamLink) {}

  add(rows: Rows | undefined): Packet[] {
    if (rows === undefined) return [];
    const { format } = this.link;
    const columns = columnsOf(format).map((name) => rows[name] as Int32Array);
    const packets: Packet[] = [];
    const [flags, count] = [columns[0]!, rowCount(rows)];
    for (let [start, row] = [0, 0]; row < count; row++) {
      const isEnd = (flags[row]! & (marks.eop | marks.pause)) !== 0;
      if (!isEnd && row < count - 1) continue;
      this.pieces.push(columns.map((column) => column.slice(start, row + 1)));
      start = row + 1;
      if (!isEnd) continue;
      packets.push(packetOfBlock(this.link, joined(format, this.pieces)));
      this.pieces = [];
    }
    return packets;
  }

  finish(): void {
    if (this.pieces.length > 0) throw new Mismatch(`${this.link.name}: a packet never ended`);
  }
}
