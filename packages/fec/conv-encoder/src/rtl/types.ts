import { clog2 } from '@ip/common';
import { bool, select, struct, uint } from '@ip/hdl';
import type { Bool, Signal, Struct, StructType, UInt } from '@ip/hdl';
import type { Code } from '@ip/trellis';
import type { EncoderConfig } from '../params.js';

type Framing = Record<'first' | 'last', Bool>;
type StepFields = Framing & Record<'data' | 'codeSet' | 'start', UInt>;
type WordFields = Framing & Record<'data' | 'keep' | 'point' | 'state', UInt>;

export type Step = Struct<StepFields>;
export type Word = Struct<WordFields>;

/** States lie against the top of this type, so that code sets of any length share one register. */
export function historyType({ maxConstraintLength }: EncoderConfig): UInt['type'] {
  return uint(maxConstraintLength - 1);
}

/** An input step. `start` counts only with `first`. */
export function stepType(config: EncoderConfig): StructType<StepFields> {
  return struct<StepFields>({
    data: uint(config.inputWidth),
    first: bool,
    last: bool,
    codeSet: uint(clog2(config.codes.length)),
    start: historyType(config),
  });
}

/** An output step. `state` is the one that it leads to. */
export function wordType(config: EncoderConfig): StructType<WordFields> {
  return struct<WordFields>({
    data: uint(config.wordWidth),
    keep: uint(config.wordWidth),
    first: bool,
    last: bool,
    point: uint(config.hasTcm ? 3 : 0),
    state: historyType(config),
  });
}

/** Builds something for each code set, and picks one. */
export function byCode<S extends Signal>(
  { codes }: EncoderConfig,
  codeSet: UInt,
  build: (code: Code) => S,
): S {
  return select(codeSet, codes.map(build));
}
