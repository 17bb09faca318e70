// Networks of compare-exchanges. A window's columns are sorted once each, as they arrive, and the
// median is then picked from sorted columns, with only the exchanges that can reach it.
import { range } from '@ip/common';

/** Leaves the lesser of two values on the wire `low`, and the greater on `high`. */
export interface Exchange {
  readonly low: number;
  readonly high: number;
  /** Whether anything reads that result. */
  readonly needsLow: boolean;
  readonly needsHigh: boolean;
}

export interface Network {
  /** The exchanges of a layer share no wire. */
  readonly layers: readonly (readonly Exchange[])[];
  /** The wires that hold the results. */
  readonly outputs: readonly number[];
}

/** Wires, in rising order of their values. */
type Run = readonly number[];

class Draft {
  private readonly pairs: [number, number][] = [];

  exchange(low: number, high: number): [number, number] {
    this.pairs.push([low, high]);
    return [low, high];
  }

  /** Batcher's odd-even merge, for runs of any lengths. */
  merge(a: Run, b: Run): Run {
    if (a.length === 0 || b.length === 0) return [...a, ...b];
    if (a.length === 1 && b.length === 1) return this.exchange(a[0]!, b[0]!);
    const everyOther = (run: Run, from: number): Run => run.filter((_, at) => at % 2 === from);
    const [first, ...even] = this.merge(everyOther(a, 0), everyOther(b, 0));
    const odd = this.merge(everyOther(a, 1), everyOther(b, 1));
    const paired = Math.min(even.length, odd.length);
    const middle = range(paired).flatMap((at) => this.exchange(odd[at]!, even[at]!));
    return [first!, ...middle, ...even.slice(paired), ...odd.slice(paired)];
  }

  mergeAll(runs: readonly Run[]): Run {
    if (runs.length === 1) return runs[0]!;
    const half = (runs.length + 1) >> 1;
    return this.merge(this.mergeAll(runs.slice(0, half)), this.mergeAll(runs.slice(half)));
  }

  sort(wires: readonly number[]): Run {
    return this.mergeAll(wires.map((wire) => [wire]));
  }

  least(wires: readonly number[]): number {
    if (wires.length === 1) return wires[0]!;
    const half = wires.length >> 1;
    return this.exchange(this.least(wires.slice(0, half)), this.least(wires.slice(half)))[0];
  }

  /** Drops what cannot reach the outputs, and does the rest as early as it can. */
  finish(outputs: readonly number[]): Network {
    const needed = new Set(outputs);
    const kept: Exchange[] = [];
    for (const [low, high] of [...this.pairs].reverse()) {
      const [needsLow, needsHigh] = [needed.has(low), needed.has(high)];
      if (!needsLow && !needsHigh) continue;
      kept.unshift({ low, high, needsLow, needsHigh });
      needed.add(low).add(high);
    }
    const layers: Exchange[][] = [];
    const readyAt = new Map<number, number>();
    for (const exchange of kept) {
      const layer = Math.max(readyAt.get(exchange.low) ?? 0, readyAt.get(exchange.high) ?? 0);
      (layers[layer] ??= []).push(exchange);
      readyAt.set(exchange.low, layer + 1).set(exchange.high, layer + 1);
    }
    return { layers, outputs };
  }
}

/** Sorts one column. */
export function columnNetwork(size: number): Network {
  const draft = new Draft();
  return draft.finish(draft.sort(range(size)));
}

/** The median of the greatest low, the middle middle and the least high. True of 3 x 3 alone. */
function medianOfNine(draft: Draft, columns: readonly Run[]): number {
  const rows = range(3).map((rank) => columns.map((column) => column[rank]!));
  const [lows, middles, highs] = rows as [number[], number[], number[]];
  const greatestLow = lows.reduce((most, wire) => draft.exchange(most, wire)[1]);
  return draft.sort([greatestLow, draft.least(highs), draft.sort(middles)[1]!])[1]!;
}

/**
 * Merges the columns into two runs. Any way of taking just over half the samples from the bottoms
 * of the two has a greatest, and the median is the least of those.
 */
function medianOfRuns(draft: Draft, columns: readonly Run[]): number {
  const half = (columns.length + 1) >> 1;
  const [long, short] = [
    draft.mergeAll(columns.slice(0, half)),
    draft.mergeAll(columns.slice(half)),
  ];
  const rank = (long.length + short.length) >> 1;
  const tops = short.map((wire, at) => draft.exchange(wire, long[rank - 1 - at]!)[1]);
  return draft.least([long[rank]!, ...tops]);
}

/** The median of sorted columns. Wire `column * size + rank` holds each sample. */
export function medianNetwork(size: number): Network {
  const draft = new Draft();
  const columns = range(size).map((column) => range(size).map((rank) => column * size + rank));
  return draft.finish([(size === 3 ? medianOfNine : medianOfRuns)(draft, columns)]);
}
