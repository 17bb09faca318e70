// The rows of the bench's feed: a word for the sink, and what the bench is to do about it.
import type { Columns } from '@ip/bench';
import { uint } from '@ip/hdl';
import type { ViterbiConfig } from '../config.js';
import type { ViterbiInput } from '../data.js';
import { inputFields } from '../rtl/ports.js';

/** What a packet is to the bench's search for the rotation of the symbols. */
export const searchRoles = { none: 0, firstTrial: 1, nextTrial: 2, settled: 3 } as const;

/** The file that a step's bit goes to. Double feeding drops a block's outer halves. */
export const listings = { none: 0, testData: 1, doubleFed: 2, dropped: 3 } as const;

/** Input, with what only the bench uses. */
export interface BenchInput extends ViterbiInput {
  /** For each step, one of `listings`. Steps that have one must come before all others. */
  readonly listing?: Uint8Array;
  /** For the TCM back end: each step's sector, and the state that the encoder started in. */
  readonly tcm?: { readonly sectors: Uint8Array; readonly startState: number };
  /** One of `searchRoles`, for its first step. */
  readonly search?: number;
}

export const fieldColumn = (field: number): string => `rr${field}`;

/** `rr` is a column for each field, from the low end. */
export function inputColumns(config: ViterbiConfig): Columns {
  const { widths, fields, softBits, hasTcm } = config;
  const symbols = Array.from({ length: fields }, (_, field) => [fieldColumn(field), softBits]);
  const others = inputFields.filter((name) => name !== 'rr').map((name) => [name, widths[name]]);
  const all = [
    ...symbols,
    ...others,
    ['sop', 1],
    ['eop', 1],
    ['listing', 2],
    ['search', config.nodeSync ? 2 : 0],
    ['sector', hasTcm ? 3 : 0],
    ['encoder_state', hasTcm ? config.maxConstraintLength - 1 : 0],
  ] as [string, number][];
  return Object.fromEntries(
    all.filter(([, width]) => width > 0).map(([name, width]) => [name, uint(width)]),
  );
}
