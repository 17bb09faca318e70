import { maxOf, minOf, range, type IntFormat, type Random, type SampleBlock } from '@ip/common';

/** The taps that one phase of an interpolator uses. */
function armOf(taps: readonly number[], phase: number, interpolation: number): number[] {
  return taps.filter((_, tap) => tap % interpolation === phase);
}

/**
 * One channel of input that reaches a filter's corners: noise, the two sequences that drive the
 * sum to its extremes, and an impulse.
 */
export function cornerSamples(
  filter: { taps: readonly number[]; input: IntFormat; interpolation: number },
  random: Random,
): bigint[] {
  const { taps, input, interpolation } = filter;
  const weight = (arm: number[]): number => arm.reduce((sum, tap) => sum + Math.abs(tap), 0);
  const arms = range(interpolation).map((phase) => armOf(taps, phase, interpolation));
  const heaviest = arms.reduce((a, b) => (weight(b) > weight(a) ? b : a));

  const extreme = (sign: number): bigint[] =>
    heaviest.toReversed().map((tap) => (sign * tap >= 0 ? maxOf(input) : minOf(input)));
  const noise = (count: number): bigint[] => range(count).map(() => random.value(input));
  const silence = heaviest.map(() => 0n);
  return [
    ...noise(heaviest.length + 16),
    ...extreme(1),
    ...extreme(-1),
    input.signed ? minOf(input) : maxOf(input),
    ...silence,
    ...noise(32),
  ];
}

/** A line for each sample time, with the channels side by side. */
export function sampleLines(blocks: readonly SampleBlock[]): string[] {
  return blocks.flatMap(({ channels, data }) =>
    range(data.length / channels).map((time) =>
      data.slice(time * channels, (time + 1) * channels).join(' '),
    ),
  );
}
