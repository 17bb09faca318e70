import { Flag, type FloatFormat } from '../format.js';
import { bitLength, quietNanOf, unpackFloat, withSign, type Dyadic } from './encoding.js';
import { decimalValue } from './power-of-ten.js';
import { infiniteResult, roundToFormat, type Arithmetic, type Rounded } from './round.js';

const DECIMAL = /^([+-]?)(?:(\d+)(?:\.(\d*))?|\.(\d+))(?:e([+-]?\d+))?$/i;
const NOT_FINITE = /^([+-]?)(?:(inf|infinity|∞)|nan)$/i;

/** Far outside every format, however many digits come with it. */
const LARGEST_POWER = 1e12;

/** ±digits × 10^power. The digits neither start nor end with 0, and zero has none. */
export interface Decimal {
  readonly negative: boolean;
  readonly digits: string;
  readonly power: number;
}

function trimmed(negative: boolean, digits: string, power: number): Decimal {
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  const significant = digits.slice(0, end).replace(/^0+/, '');
  return { negative, digits: significant, power: power + digits.length - end };
}

/** Reads `-12.5e3` and the like; undefined for any other text. */
export function readDecimal(text: string): Decimal | undefined {
  const match = DECIMAL.exec(text);
  if (match === null) return undefined;
  const [, sign, whole = '', afterWhole, alone, exponent = '0'] = match;
  const fraction = afterWhole ?? alone ?? '';
  const power = Math.max(-LARGEST_POWER, Math.min(LARGEST_POWER, Number(exponent)));
  return trimmed(sign === '-', whole + fraction, power - fraction.length);
}

/** A binary value that rounds to `bits` bits or fewer just as the decimal does. */
export function binaryValue({ negative, digits, power }: Decimal, bits: number): Dyadic {
  if (digits === '') return { negative, significand: 0n, exponent: 0 };
  return { ...decimalValue(digits, power, bits), negative };
}

function nearest(format: FloatFormat): Arithmetic {
  return { format, subnormals: 'ieee', rounding: 'nearestEven' };
}

/**
 * Decimal text, `inf` or `nan`, rounded once to the format; undefined for any other text. It
 * rounds to nearest and keeps subnormals unless `options` say otherwise.
 */
export function decimalToFloat(
  format: FloatFormat,
  text: string,
  options: Partial<Omit<Arithmetic, 'format'>> = {},
): Rounded | undefined {
  const arithmetic = { ...nearest(format), ...options };
  const decimal = readDecimal(text);
  if (decimal !== undefined) {
    return roundToFormat(arithmetic, binaryValue(decimal, format.mantissaWidth + 1));
  }
  const [, sign, infinity] = NOT_FINITE.exec(text) ?? [];
  if (sign === undefined) return undefined;
  const negative = sign === '-';
  if (infinity === undefined)
    return { bits: withSign(format, negative, quietNanOf(format)), flags: 0 };
  const flags = format.noInfinity === true ? Flag.invalid : 0;
  return { bits: infiniteResult(arithmetic, negative), flags };
}

/** The first 20 digits or so, then a 1 if more follow. */
function leadingDigits({ significand, exponent }: Dyadic): Decimal {
  const power = Math.floor((exponent + bitLength(significand)) * Math.log10(2)) - 21;
  const scaled = binaryValue(trimmed(false, String(significand), -power), 96);
  const shift = BigInt(scaled.exponent + exponent);
  const whole = scaled.significand << shift;
  const isExact = whole >> shift === scaled.significand;
  return { negative: false, digits: `${whole}${isExact ? 0 : 1}`, power: power - 1 };
}

/** The two decimals of `count` digits on either side, the nearer first. */
function neighbours({ digits, power }: Decimal, count: number): Decimal[] {
  const below = BigInt(digits.slice(0, count));
  const rest = digits.slice(count);
  const half = '5'.padEnd(rest.length, '0');
  const aboveIsNearer = rest > half || (rest === half && below % 2n === 1n);
  const heads = aboveIsNearer ? [below + 1n, below] : [below, below + 1n];
  return heads.map((head) => trimmed(false, String(head), power + rest.length));
}

/** Laid out as JavaScript prints a number. */
function layOut({ digits, power }: Decimal): string {
  const point = digits.length + power;
  if (point > 21 || point <= -6) {
    const fraction = digits.length > 1 ? `.${digits.slice(1)}` : '';
    return `${digits[0]}${fraction}e${point > 0 ? '+' : ''}${point - 1}`;
  }
  if (power >= 0) return digits + '0'.repeat(power);
  if (point > 0) return `${digits.slice(0, point)}.${digits.slice(point)}`;
  return `0.${'0'.repeat(-point)}${digits}`;
}

/** The decimal with the fewest digits that reads back as these bits, and of those the nearest. */
export function floatToDecimal(format: FloatFormat, bits: bigint): string {
  const value = unpackFloat(format, bits);
  const sign = value.negative ? '-' : '';
  if (value.kind === 'nan') return 'nan';
  if (value.kind === 'infinite') return `${sign}inf`;
  if (value.kind === 'zero') return `${sign}0`;

  const magnitude = withSign(format, false, bits);
  const readsBack = (decimal: Decimal): boolean =>
    roundToFormat(nearest(format), binaryValue(decimal, format.mantissaWidth + 1)).bits ===
    magnitude;
  const leading = leadingDigits(value);
  for (let count = 1; ; count++) {
    const found = neighbours(leading, count).find(readsBack);
    if (found !== undefined) return sign + layOut(found);
  }
}
