import { range } from '@ip/common';
import { concat, mux, uint, type Builder, type UInt } from '@ip/hdl';
import { beats, holdMetric, type Contest } from './metrics.js';
import type { Candidate } from './step.js';

/**
 * The first of the largest of 2^n metrics, and its position, n clocks later. Round r settles bit r
 * of the position, under `contestOf(r)`.
 */
export function findBest(
  m: Builder,
  metrics: readonly UInt[],
  contestOf: (round: number) => Contest,
): Candidate {
  let field: Candidate[] = metrics.map((metric) => ({ metric, state: uint(0).zero }));
  for (let round = 0; field.length > 1; round++) {
    const entrants = field;
    const contest = contestOf(round);
    field = range(entrants.length / 2).map((pair) => {
      const match = m.scope(`round${round}_${pair}`);
      const [holder, challenger] = [entrants[2 * pair]!, entrants[2 * pair + 1]!];
      const wins = match.name('wins', beats(challenger.metric, holder.metric, contest));
      // The last winner goes on to be a challenger, or an output.
      const position = entrants.length === 2 ? 1 : pair;
      return {
        metric: holdMetric(match, 'metric', position, mux(wins, challenger.metric, holder.metric)),
        state: match.delay('state', concat(wins, mux(wins, challenger.state, holder.state))),
      };
    });
  }
  return field[0]!;
}
