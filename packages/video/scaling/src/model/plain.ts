import type { Samples } from '@ip/video';
import { shiftsOf, type Scaling } from '../scaling.js';
import { gainOf, type Axis, type PlaneJob } from './axis.js';

/** Fills `target` with the resized `source`. */
export type PlaneScaler = (source: Samples, target: Samples) => void;

/** An output of an axis whose input `n` is at `start + n * stride`. */
type Weigher = (
  samples: ArrayLike<number>,
  output: number,
  start: number,
  stride: number,
) => number;

interface Stage {
  readonly inputBits: number;
  readonly shift: number;
  readonly outputBits: number;
}

function weigherOf(axis: Axis, { inputBits, shift, outputBits }: Stage): Weigher {
  const { taps, sources, weights } = axis;
  const [scale, half, most] = [2 ** -shift, shift > 0 ? 2 ** (shift - 1) : 0, 2 ** outputBits - 1];
  const clamped = (value: number): number => Math.min(Math.max(value, 0), most);
  if (gainOf(axis) * 2 ** inputBits + half < 2 ** 53) {
    return (samples, output, start, stride) => {
      let sum = half;
      for (let at = output * taps; at < (output + 1) * taps; at++) {
        sum += weights[at]! * samples[start + sources[at]! * stride]!;
      }
      return clamped(Math.floor(sum * scale));
    };
  }
  return (samples, output, start, stride) => {
    let sum = BigInt(half);
    for (let at = output * taps; at < (output + 1) * taps; at++) {
      sum += BigInt(weights[at]!) * BigInt(samples[start + sources[at]! * stride]!);
    }
    return clamped(Number(sum >> BigInt(shift)));
  };
}

/** The definition: down the columns, then along the row. It is exact at every width. */
export function plainScaler(scaling: Scaling, { horizontal, vertical }: PlaneJob): PlaneScaler {
  const [{ bits }, between, shifts] = [scaling.format, scaling.intermediateBits, shiftsOf(scaling)];
  const down = weigherOf(vertical, {
    inputBits: bits,
    shift: shifts.vertical,
    outputBits: between,
  });
  const across = weigherOf(horizontal, {
    inputBits: between,
    shift: shifts.horizontal,
    outputBits: bits,
  });
  const row = new Float64Array(horizontal.from);
  return (source, target) => {
    for (let y = 0; y < vertical.to; y++) {
      for (let x = 0; x < row.length; x++) row[x] = down(source, y, x, row.length);
      for (let x = 0; x < horizontal.to; x++) target[y * horizontal.to + x] = across(row, x, 0, 1);
    }
  };
}

/** For axes of one tap, which only copy. */
export function pickingScaler({ horizontal, vertical }: PlaneJob): PlaneScaler {
  const { sources: columns, to: width } = horizontal;
  return (source, target) => {
    vertical.sources.forEach((row, y) => {
      const [from, to] = [row * horizontal.from, y * width];
      if (row === vertical.sources[y - 1]) target.copyWithin(to, to - width, to);
      else for (let x = 0; x < width; x++) target[to + x] = source[from + columns[x]!]!;
    });
  };
}
