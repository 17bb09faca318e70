import { bitsFor, type IntFormat } from '@ip/common';
import { outputRange } from '@ip/convolve';
import type { Figure } from '@ip/core';
import type { Banks } from './coefficients.js';
import { peakGain } from './response.js';

/** A filter, as far as its gain goes. */
export interface GainOptions {
  /** Integer taps. */
  readonly banks: Banks;
  readonly input: IntFormat;
  readonly interpolation: number;
  /** The width of the exact sum. */
  readonly fullWidth: number;
  /** Applies the dropping of low bits to a full-precision result. */
  readonly dropLowBits: (value: bigint) => bigint;
  readonly lsbDrop: number;
}

/** The extremes of the result over every possible input, before high bits are dropped. */
export function worstCaseOutput(options: GainOptions): { min: bigint; max: bigint; width: number } {
  const exact = outputRange(options.banks, options.input, options.interpolation);
  const [min, max] = [options.dropLowBits(exact.min), options.dropLowBits(exact.max)];
  return { min, max, width: Math.max(bitsFor(min, true), bitsFor(max, true)) };
}

const sixDigits = (value: number): number => Number(value.toPrecision(6));

/** Gains from input codes to output codes, and the headroom, for `info`. */
export function gainFigures(options: GainOptions): Record<string, Figure> {
  const { banks, interpolation, lsbDrop, fullWidth } = options;
  // Stuffing zeros spreads each sample over that many outputs.
  const divisor = interpolation * 2 ** lsbDrop;
  const perBank = (gain: (taps: readonly number[]) => number): number | number[] => {
    const gains = banks.map((taps) => sixDigits(gain(taps) / divisor));
    return gains.length === 1 ? gains[0]! : gains;
  };
  const { min, max, width } = worstCaseOutput(options);

  return {
    dcGain: {
      value: perBank((taps) => taps.reduce((sum, tap) => sum + tap, 0)),
      doc: 'Output code over input code at DC, through scaling and dropped bits',
    },
    peakGain: { value: perBank(peakGain), doc: 'The same, at the frequency where it is largest' },
    worstCaseOutput: {
      value: [min, max],
      doc: 'The extremes over all inputs, before high bits are dropped',
    },
    safeMsbDrop: {
      value: Math.max(0, fullWidth - lsbDrop - width),
      doc: 'High bits that can be dropped with no overflow for these taps',
    },
  };
}
