import type { IntFormat } from '@ip/common';
import { int, type ParamsOf } from '@ip/core';

export const params = {
  width: int({ min: 2, max: 32, default: 16, doc: 'Bits in a sample' }),
  growth: int({
    min: 0,
    max: 32,
    default: 8,
    doc: 'More bits in the sum, which wraps beyond them',
  }),
};

export type Params = ParamsOf<typeof params>;

export interface Config extends Params {
  readonly sample: IntFormat;
  readonly sum: IntFormat;
}

/** Rules between parameters go here too, as a `ParameterRefusal`. */
export function derive(p: Params): Config {
  return {
    ...p,
    sample: { width: p.width, signed: true },
    sum: { width: p.width + p.growth, signed: true },
  };
}
