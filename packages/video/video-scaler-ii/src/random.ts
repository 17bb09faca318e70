import type { Random } from '@ip/common';
import { randomFilters, randomSizes } from '@ip/scaling';
import { smallestSide, type ScalerIIParams } from './params.js';

function randomTables(random: Random): Partial<ScalerIIParams> {
  const [runtimeCoefficients, shareCoefficients] = [random.chance(0.5), random.chance(0.3)];
  const filters = randomFilters(shareCoefficients, () => {
    const taps = random.int(4, 9);
    return {
      Taps: taps,
      Phases: random.pick([1, 16, random.int(2, 24)]),
      FractionBits: random.pick([7, random.int(2, 28)]),
      Filter: taps < 6 ? 'lanczos2' : random.pick(['lanczos2', 'lanczos3']),
      ...(runtimeCoefficients && { Banks: random.int(1, 3) }),
    };
  });
  const preservedFractionBits = random.pick([0, random.int(1, 10)]);
  return { ...filters, runtimeCoefficients, shareCoefficients, preservedFractionBits };
}

export function randomParams(random: Random): Partial<ScalerIIParams> {
  const chroma422 = random.chance(0.4);
  const planesInParallel = random.int(1, chroma422 ? 2 : 4);
  const planesInSequence = chroma422 ? 2 / planesInParallel : random.pick([1, random.int(1, 4)]);
  const algorithm = random.pick(['bilinear', 'polyphase', 'polyphase'] as const);
  return {
    ...randomSizes(random, smallestSide, chroma422 ? 2 : 1),
    bitsPerSample: random.pick([8, 10, random.int(4, 20)]),
    planesInParallel,
    planesInSequence,
    chroma422,
    algorithm,
    ...random.pick<Partial<ScalerIIParams>>([{}, { phaseDivisor: 'max' }, { alignment: 'center' }]),
    ...(algorithm === 'polyphase'
      ? randomTables(random)
      : randomFilters(false, () => ({ FractionBits: random.pick([7, random.int(1, 32)]) }))),
    runtimeControl: random.chance(0.5),
    alwaysDownscale: random.chance(0.3),
    noBlanking: random.chance(0.4),
    extraPipelining: random.chance(0.5),
  };
}
