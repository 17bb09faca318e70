import { minOf, range, type IntFormat, type Random } from '@ip/common';
import { validClocks, type FirDaConfig } from '../config.js';
import { filterTypes, kinds } from '../filter-types.js';
import type { FirDaParams } from '../params.js';
import { isStructuralZero } from '../taps.js';

type Shape = Pick<FirDaConfig, 'filterType' | 'symmetry' | 'taps'>;

export function randomTaps(random: Random, shape: Shape, format: IntFormat): number[] {
  const { symmetry, taps } = shape;
  // The mirror image of the most negative code would not fit.
  const least = Number(minOf(format)) + (symmetry === 'antisymmetric' ? 1 : 0);
  const values = range(taps).map(() => Math.max(least, Number(random.value(format))));
  return values.map((value, tap) => {
    const mirror = taps - 1 - tap;
    if (isStructuralZero(shape, tap)) return 0;
    if (symmetry === 'none' || tap <= mirror) return value;
    return symmetry === 'symmetric' ? values[mirror]! : 0 - values[mirror]!;
  });
}

export function randomParams(random: Random): Partial<FirDaParams> {
  const filterType = random.pick(filterTypes);
  const { rate, alternating } = kinds[filterType];
  const symmetry = alternating ?? random.pick(['none', 'none', 'symmetric', 'antisymmetric']);
  const taps = alternating === undefined ? random.int(2, 24) : 4 * random.int(0, 5) + 3;
  const width = (): number => random.pick([1, 2, 32, ...range(7).map(() => random.int(3, 18))]);
  const coefficient = {
    width: width(),
    signed: symmetry === 'antisymmetric' || random.chance(0.7),
  };
  const inputWidth = width();
  const channels = rate === undefined && random.chance(0.4) ? random.int(2, 8) : 1;
  const reloadable = random.chance(0.4);

  return {
    filterType,
    coefficients: randomTaps(random, { filterType, symmetry, taps }, coefficient),
    coefficientWidth: coefficient.width,
    coefficientSigned: coefficient.signed,
    symmetry,
    inputWidth,
    inputSigned: random.chance(0.7),
    channels,
    rateChange: rate !== undefined && alternating === undefined ? random.int(1, 8) : undefined,
    zeroPacking: filterType === 'interpolated' ? random.int(2, 8) : 1,
    clocksPerSample: random.chance(0.3)
      ? 'serial'
      : random.pick(validClocks({ inputWidth, symmetry })),
    registerOutput: random.chance(0.6),
    optimizeCoefficients: !reloadable && random.chance(0.5),
    reloadable,
    hasReset: random.chance(0.6),
    hasChannelSelect: channels > 1 && random.chance(0.8),
    delayRamThreshold: random.pick([0, 256, 100_000]),
  };
}
