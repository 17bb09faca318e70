import { range, Refusal, type Random } from '@ip/common';
import { resolveCodes, type CodeSet } from '@ip/trellis';
import { params, type ViterbiParams } from '../params.js';

type Params = Partial<ViterbiParams>;

function isLegal(set: CodeSet): boolean {
  const defaults = Object.fromEntries(
    Object.entries(params).map(([name, param]) => [name, param.default]),
  );
  try {
    resolveCodes({ ...(defaults as ViterbiParams), codeSets: [set] });
    return true;
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}

function randomCodeSet(random: Random, constraintLength: number, maxOutputs: number): CodeSet {
  for (;;) {
    const isTcm = random.chance(0.15);
    const lanes = range(isTcm ? 2 : random.pick([2, random.int(2, maxOutputs)]));
    const isPunctured = !isTcm && random.chance(0.25);
    const row = (): string =>
      range(3)
        .map(() => Number(random.chance(0.7)))
        .join('');
    const set: CodeSet = {
      constraintLength,
      polynomials: lanes.map(() => random.int(1, 2 ** constraintLength - 1).toString(8)),
      invert: lanes.map(() => random.chance(0.2)),
      mode: isTcm ? 'tcm' : 'viterbi',
      ...(isPunctured && { puncture: lanes.map(row) }),
    };
    if (isLegal(set)) return set;
  }
}

function randomSchedule(random: Random, kind: string): Params {
  // The largest give a survivor memory whose size is no power of two.
  const traceback = random.chance(0.15) ? random.int(96, 130) : random.int(8, 30);
  const maxBlock = random.pick([16, 64, random.int(20, 90), random.int(20, 90), 520]);
  if (kind === 'block') return { optimization: kind, maxBlock };
  if (kind === 'continuous') return { optimization: kind, traceback };
  if (kind === 'none' && random.chance(0.35)) return { bestStateFinder: false, traceback };
  const termination = random.pick(['terminated', 'truncated', 'tailBiting']);
  return { traceback, termination, ...(termination === 'tailBiting' && { maxBlock }) };
}

export function randomParams(random: Random): Params {
  const kind = random.pick(['hybrid', 'hybrid', 'none', 'none', 'block', 'continuous']);
  const isHybrid = kind === 'hybrid';
  const longest = random.int(3, isHybrid ? 7 : 5);
  const codeSets = range(random.pick([1, 1, 2, 3])).map((index) => {
    const length = index === 0 || kind === 'continuous' ? longest : random.int(3, longest);
    return randomCodeSet(random, length, isHybrid ? 7 : 4);
  });
  const canEstimate = codeSets.some(({ mode }) => mode !== 'tcm');
  const estimator = {
    berEstimator: true,
    nodeSync: random.chance(0.5),
    errorCountBits: random.pick([4, 16, 32]),
  };
  const acsUnits = 2 ** random.int(0, Math.max(0, longest - 5));

  return {
    codeSets,
    ...(isHybrid && { architecture: 'hybrid', acsUnits }),
    ...randomSchedule(random, kind),
    ...(canEstimate && random.chance(0.6) && estimator),
    softBits: random.pick([1, 3, random.int(1, 16)]),
    packedPorts: random.chance(0.3),
    blocks: 2,
  };
}
