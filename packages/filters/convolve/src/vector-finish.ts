import type { Rounding } from '@ip/fixed-point';
import { f64x2, i16x8, i32, i32x4, v128, type I32, type Statement, type V128 } from '@ip/wasm';
import { bigResultBytes, resultBytesOf, type Finish } from './finish.js';
import type { Output } from './options.js';
import { canOverflow, liesWithin, outputLimits, type Range } from './range.js';

const half = f64x2.const(0.5);
const signOf = (value: V128): V128 => v128.and(value, f64x2.const(-0));

const rounders: Partial<Record<Rounding, (value: V128) => V128>> = {
  floor: f64x2.floor,
  halfUp: (value) => f64x2.floor(f64x2.add(value, half)),
  halfAwayFromZero: (value) => f64x2.trunc(f64x2.add(value, v128.or(half, signOf(value)))),
  halfEven: f64x2.nearest,
};

/** Added to an integer below 2^51, it leaves the two's complement in the double's low bits. */
const integerBias = 1.5 * 2 ** 52;

export function fitsVectorFinish(sums: Range, output: Output): boolean {
  const canRound = output.dropBits === 0 || output.rounding in rounders;
  return canRound && liesWithin(sums, 1n << 51n) && resultBytesOf(output) < bigResultBytes;
}

/** Works in doubles, on eight sums at a time. */
export function vectorFinish(sums: Range, output: Output): Finish {
  const scale = f64x2.const(2 ** -output.dropBits);
  const overflows = canOverflow(sums, output);
  return {
    lanes: 8,
    step(source, target, local) {
      const pairs = [local('v128'), local('v128'), local('v128'), local('v128')];
      const finished = pairs.map((pair, index) => [
        pair.set(v128.load(source, 16 * index)),
        output.dropBits === 0
          ? []
          : [pair.set(f64x2.mul(pair, scale)), pair.set(rounders[output.rounding]!(pair))],
        overflows && output.overflow !== 'wrap' ? pair.set(saturated(pair, output)) : [],
      ]);
      const store = resultBytesOf(output) === 8 ? storeDoubles : storeIntegers;
      return [finished, store(target, pairs, output, overflows && output.overflow === 'wrap')];
    },
  };
}

function saturated(pair: V128, output: Output): V128 {
  const { min, max } = outputLimits(output);
  return f64x2.pmin(f64x2.const(Number(max)), f64x2.pmax(f64x2.const(Number(min)), pair));
}

function storeDoubles(target: I32, pairs: V128[], output: Output, wraps: boolean): Statement {
  const span = 2 ** output.format.width;
  const min = f64x2.const(Number(outputLimits(output).min));
  const wrapped = (pair: V128): V128 => {
    const turns = f64x2.floor(f64x2.mul(f64x2.sub(pair, min), f64x2.const(1 / span)));
    return f64x2.sub(pair, f64x2.mul(turns, f64x2.const(span)));
  };
  // Adding zero turns the -0 that rounding can give into 0.
  return pairs.map((pair, index) =>
    v128.store(target, f64x2.add(wraps ? wrapped(pair) : pair, f64x2.const(0)), 16 * index),
  );
}

function storeIntegers(target: I32, pairs: V128[], output: Output, wraps: boolean): Statement {
  const { width, signed } = output.format;
  const spare = i32.const(32 - width);
  const biased = pairs.map((pair) => f64x2.add(pair, f64x2.const(integerBias)));
  const quad = (first: number): V128 => {
    const words = i32x4.shuffle(biased[first]!, biased[first + 1]!, [0, 2, 4, 6]);
    if (!wraps || width === 32) return words;
    return (signed ? i32x4.shrS : i32x4.shrU)(i32x4.shl(words, spare), spare);
  };
  return resultBytesOf(output) === 2
    ? v128.store(target, i16x8.narrowS(quad(0), quad(2)))
    : [v128.store(target, quad(0)), v128.store(target, quad(2), 16)];
}
