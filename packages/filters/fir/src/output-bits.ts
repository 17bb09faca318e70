import { bitsFor, maxOf, minOf, ParameterRefusal, type IntFormat } from '@ip/common';
import { peakGain, worstCaseOutput, type Banks, type GainOptions } from '@ip/filter';
import { shiftRound, type Overflow, type Rounding } from '@ip/fixed-point';
import type { FirParams } from './params.js';

export const roundings: Record<FirParams['outputLsbRounding'], Rounding> = {
  truncate: 'floor',
  round: 'halfAwayFromZero',
  halfUp: 'halfUp',
  convergent: 'halfEven',
};

export const overflows: Record<FirParams['outputMsbRounding'], Overflow> = {
  truncate: 'wrap',
  saturate: 'saturate',
};

/** A filter whose exact sum is settled, but not yet which bits of it are kept. */
export interface ExactFilter extends FirParams {
  readonly banks: Banks;
  readonly input: IntFormat;
  readonly fullWidth: number;
  readonly isWritable: boolean;
}

type Drops = Pick<FirParams, 'outputLsbDrop' | 'outputMsbDrop'>;

export function gainOptions(filter: ExactFilter, lsbDrop = filter.outputLsbDrop): GainOptions {
  const rounding = roundings[filter.outputLsbRounding];
  return { ...filter, lsbDrop, dropLowBits: (value) => shiftRound(value, lsbDrop, rounding) };
}

/** The fewest low bits to drop so that no input can overflow `width` bits. */
export function safeLsbDrop(filter: ExactFilter, width: number): number {
  const exactWidth = worstCaseOutput(gainOptions(filter, 0)).width;
  const drop = Math.max(0, exactWidth - width);
  // Rounding up can carry into one more bit.
  return worstCaseOutput(gainOptions(filter, drop)).width > width ? drop + 1 : drop;
}

/** Ripple of up to 1 dB above a power of two is clipped, rather than paid for with a whole bit. */
const rippleAllowance = 1.125;

/** The fewest low bits to drop so that a full-scale sine about fits `width` bits. */
function sineLsbDrop({ banks, input, interpolation }: ExactFilter, width: number): number {
  const gain = Math.max(...banks.map(peakGain)) / interpolation / rippleAllowance;
  const amplitude = Number(input.signed ? -minOf(input) : maxOf(input));
  return Math.max(0, bitsFor(BigInt(Math.floor(gain * amplitude)), true) - width);
}

function dropsFor(filter: ExactFilter, width: number): Drops {
  const spare = filter.fullWidth - width;
  if (spare < 0) {
    const reason = `found ${width}, but the exact result has only ${filter.fullWidth} bits`;
    throw new ParameterRefusal('outputWidth', reason);
  }
  // Taps that are loaded later may use all of the width.
  let wanted = spare;
  if (!filter.isWritable) {
    const saturates = filter.outputMsbRounding === 'saturate';
    wanted = saturates ? sineLsbDrop(filter, width) : safeLsbDrop(filter, width);
  }
  const outputLsbDrop = Math.min(wanted, spare);
  return { outputLsbDrop, outputMsbDrop: spare - outputLsbDrop };
}

/** The bits to drop: those given, and what `outputWidth` makes of the rest. */
export function resolveDrops(filter: ExactFilter, isSet: (name: keyof Drops) => boolean): Drops {
  const { outputWidth, outputLsbDrop, outputMsbDrop, fullWidth } = filter;
  const kept = fullWidth - outputLsbDrop - outputMsbDrop;
  const drops = `outputLsbDrop=${outputLsbDrop} and outputMsbDrop=${outputMsbDrop}`;
  if (kept < 1) {
    const name = outputLsbDrop > outputMsbDrop ? 'outputLsbDrop' : 'outputMsbDrop';
    throw new ParameterRefusal(name, `${drops} must add up to less than the ${fullWidth} bits`);
  }
  if (outputWidth === undefined) return { outputLsbDrop, outputMsbDrop };

  const [hasLsb, hasMsb] = [isSet('outputLsbDrop'), isSet('outputMsbDrop')];
  if (!hasLsb && !hasMsb) return dropsFor(filter, outputWidth);
  const rest = kept - outputWidth;
  if (rest < 0 || (rest > 0 && hasLsb && hasMsb)) {
    const reason = `it is ${outputWidth}, but ${drops} leave ${kept} of the ${fullWidth} bits`;
    throw new ParameterRefusal('outputWidth', reason);
  }
  return {
    outputLsbDrop: hasLsb ? outputLsbDrop : rest,
    outputMsbDrop: hasMsb ? outputMsbDrop : rest,
  };
}
