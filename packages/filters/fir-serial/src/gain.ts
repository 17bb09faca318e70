import { range } from '@ip/common';
import type { GainOptions } from '@ip/filter';
import { shiftRound } from '@ip/fixed-point';
import type { SerialFirConfig } from './config.js';

export function hasOnlyZeroTaps({ tapParts }: SerialFirConfig): boolean {
  return tapParts.every((taps) => taps.every((tap) => tap === 0));
}

/**
 * Each part of a complex result is a real filter on both parts of the input. Putting its two sets
 * of taps end to end, each a whole number of phases long, gives one with the same extremes.
 */
function realEquivalents({ tapParts, taps, interpolation = 1 }: SerialFirConfig): number[][] {
  const length = Math.ceil(taps / interpolation) * interpolation;
  const [re, im] = tapParts.map((part) => range(length).map((tap) => part[tap] ?? 0));
  if (im === undefined) return [re!];
  return [
    [...re!, ...im.map((tap) => -tap)],
    [...re!, ...im],
  ];
}

/** For a complex filter only the extremes mean anything, not the gains. */
export function gainOptions(config: SerialFirConfig): GainOptions {
  const { input, interpolation = 1, fullWidth, droppedBits, rounding, signed, output } = config;
  const limit = (1n << BigInt(output.width)) - 1n;
  return {
    banks: realEquivalents(config),
    input,
    interpolation,
    fullWidth,
    lsbDrop: droppedBits,
    dropLowBits(value) {
      const rounded = shiftRound(value, droppedBits, rounding === 'nearest' ? 'halfUp' : 'floor');
      return signed || rounded < limit ? rounded : limit;
    },
  };
}
