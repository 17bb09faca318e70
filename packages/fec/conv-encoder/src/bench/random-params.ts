import { range, Refusal, type Random } from '@ip/common';
import { resolveCode, type CodeSet } from '@ip/trellis';
import type { EncoderParams } from '../params.js';

function anyCodeSet(random: Random): CodeSet {
  const constraintLength = random.int(3, 9);
  const mode = random.chance(0.2) ? 'tcm' : 'viterbi';
  const outputs = range(mode === 'tcm' ? 2 : random.pick([2, 2, 3, 4, 5, 6, 7]));
  const columns = range(random.int(1, 7)).map(() => random.int(1, 2 ** outputs.length - 1));
  const rows = outputs.map((output) => columns.map((column) => (column >> output) & 1).join(''));
  return {
    constraintLength,
    mode,
    polynomials: outputs.map(() => random.int(1, 2 ** constraintLength - 1).toString(8)),
    invert: outputs.map(() => random.chance(0.3)),
    puncture: mode === 'viterbi' && random.chance(0.6) ? rows : 'none',
  };
}

/** Draws again until the code is not catastrophic. */
function legalCodeSet(random: Random): CodeSet {
  for (;;) {
    const set = anyCodeSet(random);
    try {
      resolveCode(set);
      return set;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
  }
}

export function randomParams(random: Random): Partial<EncoderParams> {
  const termination = random.pick(['terminated', 'truncated', 'tailBiting']);
  const codeSets = range(random.pick([1, 1, 2, 3, 5, 8])).map(() => legalCodeSet(random));
  return {
    codeSets,
    termination,
    ...(termination === 'tailBiting' ? { maxBlock: random.pick([9, 16, 41, 64, 100]) } : {}),
    outputMode: random.pick(['word', 'serial']),
  };
}
