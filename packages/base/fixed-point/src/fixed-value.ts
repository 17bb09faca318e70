import { maxOf, minOf, quoted, Refusal, wrapTo } from '@ip/common';
import { checkModes, modesFor, rescale, type Conversion, type Fixed } from './fixed.js';
import {
  commonFormat,
  differenceFormat,
  magnitudeFormat,
  negationFormat,
  productFormat,
  scaledFormat,
  sumFormat,
  type QFormat,
} from './format.js';
import { ratioOfDecimal, ratioOfDouble, roundRatio, toDecimal, toDouble } from './ratios.js';
import { fitTo } from './values.js';

function outOfRange(format: QFormat, shown: string): Refusal {
  const [min, max] = [minOf(format), maxOf(format)].map((raw) =>
    toDouble(raw, format.fractionBits),
  );
  return new Refusal(`${quoted(shown)} is outside ${format.toString()}, ${min} to ${max}`);
}

/** A fixed-point number. See {@link Fixed} for its arithmetic. */
export class FixedValue implements Fixed<FixedValue> {
  declare readonly condition: boolean;

  /** `raw` is the stored integer, which must fit the format. */
  constructor(
    readonly format: QFormat,
    readonly raw: bigint,
  ) {
    if (wrapTo(format, raw) !== raw) throw outOfRange(format, toDecimal(raw, format.fractionBits));
  }

  /**
   * From the exact value of a double, an integer or decimal text, rounded once: by default to
   * nearest, ties to even. Without an overflow mode, a value out of range is refused.
   */
  static from(
    format: QFormat,
    value: number | bigint | string,
    conversion: Conversion = {},
  ): FixedValue {
    checkModes(conversion);
    const { rounding = 'halfEven', overflow } = conversion;
    const ratio = typeof value === 'number' ? ratioOfDouble(value) : ratioOfDecimal(String(value));
    const rounded = roundRatio(ratio, format.fractionBits, rounding);
    const raw = fitTo(format, rounded, overflow ?? 'wrap');
    if (overflow === undefined && raw !== rounded) throw outOfRange(format, String(value));
    return new FixedValue(format, raw);
  }

  /** The nearest double. */
  toNumber(): number {
    return toDouble(this.raw, this.format.fractionBits);
  }

  /** The exact value in decimal. */
  toString(): string {
    return toDecimal(this.raw, this.format.fractionBits);
  }

  add(other: FixedValue): FixedValue {
    const format = sumFormat(this.format, other.format);
    return new FixedValue(format, this.rawIn(format) + other.rawIn(format));
  }

  sub(other: FixedValue): FixedValue {
    const format = differenceFormat(this.format, other.format);
    return new FixedValue(format, this.rawIn(format) - other.rawIn(format));
  }

  mul(other: FixedValue): FixedValue {
    return new FixedValue(productFormat(this.format, other.format), this.raw * other.raw);
  }

  neg(): FixedValue {
    return new FixedValue(negationFormat(this.format), -this.raw);
  }

  abs(): FixedValue {
    return new FixedValue(magnitudeFormat(this.format), this.raw < 0n ? -this.raw : this.raw);
  }

  scale(exponent: number): FixedValue {
    return new FixedValue(scaledFormat(this.format, exponent), this.raw);
  }

  eq(other: FixedValue): boolean {
    return this.le(other) && this.ge(other);
  }

  ne(other: FixedValue): boolean {
    return !this.eq(other);
  }

  lt(other: FixedValue): boolean {
    const format = commonFormat(this.format, other.format);
    return this.rawIn(format) < other.rawIn(format);
  }

  le(other: FixedValue): boolean {
    return !other.lt(this);
  }

  gt(other: FixedValue): boolean {
    return other.lt(this);
  }

  ge(other: FixedValue): boolean {
    return !this.lt(other);
  }

  where(condition: boolean, other: FixedValue): FixedValue {
    return (condition ? this : other).convert(commonFormat(this.format, other.format));
  }

  convert(format: QFormat, conversion: Conversion = {}): FixedValue {
    const { rounding, overflow } = modesFor(this.format, format, conversion);
    const rounded = rescale(this.raw, this.format.fractionBits - format.fractionBits, rounding);
    return new FixedValue(format, fitTo(format, rounded, overflow));
  }

  constant(value: FixedValue): FixedValue {
    return value;
  }

  /** For a format with at least as many fraction bits. */
  private rawIn({ fractionBits }: QFormat): bigint {
    return this.raw << BigInt(fractionBits - this.format.fractionBits);
  }
}
