// Positive numbers between the steps of a function. Exponents keep the format's bias.
import { Bounded, normalize, type Magnitude } from '@ip/float';
import { mux, uint, type Bool, type Builder, type UInt } from '@ip/hdl';
import { shifted } from './evaluate.js';

/** The top `width` bits, with zeros after them if there are too few. */
export function leadingBits(value: UInt, width: number): UInt {
  return shifted(value, width - value.width);
}

/** The value, or the nearer end of `least` to `most`. */
export function clamped(value: Bounded, least: number, most = Infinity): Bounded {
  const within = (end: number): number => Math.max(least, Math.min(end, most));
  const [min, max] = [within(value.min), within(value.max)];
  const inner = new Bounded(value.value, min, max).value;
  return new Bounded(mux(value.below(min), min, mux(value.atLeast(max + 1), max, inner)), min, max);
}

export function chosenBounded(condition: Bool, a: Bounded, b: Bounded): Bounded {
  const [min, max] = [Math.min(a.min, b.min), Math.max(a.max, b.max)];
  const widened = ({ value }: Bounded): Bounded => new Bounded(value, min, max);
  return new Bounded(mux(condition, widened(a).value, widened(b).value), min, max);
}

export function chosenMagnitude(
  m: Builder,
  condition: Bool,
  a: Magnitude,
  b: Magnitude,
): Magnitude {
  const width = Math.max(a.significand.width, b.significand.width);
  const padded = ({ significand }: Magnitude): UInt => leadingBits(significand, width);
  return {
    exponent: chosenBounded(condition, a.exponent, b.exponent).named(m, 'chosen_exponent'),
    significand: m.name('chosen_significand', mux(condition, padded(a), padded(b))),
  };
}

/** The same size with the top bit set. Its leading 1 is among the top `searchWidth` bits. */
export function normalized(
  m: Builder,
  name: string,
  { exponent, significand }: Magnitude,
  searchWidth = significand.width,
): Magnitude {
  const { value, distance } = normalize(m, name, significand, { searchWidth });
  return { exponent: exponent.minus(distance).named(m, `${name}_exponent`), significand: value };
}

/** An exponent that is known beforehand. */
export function fixedExponent(exponent: number): Bounded {
  return new Bounded(uint(0).zero, exponent, exponent);
}
