import { ceilDiv, clog2, range } from '@ip/common';
import { f64x2, i32, v128, whileLoop, type NewLocal, type Statement } from '@ip/wasm';
import type { Settings } from './options.js';
import { liesWithin, type Range } from './range.js';
import { advance, tileLanes, type Scheme, type TileAddresses } from './scheme.js';

const tapBits = 32;
const exactBits = 53;
const termBytes = 12;

/**
 * For any widths: products and sums in doubles, with taps cut into limbs narrow enough that
 * nothing is rounded. The table has an offset and a double for each limb that is not zero.
 */
export function doubleScheme({ banks, input, interpolation }: Settings, sums: Range): Scheme {
  // No partial sum lies outside the range of the whole, since any sample may be zero.
  const limbBits = liesWithin(sums, 1n << BigInt(exactBits))
    ? tapBits
    : exactBits - input.width - clog2(ceilDiv(banks[0]!.length, interpolation));
  const widestTap = banks.flat().reduce((bits, tap) => bits | Math.abs(tap), 1);
  const limbOf = (tap: number, limb: number): number =>
    Math.trunc(tap / 2 ** (limb * limbBits)) % 2 ** limbBits;

  return {
    Samples: Float64Array,
    elementBytes: 8,
    limbs: ceilDiv(tapBits - Math.clz32(widestTap), limbBits),
    limbBits,
    elements: (source) => v128.load(source),
    table(taps, limb, offsetOf) {
      const double = new Float64Array(1);
      const halves = new Int32Array(double.buffer);
      const words: number[] = [];
      for (const [age, tap] of taps.entries()) {
        double[0] = limbOf(tap, limb);
        if (double[0] !== 0) words.push(offsetOf(age), halves[0]!, halves[1]!);
      }
      return words;
    },
    sumTile,
  };
}

function sumTile({ entry, end, planes, target }: TileAddresses, local: NewLocal): Statement {
  const [source, tap] = [local('i32'), local('v128')];
  const sums = range(tileLanes / 2).map(() => local('v128'));
  return [
    sums.map((sum) => sum.set(f64x2.const(0))),
    whileLoop(i32.ltU(entry, end), [
      source.set(i32.add(planes, i32.load(entry))),
      tap.set(v128.load64Splat(entry, 4)),
      sums.map((sum, index) =>
        sum.set(f64x2.add(sum, f64x2.mul(v128.load(source, 16 * index), tap))),
      ),
      advance(entry, termBytes),
    ]),
    sums.map((sum, index) => v128.store(target, sum, 16 * index)),
  ];
}
