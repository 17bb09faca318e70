// All three phases have one shape. For each pivot p, row p is copied aside, and its dot product
// with each row r from p down gives the element (r, p). The next pivot waits for the last of them.
import { clog2 } from '@ip/common';
import type { Timing } from '@ip/core';
import type { InvConfig } from '../params.js';

export interface Layout {
  /** Columns go round the banks. A power of two, so that the tree of sums is always the same. */
  readonly banks: number;
  /** Reads in a row. Two or more, since each result is written twice. */
  readonly words: number;
}

export function layoutOf({ dimension, blocks }: InvConfig): Layout {
  const places = 2 ** clog2(dimension);
  const banks = Math.min(2 ** Math.floor(Math.log2(blocks)), places / 2);
  return { banks, words: places / banks };
}

/** A RAM's read register, and one more before the multipliers. */
export const READ_CLOCKS = 2;

export function termLatency({ complex, multiplierLatency, adderLatency }: InvConfig): number {
  return multiplierLatency + (complex ? adderLatency : 0);
}

export interface Clocks extends Timing {
  /** From the edge that takes the last element to the one that takes the last of the inverse. */
  readonly afterLoading: number;
}

export function clocksOf(config: InvConfig): Clocks {
  const { dimension: n, adderLatency, multiplierLatency, rootLatency, dividerLatency } = config;
  const { words } = layoutOf(config);
  const toSum = READ_CLOCKS + termLatency(config) + 1 + clog2(n) * adderLatency;
  const writeClocks = 2;
  const [factoring, inverting] = [rootLatency + 1 + dividerLatency, multiplierLatency];
  const reads = words * (n + (n * (n + 1)) / 2);
  const work = 3 * (reads + n * (toSum + writeClocks)) + n * (factoring + inverting);
  const latency = n * n + work + READ_CLOCKS;
  const lastOutput = latency + n * (n + 1) - 2;
  return {
    latency,
    throughput: { beats: n * n, clocks: lastOutput + 1 },
    afterLoading: lastOutput - (n * n - 1),
  };
}
