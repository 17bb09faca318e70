import { range } from '@ip/common';
import type { Builder, Signal, Value } from '@ip/hdl';
import { synchronizerAttributes } from './attributes.js';
import { requireCount } from './require.js';

export interface SynchronizerOptions {
  /** Flip-flops in a row on the receiving side: 2 or more, and by default 2. */
  readonly stages?: number;
}

/**
 * Brings a level into the domain of `m`, `stages` clocks later or one more. It must come straight
 * from a register or a pin. Each bit crosses alone, so bits that change together may arrive apart.
 */
export function synchronize<S extends Signal>(
  m: Builder,
  name: string,
  level: S,
  { stages = 2, reset }: SynchronizerOptions & { readonly reset?: NoInfer<Value<S>> } = {},
): S {
  requireCount(`synchronizer ${name}: stages`, stages, 2);
  const chain = m.scope(name);
  return range(stages).reduce((earlier, stage) => {
    const crossing = stage === 0 ? 'level' : undefined;
    const options = { reset, crossing, attributes: synchronizerAttributes } as const;
    return chain.delay(`sync${stage}`, earlier, options);
  }, level);
}
