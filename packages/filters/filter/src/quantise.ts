import { bitsFor, ParameterRefusal } from '@ip/common';
import { tapName, type Banks } from './coefficients.js';

export interface QuantiseOptions {
  readonly coefficientWidth: number;
  /** `auto` makes the largest magnitude the largest positive code; `none` only moves the point. */
  readonly coefficientScaling: 'auto' | 'none';
  readonly coefficientFractionBits?: number;
  /** With `auto`, lowers the factor to a power of two. */
  readonly scalePowerOfTwo?: boolean;
  /** `nearest` sends ties away from zero, so that symmetry of either kind survives. */
  readonly coefficientRounding?: 'nearest' | 'towardZero';
}

export interface Quantised {
  /** Signed integers. */
  readonly banks: Banks;
  /** What the real taps were multiplied by. */
  readonly scale: number;
}

function rounded(value: number, { coefficientRounding = 'nearest' }: QuantiseOptions): number {
  const round = coefficientRounding === 'nearest' ? Math.round : Math.floor;
  // Adding 0 turns -0 into 0.
  return Math.sign(value) * round(Math.abs(value)) + 0;
}

function powerOfTwoAtMost(value: number): number {
  const power = 2 ** Math.round(Math.log2(value));
  return power > value ? power / 2 : power;
}

function fillWidth(banks: Banks, options: QuantiseOptions): Quantised {
  const top = 2 ** (options.coefficientWidth - 1) - 1;
  const peak = banks.flat().reduce((most, tap) => Math.max(most, Math.abs(tap)), 0);
  if (!Number.isFinite(top / peak)) {
    throw new ParameterRefusal('coefficients', 'all taps are zero, so they cannot be scaled');
  }

  const isPower = options.scalePowerOfTwo === true;
  const scale = isPower ? powerOfTwoAtMost(top / peak) : top / peak;
  // Dividing first makes the peak come out at exactly the top code.
  const scaled = (tap: number): number => (isPower ? tap * scale : (tap / peak) * top);
  return { scale, banks: banks.map((bank) => bank.map((tap) => rounded(scaled(tap), options))) };
}

/** Why a tap cannot be taken without scaling, or undefined if it can. */
function unscaledProblem(tap: number, options: QuantiseOptions): string | undefined {
  const { coefficientWidth: width, coefficientFractionBits: fractionBits = 0 } = options;
  if (fractionBits === 0 && !Number.isInteger(tap)) {
    return `is ${tap}, which is not whole; set coefficientFractionBits or coefficientScaling=auto`;
  }
  const code = rounded(tap * 2 ** fractionBits, options);
  const [min, max] = [-(2 ** (width - 1)), 2 ** (width - 1) - 1];
  if (code >= min && code <= max) return undefined;

  const needed = Number.isFinite(code) ? bitsFor(BigInt(code), true) : Infinity;
  const cure = needed <= 32 ? `coefficientWidth=${needed}` : 'coefficientScaling=auto';
  const found = code === tap ? `is ${tap}` : `is ${tap} and becomes ${code}`;
  return `${found}, but coefficientWidth=${width} holds ${min} to ${max}; set ${cure}`;
}

function keepValues(banks: Banks, options: QuantiseOptions): Quantised {
  const scale = 2 ** (options.coefficientFractionBits ?? 0);
  const codes = banks.map((taps, bank) =>
    taps.map((tap, index) => {
      const problem = unscaledProblem(tap, options);
      if (problem === undefined) return rounded(tap * scale, options);
      throw new ParameterRefusal('coefficients', `${tapName(banks, bank, index)} ${problem}`);
    }),
  );
  return { scale, banks: codes };
}

/** Real taps as integers of a given width. All banks share one scale. */
export function quantise(banks: Banks, options: QuantiseOptions): Quantised {
  if (options.coefficientScaling === 'auto') return fillWidth(banks, options);
  if (options.scalePowerOfTwo === true) {
    throw new ParameterRefusal('scalePowerOfTwo', 'it needs coefficientScaling=auto, not none');
  }
  return keepValues(banks, options);
}
