import { Refusal } from '@ip/common';
import type { ViterbiConfig } from '../config.js';
import type { Symbols, ViterbiInput } from '../data.js';

/** Tests four bytes at a time: a value fits if its bits from the sign's place up are all equal. */
function surelyFits(symbols: Symbols, bits: number): boolean {
  const laneBits = 8 * symbols.BYTES_PER_ELEMENT;
  if (bits >= laneBits) return true;
  if (symbols.byteOffset % 4 !== 0) return false;
  const words = new Int32Array(symbols.buffer, symbols.byteOffset, symbols.byteLength >> 2);
  let changes = 0;
  for (let index = 0; index < words.length; index++)
    changes |= words[index]! ^ (words[index]! << 1);
  for (let place = 0; place < 32; place++) {
    if (place % laneBits >= bits && ((changes >> place) & 1) === 1) return false;
  }
  return symbols.subarray(-4).every((value) => value >> (bits - 1) === value >> 31);
}

/** The index of the first value that is neither `bits` signed bits nor at most `max`, or -1. */
export function firstOutside(symbols: Symbols, bits: number, max = 2 ** (bits - 1) - 1): number {
  if (surelyFits(symbols, bits)) return -1;
  const min = -(2 ** (bits - 1));
  for (let index = 0; index < symbols.length; index++) {
    if (symbols[index]! < min || symbols[index]! > max) return index;
  }
  return -1;
}

/** Refuses what no pins could carry. */
export function checkInput(config: ViterbiConfig, input: ViterbiInput): void {
  const { fields, softBits, hasTcm } = config;
  const { symbols, erased, marks = [] } = input;
  if (symbols.length % fields !== 0) {
    throw new Refusal(`found ${symbols.length} symbols, which is not whole steps of ${fields}`);
  }
  if (erased !== undefined && erased.length !== symbols.length) {
    throw new Refusal(`found ${erased.length} erasure flags for ${symbols.length} symbols`);
  }
  const index = firstOutside(symbols, softBits, hasTcm ? 2 ** softBits - 1 : undefined);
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
