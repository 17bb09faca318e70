import { range } from '@ip/common';
import type { Scaling } from '../scaling.js';

/** An output pixel lies `phase` phases past the input pixel `base`. */
export interface Position {
  readonly base: number;
  readonly phase: number;
}

export interface Resize {
  readonly from: number;
  readonly to: number;
  readonly phases: number;
}

type Rule = Pick<Scaling, 'isCentered' | 'dividesByLarger'>;

/** Where each output pixel of a row or a column lies in the input. */
export function positionsOf({ from, to, phases }: Resize, rule: Rule): Position[] {
  const [n, m, perPixel] = [BigInt(from), BigInt(to), BigInt(phases)];
  const divisor = rule.dividesByLarger && n > m ? n : m;
  return range(to).map((index) => {
    const i = BigInt(index);
    if (!rule.isCentered) {
      return { base: Number((i * n) / m), phase: Number((((i * n) % m) * perPixel) / divisor) };
    }
    // (i + 1/2) n/m - 1/2 to the nearest phase, counted from pixel -1 so that it is not negative.
    const steps = (perPixel * ((2n * i + 1n) * n + m) + m) / (2n * m);
    return { base: Number(steps / perPixel) - 1, phase: Number(steps % perPixel) };
  });
}

/** The same for Cb or Cr of 4:2:2, given the sizes of the luma. */
export function chromaPositionsOf(luma: Resize, rule: Rule): Position[] {
  const { from, to, phases } = luma;
  if (!rule.isCentered) return positionsOf({ from: from / 2, to: to / 2, phases }, rule);
  // Chroma stays sited on the even luma pixels, wherever those have gone.
  const even = positionsOf(luma, rule).filter((_, index) => index % 2 === 0);
  return even.map(({ base, phase }) => ({
    base: base >> 1,
    phase: Math.floor(((base & 1) * phases + phase) / 2),
  }));
}
