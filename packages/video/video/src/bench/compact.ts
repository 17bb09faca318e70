// A whole frame in few rows of a testbench: noise that the harness makes itself, and a digest of
// what comes out. This is the software's side; compact-rtl.ts is the harness's.
import { range } from '@ip/common';
import { videoPacket, type VideoPacket } from '../events.js';
import { beatCount, newSamples, planeCount, planeLength } from '../format.js';
import type { Planes, StreamFormat } from '../format.js';
import type { BeatBlock } from './beat-rows.js';
import { marks } from './rows.js';

/** The beats that one row of noise stands for, and of which a digest records one. */
export const runBeats = 1024;
export const noiseSeed = 0x2545_f491;
/** Each lane has a window on the 32 bits of state, this many bits above that of the lane before. */
export const laneShift = 4;

function xorshift(state: number): number {
  const first = state ^ (state << 13);
  const second = first ^ (first >>> 17);
  return second ^ (second << 5);
}

/** Noise is `bits` random bits above `lowest`, which keeps it within a guard band. */
export function noiseRange({ bits, guard }: StreamFormat): { lowest: number; bits: number } {
  if (guard === undefined) return { lowest: 0, bits };
  const lowest = guard.min & (2 ** bits - 1);
  return { lowest, bits: Math.floor(Math.log2(guard.max - guard.min + 1)) };
}

/** Calls `visit` for each symbol of a packet of noise, until it returns false. Counts whole beats. */
function eachNoise(
  format: StreamFormat,
  beats: number,
  visit: (beat: number, lane: number, symbol: number) => boolean,
): number {
  const { lowest, bits } = noiseRange(format);
  const [spread, mask] = [2 ** bits - 1, 2 ** format.bits - 1];
  for (let beat = 0, state = noiseSeed; beat < beats; beat++, state = xorshift(state)) {
    for (let lane = 0; lane < format.parallel; lane++) {
      const symbol = (lowest + ((state >>> (laneShift * lane)) & spread)) & mask;
      if (!visit(beat, lane, symbol)) return beat;
    }
  }
  return beats;
}

const newPlanes = (format: StreamFormat, beats: number): Planes =>
  range(planeCount(format)).map((index) =>
    newSamples(format.bits, planeLength(format, index, beats)),
  );

/** Samples that the codec knows again, and so need not write out. */
export function noiseVideo(format: StreamFormat, beats: number): VideoPacket {
  const { parallel, sequence } = format;
  const planes = newPlanes(format, beats);
  eachNoise(format, beats, (beat, lane, symbol) => {
    planes[(beat % sequence) * parallel + lane]![Math.floor(beat / sequence)] = symbol;
    return true;
  });
  return videoPacket(planes);
}

/** The rows of a video packet, with one for each run of noise that it opens with. */
export function withNoiseRuns(format: StreamFormat, block: BeatBlock): BeatBlock {
  const beforeLast = Math.max(block[0]!.length - 2, 0);
  const matches = (beat: number, lane: number, symbol: number): boolean =>
    block[1 + lane]![1 + beat] === symbol;
  const runs = Math.floor(eachNoise(format, beforeLast, matches) / runBeats);
  if (runs === 0) return block;
  return block.map((column, index) => {
    const rest = column.subarray(1 + runs * runBeats);
    const rows = new Int32Array(1 + runs + rest.length).fill(index === 0 ? marks.noise : 0);
    rows[0] = column[0]!;
    rows.set(rest, 1 + runs);
    return rows;
  });
}

/** What the harness records of an output's video packets after a `digest` event. */
export class Digest {
  private checksum = noiseSeed;
  private isThinning = true;

  constructor(private readonly format: StreamFormat) {}

  of(planes: Planes): Planes {
    const { parallel, sequence, bits } = this.format;
    const beats = beatCount(this.format, planes);
    const stride = this.isThinning ? runBeats : 1;
    const recorded = newPlanes(this.format, Math.min(Math.ceil((beats - 1) / stride) + 1, beats));
    const mask = 2 ** bits - 1;
    for (let beat = 0, kept = 0; beat < beats; beat++) {
      const isKept = beat % stride === 0 || beat === beats - 1;
      let following = xorshift(this.checksum);
      for (let lane = 0; lane < parallel; lane++) {
        const symbol = planes[(beat % sequence) * parallel + lane]![Math.floor(beat / sequence)]!;
        following ^= symbol << (laneShift * lane);
        if (!isKept) continue;
        const mixed = (symbol ^ (this.checksum >>> (laneShift * lane))) & mask;
        recorded[(kept % sequence) * parallel + lane]![Math.floor(kept / sequence)] = mixed;
      }
      this.checksum = following;
      if (isKept) kept++;
    }
    this.isThinning = false;
    return recorded;
  }
}
