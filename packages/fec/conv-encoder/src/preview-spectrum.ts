import { range } from '@ip/common';
import { countOnes, freeDistance, outputTable, stateCount, wordOf, type Code } from '@ip/trellis';

/** The paths that leave the all-zero one and first rejoin it at one distance. */
export interface SpectrumLine {
  readonly distance: number;
  /** Summed over the steps of a puncturing period at which they may leave. */
  readonly paths: number;
  /** The ones in the inputs of all those paths. */
  readonly bitErrors: number;
}

interface Tally {
  paths: number;
  bitErrors: number;
}

interface Bundle extends Tally {
  readonly column: number;
  readonly state: number;
  readonly distance: number;
}

/** The first `terms` distances from the free one up. The code must not be catastrophic. */
export function distanceSpectrum(code: Code, terms: number): SpectrumLine[] {
  const [states, words, inverted] = [stateCount(code), outputTable(code), wordOf(code.invert)];
  const least = freeDistance(code);
  const end = least + terms;
  const lines = range(terms).map((term) => ({ distance: least + term, paths: 0, bitErrors: 0 }));

  let open = code.keep.map((_, column): Bundle => {
    return { column, state: 0, distance: 0, paths: 1, bitErrors: 0 };
  });
  while (open.length > 0) {
    const next = new Map<number, Bundle>();
    const tallyAt = (column: number, state: number, distance: number): Tally => {
      if (state === 0) return lines[distance - least]!;
      const key = (column * states + state) * end + distance;
      if (!next.has(key)) next.set(key, { column, state, distance, paths: 0, bitErrors: 0 });
      return next.get(key)!;
    };
    for (const { column, state, distance, paths, bitErrors } of open) {
      for (const bit of state === 0 ? [1] : [0, 1]) {
        const register = bit * states + state;
        const reached = distance + countOnes((words[register]! ^ inverted) & code.keep[column]!);
        if (reached >= end) continue;
        const tally = tallyAt((column + 1) % code.keep.length, register >> 1, reached);
        tally.paths += paths;
        tally.bitErrors += bitErrors + bit * paths;
      }
    }
    open = [...next.values()];
  }
  return lines.filter(({ paths }) => paths > 0);
}
