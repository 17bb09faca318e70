import { Refusal } from '@ip/common';
import type { ViterbiConfig } from '../config.js';
import type { ViterbiInput } from '../data.js';
import type { RangeCheck } from './range-check.js';

/** Refuses what no pins could carry. */
export function checkInput(config: ViterbiConfig, input: ViterbiInput, range: RangeCheck): void {
  const { fields, softBits } = config;
  const { symbols, erased, marks = [] } = input;
  if (symbols.length % fields !== 0) {
    throw new Refusal(`found ${symbols.length} symbols, which is not whole steps of ${fields}`);
  }
  if (erased !== undefined && erased.length !== symbols.length) {
    throw new Refusal(`found ${erased.length} erasure flags for ${symbols.length} symbols`);
  }
  const index = range.firstOutside(symbols);
  if (index >= 0) {
    throw new Refusal(`symbols[${index}] is ${symbols[index]}, too large for softBits=${softBits}`);
  }
  const steps = symbols.length / fields;
  let next = 0;
  for (const { step } of marks) {
    if (!Number.isInteger(step) || step < next || step >= steps) {
      throw new Refusal(`a mark is at step ${step}; marks must rise, within the ${steps} steps`);
    }
    next = step + 1;
  }
}
