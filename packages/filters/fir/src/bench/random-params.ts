import { ceilDiv, clog2, range, type Random } from '@ip/common';
import { isBandZero } from '@ip/filter';
import type { FirParams } from '../params.js';

type Shape = Pick<FirParams, 'symmetry' | 'band' | 'coefficientWidth'>;

function randomTaps(random: Random, count: number, shape: Shape): number[] {
  const { symmetry, band, coefficientWidth } = shape;
  const taps = range(count).map((tap) =>
    isBandZero(tap, count, band)
      ? 0
      : Number(random.value({ width: coefficientWidth, signed: true })),
  );
  if (symmetry === 'none') return taps;
  if (symmetry === 'symmetric') return taps.map((_, tap) => taps[Math.min(tap, count - 1 - tap)]!);

  // The mirror image of the most negative code would not fit.
  const halves = taps.map((value) => Math.max(value, 1 - 2 ** (coefficientWidth - 1)));
  const sideOf = (tap: number): number => Math.sign(count - 1 - 2 * tap);
  return halves.map((_, tap) => sideOf(tap) * halves[Math.min(tap, count - 1 - tap)]! + 0);
}

export function randomParams(random: Random): Partial<FirParams> {
  const sometimes = (chance: number, min: number, max: number, otherwise: number): number =>
    random.chance(chance) ? random.int(min, max) : otherwise;

  const shape: Shape = {
    symmetry: random.pick(['none', 'none', 'symmetric', 'antisymmetric']),
    band: sometimes(0.25, 2, 5, 1),
    coefficientWidth: random.pick([2, 5, 8, 12, 16, 18, 25, 32]),
  };
  const taps = random.int(1, random.pick([8, 24, 48])) | (shape.band > 1 ? 1 : 0);
  const inputWidth = random.pick([1, 4, 8, 12, 16, 24, 32]);
  const interpolation = sometimes(0.4, 2, 6, 1);
  const decimation = sometimes(0.4, 2, 6, 1);
  const samplesPerClock = sometimes(0.15, 2, 4, 1);
  const fullWidth = inputWidth + shape.coefficientWidth + clog2(ceilDiv(taps, interpolation));
  const outputLsbDrop = sometimes(0.5, 0, fullWidth - 1, 0);
  const coefficientAccess = random.chance(0.3)
    ? random.pick(['read', 'write', 'readWrite'])
    : 'none';

  return {
    ...shape,
    coefficients: range(sometimes(0.25, 2, 5, 1)).map(() => randomTaps(random, taps, shape)),
    coefficientScaling: 'none',
    inputWidth,
    inputSigned: random.chance(0.7),
    interpolation,
    decimation,
    decimationPhase: random.int(0, decimation - 1),
    channels: sometimes(0.5, 2, samplesPerClock > 1 ? 3 : 9, 1),
    samplesPerClock,
    clocksPerSample: samplesPerClock > 1 ? 1 : random.int(1, random.pick([1, 4, 12, 40])),
    outputLsbDrop,
    outputMsbDrop: sometimes(0.5, 0, Math.min(6, fullWidth - 1 - outputLsbDrop), 0),
    outputLsbRounding: random.pick(['truncate', 'round', 'halfUp', 'convergent']),
    outputMsbRounding: random.pick(['truncate', 'saturate']),
    backpressure: random.chance(0.5),
    resetClearsHistory: random.chance(0.75),
    coefficientAccess,
    baseAddress: coefficientAccess === 'none' ? 0 : sometimes(0.5, 1, 300, 0),
    delayRamThreshold: random.pick([0, 20, 20, 100_000]),
    dualPortRamThreshold: random.pick([0, 1280]),
    hardMultiplierThreshold: random.pick([-1, -1, 100, 300]),
    pipelineLevel: random.int(0, 3),
  };
}
