import { Mismatch, rowCount, type Rows } from '@ip/bench';
import { ceilDiv, counted, intArray, Refusal, setInt } from '@ip/common';
import type { IntArray, Random } from '@ip/common';
import { formatOf, type AtlanticFormat, type AtlanticOptions } from '../options.js';
import { atlanticColumns } from './agents.js';

export interface AtlanticPacket {
  readonly data: Uint8Array;
  /** Its `adr`. By default 0. */
  readonly port?: number;
  /** `err` is high on its last word. */
  readonly error?: boolean;
}

function checkPacket(format: AtlanticFormat, packet: AtlanticPacket, index: number): void {
  const { data, port = 0, error = false } = packet;
  const refuse = (problem: string): never => {
    throw new Refusal(`packet ${index} ${problem}`);
  };
  if (data.length === 0) refuse('is empty');
  if (!Number.isInteger(port) || port < 0 || port >= 2 ** format.addressWidth) {
    refuse(`is for port ${port}; the link has ports 0 to ${2 ** format.addressWidth - 1}`);
  }
  if (error && format.error === 'none') refuse('is marked bad, but the link has no err');
  if (!format.packets && data.length % format.bytes !== 0) {
    refuse(`has ${counted(data.length, 'byte')}; a stream takes whole words of ${format.bytes}`);
  }
}

/** Big-endian, in pieces that a `number` holds, since `bigint` arithmetic is slow. */
function joinBytes(bytes: Uint8Array): number | bigint {
  let [high, low] = [0n, 0];
  for (let index = 0; index < bytes.length; index++) {
    low = low * 256 + bytes[index]!;
    if (bytes.length > 6 && (bytes.length - 1 - index) % 4 === 0) {
      [high, low] = [(high << 32n) | BigInt(low), 0];
    }
  }
  return bytes.length > 6 ? high : low;
}

function splitBytes(value: number | bigint, bytes: Uint8Array): void {
  let [high, low] = typeof value === 'bigint' ? [value, 0] : [undefined, value];
  for (let index = bytes.length - 1; index >= 0; index--) {
    if (high !== undefined && (bytes.length - 1 - index) % 4 === 0) {
      [high, low] = [high >> 32n, Number(BigInt.asUintN(32, high))];
    }
    bytes[index] = low % 256;
    low = Math.floor(low / 256);
  }
}

function parityBit({ parity }: AtlanticFormat, bytes: Uint8Array): number {
  if (parity === 'flag') return 0;
  let folded = bytes.reduce((sum, byte) => sum ^ byte, parity === 'odd' ? 1 : 0);
  for (const shift of [4, 2, 1]) folded ^= folded >> shift;
  return folded & 1;
}

/**
 * The rows that make {@link feedAtlantic} send these packets, one after another. Unused bytes are
 * zero or, given `padding`, random.
 */
export function packetRows(
  options: AtlanticOptions,
  packets: readonly AtlanticPacket[],
  padding?: Random,
): Rows {
  const format = formatOf(options);
  packets.forEach((packet, index) => checkPacket(format, packet, index));
  const count = packets.reduce((sum, { data }) => sum + ceilDiv(data.length, format.bytes), 0);
  const columns = Object.entries(atlanticColumns(options));
  const rows = Object.fromEntries(columns.map(([line, type]) => [line, intArray(type, count)]));
  const { dat, sop, eop, mty, err, par, adr } = rows;

  const word = new Uint8Array(format.bytes);
  let row = 0;
  const put = (column: IntArray | undefined, value: number | bigint): void =>
    column && setInt(column, row, value);
  for (const { data, port = 0, error = false } of packets) {
    for (let start = 0; start < data.length; start += word.length, row++) {
      const isLast = start + word.length >= data.length;
      for (let lane = 0; lane < word.length; lane++) {
        word[lane] = data[start + lane] ?? padding?.int(0, 255) ?? 0;
      }
      put(dat, joinBytes(word));
      put(sop, Number(start === 0));
      put(eop, Number(isLast));
      put(mty, isLast ? start + word.length - data.length : 0);
      put(err, Number(isLast && error));
      put(adr, port);
      if (par !== undefined) put(par, parityBit(format, word));
    }
  }
  return rows;
}

/** The same rows with their addresses mixed at random. Each address keeps its order. */
export function interleaveRows(rows: Rows, random: Random): Rows {
  const stacks = new Map<number, number[]>();
  for (let row = rowCount(rows) - 1; row >= 0; row--) {
    const address = Number(rows.adr?.[row] ?? 0);
    if (!stacks.has(address)) stacks.set(address, []);
    stacks.get(address)!.push(row);
  }
  const waiting = [...stacks.values()];
  const columns = Object.entries(rows).map(([line, from]) => ({ line, from, to: from.slice() }));
  for (let row = 0; waiting.length > 0; row++) {
    const index = random.int(0, waiting.length - 1);
    const taken = waiting[index]!.pop()!;
    if (waiting[index]!.length === 0) waiting.splice(index, 1);
    for (const { from, to } of columns) setInt(to, row, from[taken]!);
  }
  return Object.fromEntries(columns.map(({ line, to }) => [line, to]));
}

/** Turns the rows of {@link captureAtlantic} back into packets, in the order in which they end. */
export class PacketAssembler {
  private readonly word: Uint8Array;
  private readonly open = new Map<number, { bytes: number[]; error: boolean }>();
  private words = 0;

  constructor(options: AtlanticOptions) {
    this.word = new Uint8Array(formatOf(options).bytes);
  }

  /** A packet is bad if `err` was high on any of its words. A stream gives a packet a word. */
  push(rows: Rows | undefined): Required<AtlanticPacket>[] {
    const { dat, sop, eop, mty, err, adr } = rows ?? {};
    const packets: Required<AtlanticPacket>[] = [];
    for (let row = 0; row < (dat?.length ?? 0); row++, this.words++) {
      const port = Number(adr?.[row] ?? 0);
      const starts = Number(sop?.[row] ?? 1) === 1;
      if (starts === this.open.has(port)) {
        const problem = starts ? 'starts a packet inside another' : 'is outside a packet';
        throw new Mismatch(`word ${this.words} ${problem}`);
      }
      if (starts) this.open.set(port, { bytes: [], error: false });

      const packet = this.open.get(port)!;
      splitBytes(dat![row]!, this.word);
      const used = this.word.length - Number(mty?.[row] ?? 0);
      for (let lane = 0; lane < used; lane++) packet.bytes.push(this.word[lane]!);
      packet.error ||= Number(err?.[row] ?? 0) === 1;
      if (Number(eop?.[row] ?? 1) === 0) continue;
      packets.push({ port, data: Uint8Array.from(packet.bytes), error: packet.error });
      this.open.delete(port);
    }
    return packets;
  }

  /** Throws a `Mismatch` if a packet is still open. */
  finish(): void {
    if (this.open.size > 0) throw new Mismatch(`${counted(this.open.size, 'packet')} never ended`);
  }
}
