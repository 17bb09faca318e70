import { delayLine } from '@ip/blocks';
import { mux, pack, type Builder } from '@ip/hdl';
import { negated, type Units } from '@ip/matrix';
import type { InvConfig } from '../params.js';
import type { Control } from './control.js';
import type { Parts } from './dot.js';
import { fromReal, split } from './elements.js';
import type { Reads, Results } from './memory.js';
import { rootSection } from './root.js';

/** What each phase makes of its sums: a column of L, of X, or of the inverse. */
export function resultsOf(
  m: Builder,
  config: InvConfig,
  { multiplier }: Units,
  { control, reads, sums }: { control: Control; reads: Reads; sums: Parts },
): Results {
  const { phase, pivot, copies } = control;
  const row = m.reg('row', pivot.type);
  const factored = rootSection(m.scope('factor'), config, control, sums);

  const diagonal = m.reg('diagonal', sums.parts[0]!.type);
  m.when(reads.isDiagonal, () => diagonal.next(split(config, reads.element)[0]!));
  const scaled = sums.parts.map((a, part) =>
    multiplier.instance(m, `scaled${part}`, { a, b: negated(diagonal) }),
  );
  const inverted = mux(row.eq(pivot), fromReal(config, diagonal), pack(scaled));
  const isInverted = delayLine(m, 'is_inverted', sums.valid.and(phase.isInverting), {
    depth: multiplier.latency,
    start: 'reset',
  });

  const valid = factored.valid.or(isInverted).or(sums.valid.and(phase.isMultiplying));
  m.when(valid, () => row.next(row.addWrap(1)));
  m.when(copies, () => row.next(pivot));
  const later = mux(phase.isInverting, inverted, pack(sums.parts));
  return { valid, row, data: mux(phase.isFactoring, pack(factored.parts), later) };
}
