import { br, i32, i64, select, when } from '@ip/wasm';
import type { I32, I64, Label, Local, Statement } from '@ip/wasm';
import { biasOf, Flag, widthOf } from '../format.js';
import type { FloatFormat, RoundingMode, Subnormals } from '../format.js';

export interface KernelOptions {
  readonly format: FloatFormat;
  readonly subnormals: Subnormals;
  readonly rounding: RoundingMode;
}

/** A finite value that is not zero: significand x 2^scale. */
export interface Scaled {
  readonly significand: Local<'i64'>;
  readonly scale: Local<'i64'>;
}

export const int: (value: bigint | number) => I64 = i64.const;

export const lowBits = (count: number): I64 => int((1n << BigInt(count)) - 1n);

export const oneIf: (condition: I32) => I64 = i64.extendI32U;

/** Writes the code for one element of a batch, which ends by setting `bits` and `flags`. */
export class Element {
  readonly mantissaWidth: number;
  readonly signBit: I64;
  readonly infinity: I64;
  private readonly quietBit: I64;

  constructor(
    readonly options: KernelOptions,
    readonly variable: () => Local<'i64'>,
    private readonly result: { bits: Local<'i64'>; flags: Local<'i32'>; done: Label },
  ) {
    const { exponentWidth, mantissaWidth } = options.format;
    this.mantissaWidth = mantissaWidth;
    this.signBit = int(1n << BigInt(widthOf(options.format) - 1));
    this.infinity = int(BigInt(2 ** exponentWidth - 1) << BigInt(mantissaWidth));
    this.quietBit = int(1n << BigInt(mantissaWidth - 1));
  }

  scaled(): Scaled {
    return { significand: this.variable(), scale: this.variable() };
  }

  signOf(bits: I64): I64 {
    return i64.and(bits, this.signBit);
  }

  magnitudeOf(bits: I64): I64 {
    return i64.and(bits, lowBits(widthOf(this.options.format) - 1));
  }

  /** A flushed subnormal counts. */
  isZero(bits: I64): I32 {
    return i64.ltU(this.magnitudeOf(bits), this.leastMagnitude);
  }

  isInfinite(bits: I64): I32 {
    return i64.eq(this.magnitudeOf(bits), this.infinity);
  }

  /** Zero, infinite or a NaN, in one comparison. */
  isSpecial(bits: I64): I32 {
    const above = (magnitude: I64): I64 => i64.sub(magnitude, this.leastMagnitude);
    return i64.geU(above(this.magnitudeOf(bits)), above(this.infinity));
  }

  give(bits: I64, flags: number | I32 = 0): Statement {
    const { result } = this;
    const raised = typeof flags === 'number' ? i32.const(flags) : flags;
    return [result.bits.set(bits), result.flags.set(raised), br(result.done)];
  }

  giveInvalid(): Statement {
    return this.give(i64.or(this.infinity, this.quietBit), Flag.invalid);
  }

  giveNanAmong(...operands: I64[]): Statement {
    const isNan = (bits: I64): I32 => i64.gtU(this.magnitudeOf(bits), this.infinity);
    const signals = (bits: I64): I32 => i32.and(isNan(bits), i64.eqz(i64.and(bits, this.quietBit)));
    return [
      operands.map((bits) => when(signals(bits), this.giveInvalid())),
      operands.map((bits) => when(isNan(bits), this.give(i64.or(this.infinity, this.quietBit)))),
    ];
  }

  /** Leaves the leading one of the significand where the hidden bit is. */
  unpack(bits: I64, { significand, scale }: Scaled): Statement {
    const { mantissaWidth } = this;
    const shortfall = i64.sub(i64.clz(significand), int(63 - mantissaWidth));
    const normal = significand.set(i64.or(significand, int(1n << BigInt(mantissaWidth))));
    const subnormal = [
      scale.set(i64.sub(int(1), shortfall)),
      significand.set(i64.shl(significand, shortfall)),
    ];
    return [
      significand.set(i64.and(bits, lowBits(mantissaWidth))),
      scale.set(i64.shrU(this.magnitudeOf(bits), int(mantissaWidth))),
      this.options.subnormals === 'flush' ? normal : when(i64.eqz(scale), subnormal, normal),
      scale.set(i64.sub(scale, int(biasOf(this.options.format) + mantissaWidth))),
    ];
  }

  /** Shifts right, and sets the lowest bit if a one is lost. The top bit must be clear. */
  shiftSticky(value: Local<'i64'>, wanted: I64): Statement {
    const amount = this.variable();
    const kept = i64.shrU(value, amount);
    return [
      amount.set(wanted),
      amount.set(select(i64.ltU(amount, int(63)), amount, int(63))),
      value.set(i64.or(kept, oneIf(i64.ne(i64.shl(kept, amount), value)))),
    ];
  }

  private get leastMagnitude(): I64 {
    return int(this.options.subnormals === 'flush' ? 1n << BigInt(this.mantissaWidth) : 1n);
  }
}
