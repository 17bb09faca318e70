import { range } from '@ip/common';

export type Parity = 'symmetric' | 'antisymmetric';

/** Taps that mirror exactly, from their value at each distance after the centre. */
export function mirrored(
  length: number,
  parity: Parity,
  tapAt: (offset: number) => number,
): number[] {
  const isOdd = length % 2 === 1;
  const sign = parity === 'symmetric' ? 1 : -1;
  const after = range(Math.floor(length / 2)).map((index) => tapAt(index + (isOdd ? 1 : 0.5)) + 0);
  const centre = isOdd ? [parity === 'symmetric' ? tapAt(0) : 0] : [];
  return [...after.map((tap) => sign * tap + 0).reverse(), ...centre, ...after];
}

/** sin(πx), exactly zero at whole x, also where rounding has put x a hair beside it. */
export function sinPi(x: number): number {
  const whole = Math.round(x);
  if (Math.abs(x - whole) <= 4 * Number.EPSILON * Math.abs(x)) return 0;
  return (whole % 2 === 0 ? 1 : -1) * Math.sin(Math.PI * (x - whole));
}

export function sinc(x: number): number {
  return x === 0 ? 1 : sinPi(x) / (Math.PI * x);
}

/**
 * The response at one frequency, with the delay to the centre taken out: what the symmetric part
 * of the taps gives, and what the antisymmetric part gives.
 */
export function amplitudes(taps: readonly number[], frequency: number): Record<Parity, number> {
  const { length } = taps;
  const isOdd = length % 2 === 1;
  const step = 2 * Math.PI * frequency;
  const stepCos = Math.cos(step);
  const stepSin = Math.sin(step);
  let cos = isOdd ? stepCos : Math.cos(step / 2);
  let sin = isOdd ? stepSin : Math.sin(step / 2);
  let symmetric = isOdd ? taps[length >> 1]! : 0;
  let antisymmetric = 0;

  // From the centre outwards, so that the rotation's rounding meets only the small taps.
  for (let index = (length + 1) >> 1; index < length; index++) {
    const late = taps[index]!;
    const early = taps[length - 1 - index]!;
    symmetric += (late + early) * cos;
    antisymmetric += (late - early) * sin;
    const nextCos = cos * stepCos - sin * stepSin;
    sin = sin * stepCos + cos * stepSin;
    cos = nextCos;
  }
  return { symmetric, antisymmetric };
}

export function magnitudeAt(taps: readonly number[], frequency: number): number {
  const { symmetric, antisymmetric } = amplitudes(taps, frequency);
  return Math.hypot(symmetric, antisymmetric);
}

/** The frequencies at which every filter of this length and parity has no gain. */
export function forcedZeros(length: number, parity: Parity): number[] {
  if (parity === 'symmetric') return length % 2 === 1 ? [] : [0.5];
  return length % 2 === 1 ? [0, 0.5] : [0];
}
