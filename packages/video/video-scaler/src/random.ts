import type { Random } from '@ip/common';
import { randomFilters, randomSizes } from '@ip/scaling';
import { randomPlaneParams, sizeLimits } from '@ip/video';
import type { ScalerParams } from './params.js';

function randomTables(random: Random, isBicubic: boolean): Partial<ScalerParams> {
  const [runtimeCoefficients, shareCoefficients] = [random.chance(0.5), random.chance(0.3)];
  const filters = randomFilters(shareCoefficients, () => {
    const taps = isBicubic ? 4 : random.int(3, 7);
    return {
      Taps: taps,
      Phases: 2 ** random.int(1, 5),
      IntegerBits: random.int(1, 2),
      FractionBits: random.pick([7, random.int(3, 15)]),
      Symmetric: taps % 2 === 0 && random.chance(0.5),
      ...(!isBicubic && { Filter: `lanczos${random.int(1, taps >> 1)}` }),
      ...(runtimeCoefficients && { Banks: random.int(1, 3) }),
    };
  });
  const intermediateBits = random.pick([undefined, random.int(3, 32)]);
  return { ...filters, runtimeCoefficients, shareCoefficients, intermediateBits };
}

export function randomParams(random: Random): Partial<ScalerParams> {
  const algorithm = random.pick([
    'nearest',
    'bilinear',
    'bicubic',
    'polyphase',
    'polyphase',
  ] as const);
  const runtimeControl = random.chance(0.5);
  const common = {
    ...randomSizes(random, sizeLimits.min),
    ...randomPlaneParams(random),
    algorithm,
    runtimeControl,
  };
  if (algorithm === 'nearest') return common;
  const placing = random.pick<Partial<ScalerParams>>([
    {},
    { phaseDivisor: 'output' },
    { alignment: 'center' },
  ]);
  const filters =
    algorithm === 'bilinear'
      ? { horizontalFractionBits: random.int(0, 9), verticalFractionBits: random.int(3, 9) }
      : randomTables(random, algorithm === 'bicubic');
  return { ...common, ...placing, ...filters, noBlanking: random.chance(0.4) };
}
