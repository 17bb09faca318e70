import { bitsFor } from '@ip/common';
import { bool, concat, IntType, mux } from '@ip/hdl';
import type { Bool, Builder, Int, UInt } from '@ip/hdl';
import { addWithCarry } from './bits.js';

/**
 * An integer signal with the range of its values, as exponents and shift distances are kept. Sums
 * are no wider than their range needs, and a test that the range decides leaves no logic.
 */
export class Bounded {
  readonly value: Int;

  /** Outside `min` to `max`, all that is worked out from `value` is junk. */
  constructor(
    value: Int,
    readonly min: number = Number(value.type.min),
    readonly max: number = Number(value.type.max),
  ) {
    const type = typeFor(min, max);
    this.value = min === max ? type.of(min) : value.resize(type).as(type);
  }

  named(m: Builder, name: string): Bounded {
    return new Bounded(m.name(name, this.value), this.min, this.max);
  }

  /** The value modulo 2^width. */
  low(width: number): UInt {
    return this.value.resize(width).bits;
  }

  /** Adds `other`, and 1 more if `carry` is high. */
  plus(other: Bounded, carry: Bool = bool.of(false)): Bounded {
    const min = this.min + other.min + Number(carry.constant ?? 0);
    const max = this.max + other.max + Number(carry.constant ?? 1);
    const type = typeFor(min, max);
    const sum = addWithCarry(this.low(type.width), other.low(type.width), carry);
    return new Bounded(sum.as(type), min, max);
  }

  /** Takes away `other`, and 1 more if `borrow` is high. */
  minus(other: Bounded, borrow: Bool = bool.of(false)): Bounded {
    return this.plus(other.complement(), borrow.not());
  }

  /** For a late `condition`, which only chooses and waits for no carry. */
  plusOneIf(condition: Bool): Bounded {
    const type = typeFor(this.min, this.max + 1);
    const chosen = mux(condition, this.offset(1).low(type.width), this.low(type.width));
    return new Bounded(chosen.as(type), this.min, this.max + 1);
  }

  offset(amount: number): Bounded {
    const [min, max] = [this.min + amount, this.max + amount];
    const type = typeFor(min, max);
    const bits = this.low(type.width);

    // The amount's trailing zeros need no adder.
    let kept = 0;
    while (kept < type.width && amount % 2 ** (kept + 1) === 0) kept++;
    const high = bits.shr(kept);
    const sum = high.addWrap(high.type.wrap(BigInt(amount) >> BigInt(kept)));
    return new Bounded(concat(sum, bits.truncate(kept)).as(type), min, max);
  }

  /** `amount` minus the value. */
  from(amount: number): Bounded {
    return this.complement().offset(amount + 1);
  }

  /** Half the value, rounded down. */
  halved(): Bounded {
    return new Bounded(this.value.shr(1), Math.floor(this.min / 2), Math.floor(this.max / 2));
  }

  equals(value: number): Bool {
    return value < this.min || value > this.max ? bool.of(false) : this.value.eq(value);
  }

  atLeast(limit: number): Bool {
    if (limit <= this.min || limit > this.max) return bool.of(limit <= this.min);
    if (!this.value.signed) return isAtLeast(this.value.bits, BigInt(limit));

    const rest = this.value.bits.truncate(this.value.width - 1);
    const restIsEnough = isAtLeast(rest, rest.type.wrap(BigInt(limit)));
    const isPositive = this.value.msb.not();
    return limit < 0 ? isPositive.or(restIsEnough) : isPositive.and(restIsEnough);
  }

  below(limit: number): Bool {
    return this.atLeast(limit).not();
  }

  /** -1 minus the value. */
  private complement(): Bounded {
    return new Bounded(this.value.toSigned().not(), -this.max - 1, -this.min - 1);
  }
}

function typeFor(min: number, max: number): IntType {
  const signed = min < 0;
  return new IntType(Math.max(bitsFor(BigInt(min), signed), bitsFor(BigInt(max), signed)), signed);
}

/** A gate for each run of equal bits in `limit`, where `ge` would cost a carry chain. */
function isAtLeast(value: UInt, limit: bigint): Bool {
  if (limit === 0n) return bool.of(true);
  const runs = limit.toString(2).padStart(value.width, '0');
  const run = /^(0+|1+)/.exec(runs)![0];
  const rest = value.truncate(value.width - run.length);
  const head = value.shr(rest.width);
  const restIsEnough = isAtLeast(rest, rest.type.wrap(limit));
  return run.startsWith('1') ? head.all().and(restIsEnough) : head.any().or(restIsEnough);
}
