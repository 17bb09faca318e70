import { intArrayOf, toBigInts, wrapTo, type IntArray } from '@ip/common';
import type { Model } from '@ip/core';
import type { Config } from './params.js';

export function model({ sum }: Config): Model<IntArray, IntArray> {
  let running = 0n;
  const add = (sample: bigint): bigint => (running = wrapTo(sum, running + sample));
  return { push: (samples) => intArrayOf(sum, toBigInts(samples).map(add)) };
}
