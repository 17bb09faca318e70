import { InvalidArgumentError } from 'commander';

const decimal = String.raw`[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?`;
const exponents: Readonly<Record<string, number>> = { '': 0, k: 3, m: 6, g: 9 };

/** A number, and which of the pattern's units follows it. */
function split(text: string, unit: string, advice: string): [number, string] {
  const plain = text.trim().replace(/[\u2010-\u2015\u2212]/g, '-');
  const [, digits, suffix = ''] = new RegExp(`^(${decimal})\\s*(${unit})$`, 'i').exec(plain) ?? [];
  if (Number.isFinite(Number(digits))) return [Number(digits), suffix];
  throw new InvalidArgumentError(advice);
}

export function parseReal(text: string): number {
  return split(text, '', 'It must be a number, such as 0.35.')[0];
}

export function parseDecibels(text: string): number {
  return split(text, '(?:db)?', 'It must be a number of decibels, such as 60 or 0.1.')[0];
}

export function parseFrequency(text: string): number {
  const advice = 'It must be a frequency, such as 48000, 48k, 44.1kHz, 2.5M or 0.125.';
  const [value, unit] = split(text, '[kmg]?(?:hz)?', advice);
  if (/^m(Hz)?$/.test(unit)) throw new InvalidArgumentError('Write M for mega; m would be milli.');
  const exponent = exponents[unit.toLowerCase().replace('hz', '')]!;
  // Moving the point, where multiplying would make 8.2M a hair less than 8200000.
  const [mantissa, power] = value.toExponential().split('e');
  return Number(`${mantissa}e${Number(power) + exponent}`);
}

export function listOf(parse: (text: string) => number): (text: string) => number[] {
  return (text) => text.split(',').map((item) => parse(item));
}
