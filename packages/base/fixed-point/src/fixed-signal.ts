import { IntType, mux, type Bool, type Int } from '@ip/hdl';
import type { FixedValue } from './fixed-value.js';
import { modesFor, type Conversion, type Fixed } from './fixed.js';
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
import { fitSignal, shiftRoundSignal } from './signals.js';

/** The type of the port or register that holds a format's stored integer. */
export function rawType({ width, signed }: QFormat): IntType {
  return new IntType(width, signed);
}

/** A fixed-point number in a circuit. Its arithmetic, which {@link Fixed} gives, has no register. */
export class FixedSignal implements Fixed<FixedSignal> {
  declare readonly condition: Bool;
  /** The stored integer, of the type `rawType(format)`. */
  readonly raw: Int;

  constructor(
    readonly format: QFormat,
    raw: Int | bigint,
  ) {
    this.raw = rawType(format).of(raw);
  }

  /** `raw`, for a port or register whose type says its signedness. The type must be that of `raw`. */
  rawAs<G extends boolean>(type: IntType<G>): Int<G> {
    return type.of(this.raw as Int<G>);
  }

  add(other: FixedSignal): FixedSignal {
    const format = sumFormat(this.format, other.format);
    return new FixedSignal(format, this.rawIn(format).addWrap(other.rawIn(format)));
  }

  sub(other: FixedSignal): FixedSignal {
    const format = differenceFormat(this.format, other.format);
    return new FixedSignal(format, this.rawIn(format).subWrap(other.rawIn(format)));
  }

  mul(other: FixedSignal): FixedSignal {
    const format = productFormat(this.format, other.format);
    const factor = ({ raw }: FixedSignal): Int => (format.signed ? raw.toSigned() : raw);
    return new FixedSignal(format, factor(this).mul(factor(other)).truncate(format));
  }

  neg(): FixedSignal {
    return new FixedSignal(negationFormat(this.format), this.raw.neg());
  }

  abs(): FixedSignal {
    return new FixedSignal(magnitudeFormat(this.format), this.raw.abs());
  }

  scale(exponent: number): FixedSignal {
    return new FixedSignal(scaledFormat(this.format, exponent), this.raw);
  }

  eq(other: FixedSignal): Bool {
    const format = commonFormat(this.format, other.format);
    return this.rawIn(format).eq(other.rawIn(format));
  }

  ne(other: FixedSignal): Bool {
    return this.eq(other).not();
  }

  lt(other: FixedSignal): Bool {
    const format = commonFormat(this.format, other.format);
    return this.rawIn(format).lt(other.rawIn(format));
  }

  le(other: FixedSignal): Bool {
    return other.lt(this).not();
  }

  gt(other: FixedSignal): Bool {
    return other.lt(this);
  }

  ge(other: FixedSignal): Bool {
    return this.lt(other).not();
  }

  where(condition: Bool, other: FixedSignal): FixedSignal {
    const format = commonFormat(this.format, other.format);
    return new FixedSignal(format, mux(condition, this.rawIn(format), other.rawIn(format)));
  }

  convert(format: QFormat, conversion: Conversion = {}): FixedSignal {
    const { rounding, overflow } = modesFor(this.format, format, conversion);
    const dropBits = this.format.fractionBits - format.fractionBits;
    const rounded =
      dropBits < 0 ? this.raw.shl(-dropBits) : shiftRoundSignal(this.raw, dropBits, rounding);
    return new FixedSignal(format, fitSignal(format, rounded, overflow));
  }

  constant({ format, raw }: FixedValue): FixedSignal {
    return new FixedSignal(format, raw);
  }

  /** For a format that holds every value of this one. */
  private rawIn(format: QFormat): Int {
    return fitSignal(format, this.raw.shl(format.fractionBits - this.format.fractionBits), 'wrap');
  }
}
