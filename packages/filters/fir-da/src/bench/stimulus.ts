import { ceilDiv, intArrayOf, range, type Random } from '@ip/common';
import { cornerSamples } from '@ip/filter';
import type { FirDaConfig } from '../config.js';
import type { FirDaInput } from '../model.js';

/** Enough to fill a long filter, yet seconds in a slow simulator. */
const clockBudget = 40_000;

function block(config: FirDaConfig, taps: readonly number[], random: Random): FirDaInput {
  const { channels, input, zeroPacking, decimation, interpolation, clocksPerSample } = config;
  const series = range(channels).map(() => cornerSamples({ ...config, taps }, random));
  const span = ceilDiv(taps.length, interpolation) * zeroPacking;
  const wanted = series[0]!.length * zeroPacking + 8 * decimation + random.int(0, 7);
  const affordable = Math.floor((clockBudget * decimation) / (clocksPerSample * channels));

  // Packed zeros split a channel into interleaved filters: one gets the corners, the rest noise.
  const samples = range(Math.min(wanted, Math.max(affordable, span + 16))).flatMap((time) =>
    series.map((corners) => corners[time / zeroPacking] ?? random.value(input)),
  );
  return { channels, data: intArrayOf(input, samples) };
}

export function stimulus(config: FirDaConfig, random: Random): FirDaInput[] {
  const first = block(config, config.coefficients, random);
  if (!config.reloadable) return [first];
  // Random words also fall on the zeros and past the end of a folded set, where they do nothing.
  const reload = range(config.taps).map(() => Number(random.value(config.coefficient)));
  return [first, { ...block(config, reload, random), reload }];
}

/** Puts back the taps that were built in, and flushes the history that a reset leaves alone. */
export function wipe(config: FirDaConfig): FirDaInput[] {
  const { channels, taps, zeroPacking, decimation, reloadable, coefficients } = config;
  const data = new Int16Array((taps * zeroPacking + 2 * decimation) * channels);
  return [{ channels, data, reload: reloadable ? coefficients : undefined }];
}
