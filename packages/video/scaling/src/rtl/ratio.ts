import { gcd } from '@ip/common';
import { mux, sint, type Builder, type SInt, type UInt } from '@ip/hdl';
import type { Filter, Scaling } from '../scaling.js';
import { constant, settled, times } from './numbers.js';

export interface Lengths {
  readonly from: UInt;
  readonly to: UInt;
}

/** One direction's ratio in whole units, in which positions add up with no error. */
export interface Ratio {
  /** From one input pixel to the next. */
  readonly pixel: UInt;
  /** From one output pixel to the next. */
  readonly stride: SInt;
  readonly strideLessPixel: SInt;
  readonly lessPixel: SInt;
  /** Where the first output lies, from the input pixel after the earliest that can be its base. */
  readonly start: SInt;
  /** The first output may lie before input pixel 0. */
  readonly startsEarly: boolean;
  /** A fraction of a pixel, times `gain` and over `divisor`, is its phase. */
  readonly gain: number;
  readonly divisor: UInt;
}

function inLowestTerms({ from, to }: Lengths): Lengths {
  if (from.constant === undefined || to.constant === undefined) return { from, to };
  const [n, m] = [Number(from.constant), Number(to.constant)];
  return { from: constant(n / gcd(n, m)), to: constant(m / gcd(n, m)) };
}

/** Its values settle within 3 clocks of the lengths. */
export function ratioOf(m: Builder, scaling: Scaling, filter: Filter, lengths: Lengths): Ratio {
  const { from, to } = inLowestTerms(lengths);
  const startsEarly = scaling.isCentered && scaling.method.kind !== 'nearest';
  // Rounding to the nearest phase adds half of one, which takes finer units.
  const fineness = startsEarly ? filter.phases : 1;
  const inUnits = (name: string, length: UInt): UInt =>
    Number.isInteger(Math.log2(fineness))
      ? times(length, fineness)
      : settled(m, name, times(length, fineness));
  const [stride, pixel] = [inUnits('stride', from), inUnits('pixel', to)];

  const type = sint(Math.max(stride.width, pixel.width) + 1);
  const strideLessPixel = settled(m, 'stride_less_pixel', stride.sub(pixel).resize(type));
  const lessPixel = settled(m, 'less_pixel', pixel.neg().resize(type));
  const centered = startsEarly
    ? strideLessPixel.add(to.toSigned()).shr(1)
    : stride.shr(1).sub(pixel);
  const common = Math.max(from.width, to.width);
  const larger = mux(from.gt(to), from.extend(common), to.extend(common));
  return {
    pixel,
    stride: stride.toSigned().resize(type),
    strideLessPixel,
    lessPixel,
    start: scaling.isCentered ? settled(m, 'start', centered.resize(type)) : lessPixel,
    startsEarly,
    gain: filter.phases / fineness,
    divisor: scaling.dividesByLarger ? settled(m, 'larger', larger) : to,
  };
}
