import { intArrayOf, toBigInts } from '@ip/common';
import { fitTo, shiftRound } from '@ip/fixed-point';
import { checkPush, settingsOf, type Convolver, type ConvolverOptions } from './options.js';

/** The definition of what `createConvolver` computes. Slow; it never reuses a result. */
export function createPlainConvolver(options: ConvolverOptions): Convolver {
  const { channels, interpolation, decimation, phase, output, ...settings } = settingsOf(options);
  const banks = settings.banks.map(toBigInts);
  // Interleaved like the input, oldest first.
  let history: bigint[] = [];
  // How far the next output lies after the next input, at the interpolated rate.
  let lead = phase;

  function resultAt(newest: number, taps: bigint[]): bigint {
    let sum = 0n;
    for (let tap = lead, at = newest; tap < taps.length && at >= 0; tap += interpolation) {
      sum += taps[tap]! * history[at]!;
      at -= channels;
    }
    return fitTo(output.format, shiftRound(sum, output.dropBits, output.rounding), output.overflow);
  }

  return {
    push(samples, bankTags) {
      checkPush(channels, samples, bankTags);
      const kept = history.length;
      history = history.concat(toBigInts(samples));
      const results: bigint[] = [];
      for (let row = 0; row < samples.length; row += channels) {
        for (; lead < interpolation; lead += decimation) {
          for (let index = row; index < row + channels; index++) {
            results.push(resultAt(kept + index, banks[bankTags?.[index] ?? 0] ?? banks[0]!));
          }
        }
        lead -= interpolation;
      }
      history = history.slice(-banks[0]!.length * channels);
      return intArrayOf(output.format, results);
    },
  };
}
