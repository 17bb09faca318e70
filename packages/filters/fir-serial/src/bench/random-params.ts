import { clog2, minOf, range, type IntFormat, type Random } from '@ip/common';
import type { SerialFirParams } from '../params.js';

type Symmetry = SerialFirParams['symmetry'];

function randomTaps(
  random: Random,
  count: number,
  format: IntFormat,
  symmetry: Symmetry,
): number[] {
  const taps = range(count).map(() => Number(random.value(format)));
  if (symmetry === 'none') return taps;
  const mirrored = taps.map((_, tap) => taps[Math.min(tap, count - 1 - tap)]!);
  if (symmetry === 'even') return mirrored;

  // The mirror image of the most negative code would not fit.
  const least = Number(minOf(format)) + 1;
  return mirrored.map((value, tap) => Math.sign(count - 1 - 2 * tap) * Math.max(value, least) + 0);
}

export function randomParams(random: Random): Partial<SerialFirParams> {
  const filterType = random.pick(['singleCycle', 'multiCycle', 'decimation', 'interpolation']);
  const ratioFor = (type: typeof filterType): number | undefined =>
    type === filterType ? random.int(2, random.pick([4, 4, 9])) : undefined;
  const complex = random.chance(0.4);
  const signed = complex || random.chance(0.65);
  const mayFold = signed && (filterType === 'singleCycle' || filterType === 'multiCycle');
  const symmetry = mayFold ? random.pick(['even', 'odd', 'none']) : 'none';
  const dataWidth = random.pick(complex ? [4, 5, 8, 16] : [4, 5, 8, 12, 16, 25, 32]);
  const taps = random.int(4, random.pick([8, 8, 20]));

  const [re, im] = range(2).map(() =>
    randomTaps(random, taps, { width: dataWidth, signed }, symmetry),
  );
  const coefficients = complex ? re!.map((part, tap) => [part, im![tap]!]) : re;
  const loadable = random.chance(0.6);
  const fullWidth = 2 * dataWidth + clog2(taps);
  return {
    filterType,
    cycles: ratioFor('multiCycle'),
    decimation: ratioFor('decimation'),
    interpolation: ratioFor('interpolation'),
    dataWidth,
    signed,
    complex,
    complexIo: complex ? random.pick(['parallel', 'serial']) : 'parallel',
    taps,
    coefficients: loadable && random.chance(0.5) ? undefined : coefficients,
    loadable,
    symmetry,
    outputWidth: random.chance(0.6) ? random.int(4, fullWidth + 4) : undefined,
    rounding: random.pick(['nearest', 'nearest', 'truncate']),
  };
}
