import { range } from '@ip/common';
import { stateCount, type Code } from '@ip/trellis';
import type { ViterbiConfig } from '../../config.js';
import type { Reading } from '../search.js';
import { lanesFor, type Lanes } from './lanes.js';

/** The most steps that the kernel is given at once, so that they stay in the cache. */
export const batchSteps = 2048;

/** The room for the score table of one code. */
export const tableBytes = 1 << 15;

/** What the routines for one code and rotation are built from. */
export interface Plan extends Reading {
  readonly config: ViterbiConfig;
  readonly layout: Layout;
  readonly arrangement: Arrangement;
}

/** Where things lie in the kernel's memory, which all the codes of a core share. */
export interface Layout {
  readonly metrics: number;
  /** Vectors that a routine keeps in registers. As constants, V8 would build them on each use. */
  readonly masks: number;
  readonly tables: number;
  /** For each symbol: its score as a 0, or its digit of a table's index. */
  readonly levels: number;
  /** For each symbol: the sum of its two scores, which is 0 where it is erased. */
  readonly weights: number;
  /** For each step: a bit for each place, set where the survivor came from the even state. */
  readonly decisions: number;
  /** For each step: the place that the latest traceback went through. */
  readonly path: number;
  readonly bits: number;
  readonly size: number;
}

export function layoutOf(config: ViterbiConfig): Layout {
  const { holdsBlock, maxBlock, traceback, chunk, fields, maxConstraintLength } = config;
  const steps = (holdsBlock ? maxBlock + traceback : chunk) + traceback + batchSteps;
  let size = 0;
  const reserve = (bytes: number): number => {
    const start = size;
    // Vector loops run a little past the end of their data.
    size += 64 * Math.ceil(bytes / 64 + 1);
    return start;
  };
  return {
    metrics: reserve(4 * 256),
    masks: reserve(16 * config.maxOutputs),
    tables: reserve(tableBytes * config.codes.length),
    levels: reserve(4 * fields * batchSteps),
    weights: reserve(4 * fields * batchSteps),
    decisions: reserve(steps * Math.ceil(2 ** (maxConstraintLength - 1) / 8)),
    path: reserve(steps),
    bits: reserve(steps),
    size,
  };
}

/**
 * How a code's states lie in vectors. A state's slot is its number mirrored, so that butterfly j
 * reads slots j and j + states/2 and writes 2j and 2j + 1: an interleave, which is one instruction.
 */
export class Arrangement {
  readonly states: number;
  readonly stateBits: number;
  readonly lanes: Lanes;
  /** Vectors of butterflies. There are twice as many of metrics. */
  readonly groups: number;
  readonly decisionBytes: number;

  constructor(code: Code, metricBits: number) {
    this.states = stateCount(code);
    this.stateBits = code.constraintLength - 1;
    this.lanes = lanesFor(metricBits, this.states);
    this.groups = Math.ceil(this.states / 2 / this.lanes.count);
    this.decisionBytes = Math.ceil(this.states / 8);
  }

  /** A state's slot, or a slot's state. */
  mirror(value: number): number {
    return range(this.stateBits).reduce((sum, bit) => 2 * sum + ((value >> bit) & 1), 0);
  }

  /** The slot in each lane of a vector. With four states there are spare lanes, which repeat. */
  slotsOf(vector: number): number[] {
    const { count } = this.lanes;
    const half = this.states / 2;
    const base = vector < this.groups ? 0 : half;
    return range(count).map((lane) => base + ((vector * count + lane) % half));
  }

  /** The number of a state's decision: its newest bit, then its butterfly. */
  placeOf(state: number): number {
    const slot = this.mirror(state);
    return ((slot & 1) << (this.stateBits - 1)) | (slot >> 1);
  }
}
