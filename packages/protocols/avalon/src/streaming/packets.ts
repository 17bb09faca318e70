import { Mismatch } from '@ip/bench';
import { ceilDiv, counted, Random, range, Refusal } from '@ip/common';
import { uint, type Signal } from '@ip/hdl';
import { fitted, valueAt, type Whole } from '../values.js';
import { avalonBeat, type AvalonStOptions } from './options.js';
import { symbolLayout } from './symbols.js';

/** `channel` and `error` are one value for every beat, or a list with one for each. By default 0. */
export interface AvalonPacket<N extends Whole = Whole> {
  readonly symbols: readonly N[];
  readonly channel?: N | readonly N[];
  readonly error?: N | readonly N[];
}

/** A beat as a row of a feed or a capture. */
export type BeatRow = Readonly<
  Partial<Record<'data' | 'sop' | 'eop' | 'channel' | 'error' | 'empty', bigint>>
>;

type Options = AvalonStOptions<Signal>;

function rowsOfPacket(options: Options, packet: AvalonPacket, what: string): BeatRow[] {
  const { format, positions } = symbolLayout(options);
  const { symbols } = packet;
  const beats = ceilDiv(symbols.length, positions.length);
  const empty = beats * positions.length - symbols.length;
  if (beats === 0) throw new Refusal(`${what} has no symbols`);
  if (empty >= 2 ** (options.emptyWidth ?? 0)) {
    throw new Refusal(`${what} leaves ${counted(empty, 'symbol')} empty; emptyWidth is too small`);
  }

  const sideband = (key: 'channel' | 'error', beat: number): bigint => {
    const values = packet[key] ?? 0;
    if (typeof values === 'object' && values.length !== beats) {
      throw new Refusal(`${what} has ${counted(beats, 'beat')} but ${counted(values.length, key)}`);
    }
    return fitted(`${what}: the ${key}`, valueAt(values, beat), uint(options[`${key}Width`] ?? 0));
  };
  const dataOf = (beat: number): bigint =>
    positions.reduce((data, low, place) => {
      const index = beat * positions.length + place;
      const symbol = fitted(`${what}: symbol ${index}`, symbols[index] ?? 0, format);
      return data | (symbol << BigInt(low));
    }, 0n);

  return range(beats).map((beat) => ({
    data: dataOf(beat),
    sop: BigInt(beat === 0),
    eop: BigInt(beat === beats - 1),
    channel: sideband('channel', beat),
    error: sideband('error', beat),
    empty: BigInt(beat === beats - 1 ? empty : 0),
  }));
}

/** The rows that make {@link feedAvalonSt} send these packets, one after another. */
export function packetRows(options: Options, packets: readonly AvalonPacket[]): BeatRow[] {
  avalonBeat(options);
  return packets.flatMap((packet, index) => rowsOfPacket(options, packet, `packet ${index}`));
}

/** The same rows with their channels mixed at random. Each channel keeps its order. */
export function interleaveRows(rows: readonly BeatRow[], seed = 1): BeatRow[] {
  const random = new Random(seed);
  const stacks = new Map<bigint | undefined, BeatRow[]>();
  for (const row of rows.toReversed()) {
    if (!stacks.has(row.channel)) stacks.set(row.channel, []);
    stacks.get(row.channel)!.push(row);
  }
  const waiting = [...stacks.values()];
  return rows.map(() => {
    const index = random.int(0, waiting.length - 1);
    const row = waiting[index]!.pop()!;
    if (waiting[index]!.length === 0) waiting.splice(index, 1);
    return row;
  });
}

function packetOf(options: Options, beats: readonly BeatRow[]): AvalonPacket<bigint> {
  const { format, positions } = symbolLayout(options);
  const symbols = beats.flatMap(({ data = 0n }) =>
    positions.map((low) => format.wrap(data >> BigInt(low))),
  );
  const sideband = (key: 'channel' | 'error'): Partial<AvalonPacket<bigint>> => {
    if ((options[`${key}Width`] ?? 0) === 0) return {};
    const values = beats.map((beat) => beat[key] ?? 0n);
    return { [key]: values.every((value) => value === values[0]) ? values[0] : values };
  };
  const length = symbols.length - Number(beats.at(-1)!.empty ?? 0n);
  return { symbols: symbols.slice(0, length), ...sideband('channel'), ...sideband('error') };
}

/**
 * The packets in the rows of {@link captureAvalonSt}, in the order in which they end. `channel` and
 * `error` are there if they have a port, and are lists only if they change within the packet.
 */
export function packetsOf(options: Options, rows: readonly BeatRow[]): AvalonPacket<bigint>[] {
  const packets: AvalonPacket<bigint>[] = [];
  const open = new Map<bigint | undefined, BeatRow[]>();
  rows.forEach((row, index) => {
    const key = options.packetChannel === 'interleaved' ? row.channel : undefined;
    const starts = row.sop !== 0n;
    if (starts === open.has(key)) {
      const problem = starts ? 'starts a packet inside another' : 'is outside a packet';
      throw new Mismatch(`beat ${index} ${problem}`);
    }
    if (starts) open.set(key, []);
    open.get(key)!.push(row);
    if (row.eop === 0n) return;
    packets.push(packetOf(options, open.get(key)!));
    open.delete(key);
  });
  if (open.size > 0) throw new Mismatch(`${counted(open.size, 'packet')} never ended`);
  return packets;
}
