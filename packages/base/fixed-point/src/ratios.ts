// Exact conversions between ratios of integers, doubles and decimal text.
import { bitsFor, quoted, Refusal } from '@ip/common';
import type { Rounding } from './modes.js';
import { shiftRound } from './values.js';

/** The denominator is positive. */
export interface Ratio {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

/** Enough for every digit of the widest format. */
const maxDigits = 200_000;
const doubleDigits = 53;
/** The smallest double is 2 to the minus this. */
const doubleFractionBits = 1074;

function timesPower({ numerator, denominator }: Ratio, base: bigint, exponent: number): Ratio {
  const power = base ** BigInt(Math.abs(exponent));
  if (exponent < 0) return { numerator, denominator: denominator * power };
  return { numerator: numerator * power, denominator };
}

export function ratioOfDouble(value: number): Ratio {
  if (!Number.isFinite(value)) throw new Refusal(`${value} has no fixed-point value`);
  let [scaled, doublings] = [value, 0n];
  for (; !Number.isInteger(scaled); doublings++) scaled *= 2;
  return { numerator: BigInt(scaled), denominator: 1n << doublings };
}

export function ratioOfDecimal(text: string): Ratio {
  const match = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(text.trim());
  if (match === null) throw new Refusal(`${quoted(text)} is not a decimal number`);
  const [, sign = '', whole = '', fraction = '', exponent = '0'] = match;
  if (Math.max(whole.length + fraction.length, Math.abs(Number(exponent))) > maxDigits) {
    throw new Refusal(`${quoted(text)} has more than ${maxDigits} digits, or a larger exponent`);
  }
  const digits = { numerator: BigInt(sign + whole + fraction), denominator: 1n };
  return timesPower(digits, 10n, Number(exponent) - fraction.length);
}

/** The ratio as a whole number of units of 2^-`fractionBits`. */
export function roundRatio(ratio: Ratio, fractionBits: number, rounding: Rounding): bigint {
  // One more bit, and below it one that says whether anything is left, settle every mode.
  const { numerator, denominator } = timesPower(ratio, 2n, fractionBits + 1);
  const halves = numerator / denominator;
  const isInexact = halves * denominator !== numerator;
  const rest = numerator < 0n ? -1n : 1n;
  return shiftRound(2n * halves + (isInexact ? rest : 0n), 2, rounding);
}

/** The double nearest to `raw` times 2^-`fractionBits`, rounded once, with ties to even. */
export function toDouble(raw: bigint, fractionBits: number): number {
  const digits = bitsFor(raw < 0n ? -raw : raw, false);
  const dropBits = Math.max(digits - doubleDigits, fractionBits - doubleFractionBits, 0);
  const kept = shiftRound(raw, dropBits, 'halfEven');
  return kept === 0n ? 0 : Number(kept) * 2 ** (dropBits - fractionBits);
}

/** Every digit of `raw` times 2^-`fractionBits`, with no zeros at the end of the fraction. */
export function toDecimal(raw: bigint, fractionBits: number): string {
  if (raw === 0n) return '0';
  const lowZeros = bitsFor(raw & -raw, false) - 1;
  const places = fractionBits - lowZeros;
  const odd = (raw < 0n ? -raw : raw) >> BigInt(lowZeros);
  const sign = raw < 0n ? '-' : '';
  if (places <= 0) return `${sign}${odd << BigInt(-places)}`;

  const digits = (odd * 5n ** BigInt(places)).toString().padStart(places + 1, '0');
  return `${sign}${digits.slice(0, -places)}.${digits.slice(-places)}`;
}
