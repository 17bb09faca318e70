import { intArrayOf, maxOf, minOf, range, type Random } from '@ip/common';
import { cornerSamples } from '@ip/filter';
import type { SerialFirConfig } from '../config.js';
import { hasOnlyZeroTaps } from '../gain.js';
import type { SerialFirInput } from '../input.js';

/** For the longest block: seconds in a slow simulator. */
const clockBudget = 20_000;

/** The taps of a full load as the core then holds them, near enough to aim samples at them. */
function unfolded(
  { taps, parts, loadTaps, symmetry }: SerialFirConfig,
  words: number[],
): number[][] {
  const sign = symmetry === 'odd' ? -1 : 1;
  return range(parts).map((part) =>
    range(taps).map((tap) =>
      tap < loadTaps ? words[tap * parts + part]! : sign * words[(taps - 1 - tap) * parts + part]!,
    ),
  );
}

function block(config: SerialFirConfig, series: bigint[][], times: number): SerialFirInput {
  const samples = range(times).flatMap((time) => series.map((part) => part[time % part.length]!));
  return { channels: config.parts, data: intArrayOf(config.input, samples) };
}

/** Noise, and what drives the imaginary part, or the only part, of the result to its extremes. */
function corners(
  config: SerialFirConfig,
  tapParts: readonly (readonly number[])[],
  random: Random,
): SerialFirInput {
  const { input, taps, beats, inputPeriod, interpolation = 1, decimation = 1 } = config;
  const series = tapParts
    .toReversed()
    .map((part) => cornerSamples({ taps: part, input, interpolation }, random));
  const affordable = Math.floor(clockBudget / (beats * inputPeriod));
  const least = Math.ceil(taps / interpolation) + 2 * decimation + 2;
  return block(config, series, Math.max(least, Math.min(series[0]!.length, affordable)));
}

/** Built-in taps, then a full load, a short one, and one of extreme taps that is too long. */
export function stimulus(config: SerialFirConfig, random: Random): SerialFirInput[] {
  const { input, parts, taps, loadTaps, tapParts, interpolation = 1, decimation = 1 } = config;
  const builtIn = corners(config, tapParts, random);
  if (!config.loadable) return [builtIn];

  const noise = (count: number): bigint[] => range(count).map(() => random.value(input));
  const words = (count: number): number[] => noise(count * parts).map(Number);
  const filling = Math.ceil(taps / interpolation) + decimation;
  const noiseBlock = (times: number): SerialFirInput =>
    block(
      config,
      range(parts).map(() => noise(times)),
      times,
    );

  const load = words(loadTaps);
  const extreme = input.signed ? minOf(input) : maxOf(input);
  const extremeLoad = [...range(loadTaps * parts).map(() => Number(extreme)), ...words(2)];
  return [
    ...(hasOnlyZeroTaps(config) ? [] : [builtIn]),
    { ...corners(config, unfolded(config, load), random), load },
    { ...noiseBlock(decimation + 3), load: words(random.int(1, loadTaps - 1)) },
    {
      ...block(
        config,
        range(parts).map(() => [extreme]),
        filling,
      ),
      load: extremeLoad,
    },
  ];
}

/** Puts back the taps that were built in, since reset keeps loaded ones. */
export function wipe({ loadable, loadTaps, parts, tapParts }: SerialFirConfig): SerialFirInput[] {
  const load = range(loadTaps).flatMap((tap) => tapParts.map((part) => part[tap]!));
  return loadable ? [{ channels: parts, data: new Int16Array(0), load }] : [];
}
