import { tapsBefore, type Filter, type Table } from '../scaling.js';
import type { Position } from './positions.js';

/** One direction of one resize, written out: each output is a weighted sum of `taps` inputs. */
export interface Axis {
  readonly from: number;
  readonly to: number;
  readonly taps: number;
  /** `taps` for each output, never decreasing within one, and all inside the picture. */
  readonly sources: Int32Array;
  readonly weights: Float64Array;
}

/** What turns one plane into another. */
export interface PlaneJob {
  readonly horizontal: Axis;
  readonly vertical: Axis;
  /** Cb and Cr alternate in it, and `horizontal` is that of either. */
  readonly hasPairs?: boolean;
}

/** A filter with no table is nearest or bilinear. */
export function axisOf(
  from: number,
  positions: readonly Position[],
  filter: Filter,
  table?: Table,
): Axis {
  const { taps, phases } = filter;
  const sources = new Int32Array(positions.length * taps);
  const weights = new Float64Array(sources.length);
  positions.forEach(({ base, phase }, output) => {
    weights.set(table?.[phase] ?? [phases - phase, phase].slice(0, taps), output * taps);
    for (let tap = 0; tap < taps; tap++) {
      const source = base + tap - tapsBefore(filter);
      sources[output * taps + tap] = Math.min(Math.max(source, 0), from - 1);
    }
  });
  return { from, to: positions.length, taps, sources, weights };
}

/** The largest sum of the sizes of one output's weights. */
export function gainOf({ weights, taps }: Axis): number {
  let most = 0;
  for (let start = 0; start < weights.length; start += taps) {
    let sum = 0;
    for (let at = start; at < start + taps; at++) sum += Math.abs(weights[at]!);
    most = Math.max(most, sum);
  }
  return most;
}
