import { roundCircuit, type FloatResult, type OperandOptions, type Unrounded } from '@ip/float';
import { bool, type Bool, type Builder } from '@ip/hdl';

export interface Approximation extends Omit<Unrounded, 'sticky' | 'neverTies'> {
  /** The true value is known to be a number of the format. */
  readonly isExact?: Bool;
}

/**
 * Rounds an approximation to nearest. If its relative error is under 2^-(mantissaWidth + 2), the
 * result is faithful. Ties go away from zero, so only one bit past the result's is read.
 */
export function roundApproximationCircuit(
  m: Builder,
  { format, subnormals }: OperandOptions,
  value: Approximation,
): FloatResult {
  const options = { format, subnormals, rounding: 'nearestAway' } as const;
  const result = roundCircuit(m, options, { ...value, sticky: bool.of(true) });
  if (value.isExact === undefined) return result;

  const isLossy = m.name('isLossy', value.isExact.not().or(result.isZero).or(result.overflow));
  return {
    ...result,
    underflow: result.underflow.and(isLossy),
    inexact: result.inexact.and(isLossy),
  };
}
