// A pass takes one run of a row of A to every column of B. A group of rows goes through all its
// runs before the next group starts.
import { fifoLatency } from '@ip/blocks';
import { ceilDiv, range } from '@ip/common';
import type { Timing } from '@ip/core';
import { dotProductLatency } from '@ip/matrix';
import type { MultConfig } from '../params.js';

/** A RAM's read register, and one more before the multipliers. */
export const READ_CLOCKS = 2;

export interface Schedule {
  /** The reads that bring one run of a row of A. */
  readonly fetchClocks: number;
  /** Rows that take turns, so that a partial sum is out of the adder before it is needed again. */
  readonly groupRows: number;
  /** A clock for each column of B, and idle ones if all the rows together are too few. */
  readonly passClocks: number;
  /** Clocks from the read of a column of B to its sum. */
  readonly sumClocks: number;
  readonly partialDepth: number;
  readonly outputDepth: number;
}

export function scheduleOf(config: MultConfig): Schedule {
  const { rowsA, columnsB, vectorSize, memoryBlocks, runs, adderLatency } = config;
  const loopClocks = runs > 1 ? adderLatency + fifoLatency({ depth: Infinity }) : 0;
  const fillsLoop = (rows: number): boolean => rowsA % rows === 0 && rows * columnsB >= loopClocks;
  const groupRows = range(rowsA).find(fillsLoop) ?? rowsA;
  const sumClocks =
    READ_CLOCKS + dotProductLatency(config, vectorSize) + (runs > 1 ? adderLatency : 0);
  return {
    fetchClocks: vectorSize / memoryBlocks,
    groupRows,
    passClocks: Math.max(columnsB, ceilDiv(loopClocks, groupRows)),
    sumClocks,
    partialDepth: runs > 1 ? groupRows * columnsB : 0,
    // A pass books its places as it starts, while the results of earlier ones are on their way out.
    outputDepth: columnsB + sumClocks + 4,
  };
}

export interface Clocks extends Timing {
  /** From the edge that takes the last element of A and B to the one that takes the last of C. */
  readonly afterLoading: number;
  /** Between products, in the long run. */
  readonly period: number;
}

export function clocksOf(config: MultConfig): Clocks {
  const { rowsA, columnsA, columnsB, runs } = config;
  const { fetchClocks, groupRows, passClocks, sumClocks, outputDepth } = scheduleOf(config);
  const [loadA, loadB] = [rowsA * columnsA, columnsA * columnsB];
  const firstPass = Math.max(loadA + fetchClocks - 1, loadB);
  const toOutput = 1 + sumClocks + fifoLatency({ depth: outputDepth });
  const work = rowsA * runs * passClocks;
  const lastOutput = firstPass + work - passClocks + columnsB - 1 + toOutput;
  const period = Math.max(loadA, loadB, work);
  return {
    latency: firstPass + (runs - 1) * groupRows * passClocks + toOutput,
    // Two matrices, since from rest the two buffers fill before the pace settles.
    throughput: { beats: 2 * loadA, clocks: 2 * period },
    afterLoading: lastOutput - (Math.max(loadA, loadB) - 1),
    period,
  };
}
