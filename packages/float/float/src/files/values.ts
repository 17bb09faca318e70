import { maxOf, minOf, quoted, wrapTo } from '@ip/common';
import { portWidth, type Code, type Encoding } from '../family/signature.js';
import { Flag, type FixedFormat } from '../format.js';
import { binaryValue, bitLength, decimalToFloat, floatToDecimal } from '../model/index.js';
import { readDecimal, roundToUnit } from '../model/index.js';

/** A port's value from text, or what is wrong with the text. */
export type Reading =
  | { readonly bits: bigint; readonly overflows?: boolean; readonly problem?: undefined }
  | { readonly problem: string };

const PATTERN = /^0x[\da-f][\da-f_]*$/i;

/** `0` or `1` for one bit, and otherwise `0x` and every digit. */
export function patternText(encoding: Encoding, bits: bigint): string {
  const width = portWidth(encoding);
  const digits = bits.toString(16).toUpperCase();
  return width === 1 ? digits : `0x${digits.padStart(Math.ceil(width / 4), '0')}`;
}

/** The value in decimal: the shortest that reads back for a float, and exact for fixed point. */
export function valueText(encoding: Encoding, bits: bigint): string {
  if (encoding.kind === 'float') return floatToDecimal(encoding.format, bits);
  if (encoding.kind === 'code') return String(bits);
  const { fractionWidth } = encoding.format;
  const whole = wrapTo(encoding.format, bits);
  if (fractionWidth <= 0) return String(whole << BigInt(-fractionWidth));
  const scaled = (whole < 0n ? -whole : whole) * 5n ** BigInt(fractionWidth);
  const digits = String(scaled).padStart(fractionWidth + 1, '0');
  const text = `${digits.slice(0, -fractionWidth)}.${digits.slice(-fractionWidth)}`;
  return (whole < 0n ? '-' : '') + text.replace(/\.?0*$/, '');
}

function readPattern(encoding: Encoding, text: string): Reading {
  const [bits, width] = [BigInt(text.replaceAll('_', '')), portWidth(encoding)];
  if (bitLength(bits) <= width) return { bits };
  return { problem: `has ${bitLength(bits)} bits, but the port has ${width}` };
}

function readFixed(format: FixedFormat, text: string): Reading | undefined {
  const decimal = readDecimal(text);
  if (decimal === undefined) return undefined;
  const { width, fractionWidth } = format;
  if (fractionWidth === 0 && decimal.digits !== '' && decimal.power < 0) {
    return { problem: 'is not a whole number' };
  }
  const value = binaryValue(decimal, width + 1);
  if (value.significand === 0n) return { bits: 0n };
  if (value.exponent + bitLength(value.significand) + fractionWidth <= width) {
    const { units } = roundToUnit(value, -fractionWidth, 'nearestEven');
    const whole = value.negative ? -units : units;
    const fits = whole >= minOf(format) && whole <= maxOf(format);
    if (fits) return { bits: BigInt.asUintN(width, whole) };
  }
  const ends = [minOf, maxOf].map((end) => valueText({ kind: 'fixed', format }, end(format)));
  return { problem: `is outside the port's range, ${ends.join(' to ')}` };
}

function readCode({ width, names = [] }: Code, text: string): Reading {
  const index = names.findIndex((name) => name.toLowerCase() === text.toLowerCase());
  if (index >= 0) return { bits: BigInt(index) };
  const reading = readFixed({ width, fractionWidth: 0, signed: false }, text);
  if (reading !== undefined && reading.problem === undefined) return reading;
  const numbers = width === 1 ? '0 or 1' : `a whole number from 0 to ${2 ** width - 1}`;
  return {
    problem: `is not ${numbers}${names.length > 0 ? `, nor one of ${names.join(', ')}` : ''}`,
  };
}

function readNumber(encoding: Encoding, text: string): Reading | undefined {
  if (encoding.kind === 'code') return readCode(encoding, text);
  if (encoding.kind === 'fixed') return readFixed(encoding.format, text);
  const rounded = decimalToFloat(encoding.format, text);
  // Invalid is an infinity in a format that has none.
  const tooLarge = Flag.overflow | Flag.invalid;
  return rounded && { bits: rounded.bits, overflows: (rounded.flags & tooLarge) !== 0 };
}

function whyUnreadable(text: string): string {
  if (/^[\da-f]+$/i.test(text)) return 'is not a decimal number; put 0x before a bit pattern';
  if (/^[-+]0x/i.test(text)) return 'has a sign, but a bit pattern keeps that in its top bit';
  return 'is neither a decimal number nor 0x and a bit pattern';
}

/** Reads `0x` and a bit pattern, or a decimal number, which is rounded once to nearest even. */
export function readValue(encoding: Encoding, text: string): Reading {
  if (text === '') return { problem: 'has no value' };
  const reading = PATTERN.test(text) ? readPattern(encoding, text) : readNumber(encoding, text);
  if (reading !== undefined && reading.problem === undefined) return reading;
  return { problem: `${quoted(text)} ${reading?.problem ?? whyUnreadable(text)}` };
}
