import { delayLine } from '@ip/blocks';
import { ceilDiv, clog2, range } from '@ip/common';
import type { Builder, UInt } from '@ip/hdl';
import type { MatrixParams } from '../params.js';
import type { Units } from './units.js';

/** Adds neighbours in pairs, level by level, in `clog2(terms.length)` adder latencies. */
export function sumTree(m: Builder, { adder }: Units, terms: readonly UInt[]): UInt {
  let sums = terms;
  for (let level = 1; sums.length > 1; level++) {
    const below = sums;
    sums = range(ceilDiv(below.length, 2)).map((index) => {
      const [a, b] = [below[2 * index]!, below[2 * index + 1]];
      const name = `level${level}_${index}`;
      if (b !== undefined) return adder.instance(m, name, { a, b });
      return delayLine(m, name, a, { depth: adder.latency });
    });
  }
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
