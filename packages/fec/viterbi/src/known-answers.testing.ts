import { checkedValue, type Param } from '@ip/core';
import { derive, type ViterbiConfig } from './config.js';
import { asPacket, type ViterbiInput } from './data.js';
import answers from './known-answers.json' with { type: 'json' };
import { params, type ViterbiParams } from './params.js';

export function configOf(values: Partial<ViterbiParams> = {}): ViterbiConfig {
  const entries = Object.entries<Param>(params).map(([name, param]) => {
    const value = values[name as keyof ViterbiParams];
    return [name, value === undefined ? param.default : checkedValue(name, param, value)];
  });
  return derive(Object.fromEntries(entries) as ViterbiParams);
}

/** Symbols between blanks, with `x` for an erasure. */
export function stepsOf(text: string): { symbols: Int16Array; erased: Uint8Array } {
  const words = text.trim().split(/\s+/);
  return {
    symbols: Int16Array.from(words, (word) => (word === 'x' ? 0 : Number(word))),
    erased: Uint8Array.from(words, (word) => Number(word === 'x')),
  };
}

export interface KnownDecode {
  readonly name: string;
  /** With the estimator on. */
  readonly params: Partial<ViterbiParams>;
  /** One packet. */
  readonly input: ViterbiInput;
  readonly bits: string;
  /** After the last step. A tail-biting case states only `numerr`. */
  readonly status: Readonly<Record<string, number>>;
}

function picked(from: object, names: string[]): Record<string, never> {
  const entries = Object.entries(from).filter(([name]) => names.includes(name));
  return Object.fromEntries(entries) as Record<string, never>;
}

/** Noisy packets with their decodes, wrong bits included, worked out apart from this package. */
export const knownDecodes: KnownDecode[] = answers.decode.flatMap((known) =>
  known.runs.map((run, index) => {
    const pins = picked(run, ['bm_init_state', 'bm_init_value', 'tr_init_state']);
    const start = { state: pins.bm_init_state, bias: pins.bm_init_value };
    const end = { state: pins.tr_init_state };
    return {
      name: `${known.name}, run ${index + 1}`,
      params: { ...picked({ ...known, ...run }, Object.keys(params)), berEstimator: true },
      input: asPacket(stepsOf(known.soft), known.polynomials.length, start, end),
      bits: run.output,
      status: picked(run, ['numerr', 'normalizations', 'bestmet', 'bestadd']),
    };
  }),
);
