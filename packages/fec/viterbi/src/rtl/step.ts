// What passes from one part of the decoder to the next.
import { clog2 } from '@ip/common';
import { bool, struct, uint, uintUpTo, vec } from '@ip/hdl';
import type { Bool, Builder, Signal, Struct, StructType, UInt, Vec } from '@ip/hdl';
import type { Plan } from './plan.js';

/** A value that is there for one clock, and cannot wait. */
export interface Flow<S extends Signal> {
  readonly valid: Bool;
  readonly payload: S;
}

type TagFields = Record<'first' | 'last' | 'restarts' | 'isStored', Bool> &
  Record<'code' | 'depth' | 'endState', UInt>;

/**
 * The settings that travel with a step, since the next packet may follow on the next clock.
 * `first` starts the metrics and `restarts` the count of normalisations. A step that is not
 * stored only trains the metrics. `depth` is the packet's traceback length.
 */
export type Tag = Struct<TagFields>;

export function tagType(plan: Plan): StructType<TagFields> {
  return struct({
    first: bool,
    last: bool,
    restarts: bool,
    isStored: bool,
    code: uint(clog2(plan.codes.length)),
    depth: uintUpTo(plan.traceback),
    endState: uint(plan.stateBits),
  });
}

/** The fields of `rr` and `eras_sym`, from the low end. Lanes that a code lacks are erased. */
export type Received = Struct<{ symbols: Vec<UInt>; erased: UInt }>;

/** The hybrid decoder's start: one state has this metric, and the others 0. */
export type Start = Struct<{ state: UInt; metric: UInt }>;

export type Step = Struct<{ tag: Tag; received: Received; start: Start }>;

export function stepType(plan: Plan): Step['type'] {
  return struct({
    tag: tagType(plan),
    received: struct({
      symbols: vec(uint(plan.softBits), plan.fields),
      erased: uint(plan.lanes),
    }),
    start: struct({
      state: uint(plan.isHybrid ? plan.stateBits : 0),
      metric: uint(plan.isHybrid ? plan.metricBits : 0),
    }),
  });
}

export interface Candidate {
  readonly metric: UInt;
  readonly state: UInt;
}

/** What is known of the metrics once a step is done. */
export interface Outcome {
  readonly valid: Bool;
  readonly tag: Tag;
  /** The top bit of every metric is 1, or that of every metric is 0. */
  readonly allHigh: Bool;
  readonly allLow: Bool;
  readonly best: Candidate | undefined;
}

/** What either architecture gives: words for the survivor memory, and each step's outcome. */
export interface Trellis {
  readonly decisions: Flow<UInt>;
  readonly outcome: Outcome;
}

/** A flow, and the same after each of `clocks` registers. */
export function stagesOf<S extends Signal>(
  m: Builder,
  name: string,
  flow: Flow<S>,
  clocks: number,
): Flow<S>[] {
  const stages = [flow];
  for (let stage = 1; stage <= clocks; stage++) {
    const { valid, payload } = stages.at(-1)!;
    stages.push({
      valid: m.delay(`${name}${stage}_valid`, valid, { reset: false }),
      payload: m.delay(`${name}${stage}`, payload),
    });
  }
  return stages;
}

/** A register that keeps `value` from the last clock on which `when` was high. */
export function sample<S extends Signal>(m: Builder, name: string, when: Bool, value: S): S {
  return m.in(m.domain.withEnable(when)).delay(name, value);
}
