import { quoted } from '@ip/common';
import { floatPort, floatToDecimal, patternText, readValue } from '@ip/float';
import { withSign, type Encoding, type Reading } from '@ip/float';
import { elementOf, elementWidth, partsOf, type ElementType } from '../matrix.js';

/** A number with no sign. */
export const MAGNITUDE = String.raw`(?:(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[-+]?\d+)?|inf|nan)`;

// Older numpy writes a negative imaginary part as `1+-2j`.
const COMPLEX = new RegExp(
  String.raw`^(?:([-+]?${MAGNITUDE})(?=[-+]))?\+?(-?)(${MAGNITUDE})?[ij]$`,
  'i',
);

/** The two parts of `1+2j`, `-3i` and the like; undefined for any other text. */
export function complexParts(text: string): [string, string] | undefined {
  const match = text.length > 2000 ? null : COMPLEX.exec(text);
  if (match === null) return undefined;
  const [, real = '0', sign = '', imaginary = '1'] = match;
  return [real.replace(',', '.'), sign + imaginary.replace(',', '.')];
}

export function isPattern(text: string): boolean {
  return /^0x/i.test(text);
}

function patternEncoding(type: ElementType): Encoding {
  return { kind: 'fixed', format: { width: elementWidth(type), fractionWidth: 0, signed: false } };
}

/** An element from the readings of its parts. `shown` names it in a message. */
export function joinParts(type: ElementType, readings: readonly Reading[], shown: string): Reading {
  const parts: bigint[] = [];
  let overflows = false;
  for (const reading of readings) {
    if (reading.problem !== undefined) return reading;
    parts.push(reading.bits);
    overflows ||= reading.overflows === true;
  }
  if (type.complex) return { bits: elementOf(type.format, parts), overflows };
  if (withSign(type.format, false, parts[1] ?? 0n) === 0n) return { bits: parts[0]!, overflows };
  return { problem: `${shown} has an imaginary part, but the core is real` };
}

/** Reads `0x` and the pattern of a whole element, or a decimal number, real or complex. */
export function readElement(type: ElementType, text: string): Reading {
  if (isPattern(text) && /^0x[\da-f_]+$/i.test(text)) return readValue(patternEncoding(type), text);
  const port = floatPort(type.format);
  const readings = (complexParts(text) ?? [text]).map((part) => readValue(port, part));
  return joinParts(type, readings, readings.length > 1 ? quoted(text) : '');
}

/** The shortest decimals that read back, as in `1.5` or `1.5-2j`. */
export function decimalText(type: ElementType, element: bigint): string {
  const [real, imaginary] = partsOf(type, element).map((part) => floatToDecimal(type.format, part));
  if (imaginary === undefined) return real!;
  return `${real}${imaginary.startsWith('-') ? '' : '+'}${imaginary}j`;
}

export function elementPattern(type: ElementType, element: bigint): string {
  return patternText(patternEncoding(type), element);
}
