import { bitLength, type Dyadic } from '@ip/float';

/** A number is taken at its exact value, so 0.1 is not a tenth. */
export type RealLike = Real | bigint | number;

function sizeOf(value: bigint): bigint {
  return value < 0n ? -value : value;
}

/** `value` / 2^shift, to the nearest integer. */
export function shiftToNearest(value: bigint, shift: number): bigint {
  return ((value >> BigInt(shift - 1)) + 1n) >> 1n;
}

/** `mantissa` × 2^`exponent`. A result is rounded to the greater `precision` of its operands. */
export class Real {
  readonly mantissa: bigint;
  readonly exponent: number;
  /** The size is under 2^top, and at least half of that. It is -Infinity for zero. */
  readonly top: number;

  constructor(
    mantissa: bigint,
    exponent: number,
    readonly precision: number,
  ) {
    const length = bitLength(sizeOf(mantissa));
    const excess = Math.max(length - precision, 0);
    this.mantissa = excess === 0 ? mantissa : shiftToNearest(mantissa, excess);
    this.exponent = mantissa === 0n ? 0 : exponent + excess;
    const carried = excess > 0 && sizeOf(this.mantissa) >> BigInt(precision) !== 0n;
    this.top = mantissa === 0n ? -Infinity : exponent + length + Number(carried);
  }

  static of(value: RealLike | Dyadic, precision: number): Real {
    if (value instanceof Real) return new Real(value.mantissa, value.exponent, precision);
    if (typeof value === 'bigint') return new Real(value, 0, precision);
    if (typeof value === 'object') {
      const { negative, significand, exponent } = value;
      return new Real(negative ? -significand : significand, exponent, precision);
    }
    if (!Number.isFinite(value)) throw new RangeError(`${value} is not a real number`);
    let [whole, exponent] = [value, 0];
    while (!Number.isInteger(whole)) [whole, exponent] = [whole * 2, exponent - 1];
    return new Real(BigInt(whole), exponent, precision);
  }

  get isZero(): boolean {
    return this.mantissa === 0n;
  }

  get isNegative(): boolean {
    return this.mantissa < 0n;
  }

  add(value: RealLike): Real {
    const other = this.like(value);
    const precision = Math.max(this.precision, other.precision);
    const [large, small] = this.top >= other.top ? [this, other] : [other, this];
    // Aligning them could take more memory than there is.
    if (small.isZero || large.top - small.top > precision + 2) return Real.of(large, precision);
    const exponent = Math.min(this.exponent, other.exponent);
    return new Real(this.floor(-exponent) + other.floor(-exponent), exponent, precision);
  }

  sub(value: RealLike): Real {
    return this.add(this.like(value).neg());
  }

  mul(value: RealLike): Real {
    const { mantissa, exponent, precision } = this.like(value);
    const kept = Math.max(this.precision, precision);
    return new Real(this.mantissa * mantissa, this.exponent + exponent, kept);
  }

  div(value: RealLike): Real {
    const { mantissa, exponent, precision } = this.like(value);
    const kept = Math.max(this.precision, precision);
    const shift = kept + precision + 2;
    const quotient = (this.mantissa << BigInt(shift)) / mantissa;
    return new Real(quotient, this.exponent - exponent - shift, kept);
  }

  inverse(): Real {
    return this.like(1).div(this);
  }

  neg(): Real {
    return new Real(-this.mantissa, this.exponent, this.precision);
  }

  abs(): Real {
    return this.isNegative ? this.neg() : this;
  }

  /** Times 2^power. */
  scaled(power: number): Real {
    return new Real(this.mantissa, this.exponent + power, this.precision);
  }

  lt(value: RealLike): boolean {
    return this.sub(value).isNegative;
  }

  /** As an integer with `fractionWidth` bits after the point, rounded down. */
  floor(fractionWidth = 0): bigint {
    return this.mantissa << BigInt(this.exponent + fractionWidth);
  }

  /** The same, rounded to nearest. */
  round(fractionWidth = 0): bigint {
    return (this.floor(fractionWidth + 1) + 1n) >> 1n;
  }

  toNumber(): number {
    const { mantissa, exponent } = Real.of(this, 53);
    return Number(mantissa) * 2 ** exponent;
  }

  toDyadic(): Dyadic {
    const { isNegative: negative, mantissa, exponent } = this;
    return { negative, significand: sizeOf(mantissa), exponent };
  }

  private like(value: RealLike): Real {
    return value instanceof Real ? value : Real.of(value, this.precision);
  }
}
