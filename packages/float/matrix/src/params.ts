import type { Random } from '@ip/common';
import { choice, flag, int, numberFromText, type Param, type ParamsOf } from '@ip/core';
import { floatFormatParams, roundingModes, roundingParams, type FloatFormat } from '@ip/float';
import * as z from 'zod/mini';

/** One of some numbers. */
export function sizeChoice(
  sizes: readonly number[],
  options: { default: number; doc: string },
): Param<number> {
  return {
    ...options,
    schema: z.literal(sizes),
    allowed: `one of ${sizes.join(', ')}`,
    choices: sizes.join(', '),
    fromText: numberFromText,
  };
}

/** The parameters that both matrix cores have. */
export const matrixParams = {
  ...floatFormatParams,
  subnormals: roundingParams.subnormals,
  rounding: choice([...roundingModes, 'faithful'], {
    default: 'nearestEven',
    doc: 'Of every operation; faithful cuts toward zero, in less logic',
  }),
  multiplierLatency: int({ min: 1, max: 16, default: 5, doc: 'Registers in each multiplier' }),
  adderLatency: int({ min: 1, max: 14, default: 7, doc: 'Registers in each adder' }),
  asyncClear: flag({
    default: false,
    doc: 'Adds an asynchronous reset; without it the core starts from its power-up state',
  }),
};

export type MatrixParams = ParamsOf<typeof matrixParams>;

export type MatrixConfig = MatrixParams & { readonly format: FloatFormat };

/** Narrow and shallow, to simulate quickly. */
export function randomMatrixParams(random: Random): MatrixParams {
  return {
    exponentWidth: random.int(4, 6),
    mantissaWidth: random.int(2, 5),
    subnormals: random.pick(['flush', 'ieee']),
    rounding: random.pick([...roundingModes, 'faithful']),
    multiplierLatency: random.int(1, 3),
    adderLatency: random.int(1, 4),
    asyncClear: random.chance(0.7),
  };
}
