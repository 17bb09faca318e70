import { bitLength, type Dyadic } from './encoding.js';
import { withSticky } from './round.js';

/** A number that is `low` × 2^exponent if `low` is `high`, and strictly between them if not. */
interface Bounds {
  readonly low: bigint;
  readonly high: bigint;
  readonly exponent: number;
}

function times(x: Bounds, y: Bounds, precision: number): Bounds {
  const [low, high] = [x.low * y.low, x.high * y.high];
  const excess = Math.max(0, bitLength(high) - precision);
  const shift = BigInt(excess);
  return { low: low >> shift, high: -(-high >> shift), exponent: x.exponent + y.exponent + excess };
}

function over(x: Bounds, y: Bounds, precision: number): Bounds {
  const shift = precision + bitLength(y.high);
  return {
    low: (x.low << BigInt(shift)) / y.high,
    high: ((x.high << BigInt(shift)) + y.low - 1n) / y.low,
    exponent: x.exponent - y.exponent - shift,
  };
}

function tenTo(power: number, precision: number): Bounds {
  const ten = { low: 5n, high: 5n, exponent: 1 };
  let result = { low: 1n, high: 1n, exponent: 0 };
  for (const bit of power.toString(2)) {
    result = times(result, result, precision);
    if (bit === '1') result = times(result, ten, precision);
  }
  return result;
}

/**
 * `digits` × 10^power, as a value that rounds to `bits` bits or fewer as the exact one does. The
 * digits neither start nor end with 0. It works to more precision only while the answer is in
 * doubt, so that a power of a billion or a million digits cost little.
 */
export function decimalValue(digits: string, power: number, bits: number): Dyadic {
  for (let count = Math.ceil(bits / 3) + 24; ; count *= 4) {
    const precision = 4 * count;
    const dropped = Math.max(0, digits.length - count);
    const head = BigInt(digits.slice(0, count));
    const whole = { low: head, high: dropped > 0 ? head + 1n : head, exponent: 0 };
    const scale = tenTo(Math.abs(power + dropped), precision);
    const { low, high, exponent } = (power + dropped < 0 ? over : times)(whole, scale, precision);
    if (low === high) return { negative: false, significand: low, exponent };

    const excess = bitLength(low) - bits - 2;
    const significand = low >> BigInt(excess);
    if (significand === (high - 1n) >> BigInt(excess)) {
      return withSticky({ negative: false, significand, exponent: exponent + excess }, true);
    }
  }
}
