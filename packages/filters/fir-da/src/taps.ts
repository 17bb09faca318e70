import { bitsFor, maxOf, minOf, ParameterRefusal, type IntFormat } from '@ip/common';
import { banksOf, checkBand, checkSymmetry, isBandZero, tapName } from '@ip/filter';
import type { FirDaConfig } from './config.js';
import { kinds } from './filter-types.js';
import { tapLimits, type FirDaParams } from './params.js';

/** Whether a tap is zero by declaration, whatever is loaded. */
export function isStructuralZero(
  { filterType, symmetry, taps }: Pick<FirDaConfig, 'filterType' | 'symmetry' | 'taps'>,
  tap: number,
): boolean {
  const isCentre = 2 * tap === taps - 1;
  if (isCentre) return symmetry === 'antisymmetric';
  return kinds[filterType].alternating !== undefined && isBandZero(tap, taps, 2);
}

/** Why a value cannot be a tap of this format, or undefined if it can. */
export function tapProblem(value: number, format: IntFormat): string | undefined {
  if (!Number.isInteger(value)) return `is ${value}, but taps must be whole; scale and round them`;
  if (value < 0 && !format.signed) return `is ${value}, but coefficientSigned=false`;
  const [min, max] = [minOf(format), maxOf(format)];
  if (value >= min && value <= max) return undefined;

  const needed = bitsFor(BigInt(value), format.signed);
  const cure = needed <= 32 ? `set coefficientWidth=${needed}` : 'scale the taps down';
  return `is ${value}, but coefficientWidth=${format.width} holds ${min} to ${max}; ${cure}`;
}

function checkLength({ taps: declared, filterType }: FirDaParams, length: number): void {
  const { min, max } = tapLimits;
  if (length < min || length > max) {
    throw new ParameterRefusal(
      'coefficients',
      `found ${length}, but there must be ${min} to ${max}`,
    );
  }
  if (declared !== undefined && declared !== length) {
    const reason = `found ${declared}, but there are ${length} coefficients`;
    throw new ParameterRefusal('taps', `${reason}; give the complete set, or set taps=${length}`);
  }
  if (kinds[filterType].alternating !== undefined && length % 4 !== 3) {
    const rule = `filterType=${filterType} needs 4n+3 (3, 7, 11, 15...)`;
    throw new ParameterRefusal('coefficients', `found ${length} taps, but ${rule}`);
  }
}

/** The taps, once they have the length, range and structure that the parameters declare. */
export function checkedTaps(p: FirDaParams): readonly number[] {
  const banks = banksOf(p.coefficients);
  const taps = banks[0]!;
  if (banks.length > 1) {
    throw new ParameterRefusal('coefficients', `found ${banks.length} sets, but it takes one`);
  }
  checkLength(p, taps.length);

  const format = { width: p.coefficientWidth, signed: p.coefficientSigned };
  taps.forEach((value, tap) => {
    const problem = tapProblem(value, format);
    if (problem === undefined) return;
    throw new ParameterRefusal('coefficients', `${tapName(banks, 0, tap)} ${problem}`);
  });

  const isAlternating = kinds[p.filterType].alternating !== undefined;
  if (isAlternating) checkBand(banks, 2, 'filterType');
  checkSymmetry(banks, p.symmetry, isAlternating ? 'filterType' : 'symmetry');
  // Adding 0 turns -0 into 0.
  return taps.map((value) => value + 0);
}
