import { delayLine } from '@ip/blocks';
import { ceilDiv, clog2, range } from '@ip/common';
import type { Builder, UInt } from '@ip/hdl';
import type { MatrixParams } from '../params.js';
import type { Unit, Units } from './units.js';

/** Adds neighbours in pairs. An odd last term passes on, as late as the sums. */
export function pairSums(
  m: Builder,
  name: string,
  adder: Unit<'a' | 'b'>,
  terms: readonly UInt[],
): UInt[] {
  return range(ceilDiv(terms.length, 2)).map((index) => {
    const [a, b] = [terms[2 * index]!, terms[2 * index + 1]];
    if (b !== undefined) return adder.instance(m, `${name}_${index}`, { a, b });
    return delayLine(m, `${name}_${index}`, a, { depth: adder.latency });
  });
}

/** Adds neighbours in pairs, level by level, in `clog2(terms.length)` adder latencies. */
export function sumTree(m: Builder, { adder }: Units, terms: readonly UInt[]): UInt {
  let sums = terms;
  for (let level = 1; sums.length > 1; level++) sums = pairSums(m, `level${level}`, adder, sums);
  return sums[0]!;
}

/** A multiplier for each pair of elements, and a tree of adders. It takes new vectors each clock. */
export function dotProduct(m: Builder, units: Units, a: readonly UInt[], b: readonly UInt[]): UInt {
  const products = range(a.length).map((lane) =>
    units.multiplier.instance(m, `product${lane}`, { a: a[lane]!, b: b[lane]! }),
  );
  return sumTree(m, units, products);
}

export function dotProductLatency(params: MatrixParams, length: number): number {
  return params.multiplierLatency + clog2(length) * params.adderLatency;
}
