import { simpleRam, type Stream } from '@ip/blocks';
import { range } from '@ip/common';
import { allOf, bool, mux, reg, typeOf, vec, type Bool, type Builder } from '@ip/hdl';
import type { SampleBeat } from '@ip/video';
import type { Pixel } from './numbers.js';
import type { Scan } from './scan.js';

/** A field as it is fed to the arithmetic. */
export interface FieldSource {
  /** Whole rows, with `isLast` on the last beat. */
  readonly samples: Stream<SampleBeat>;
  /** While it is low, nothing is taken and the field is all zeros. It holds through a frame. */
  readonly isPresent?: Bool;
}

export interface ColumnOptions {
  readonly scan: Scan;
  /** Rows kept in RAM, and the beats in the longest. */
  readonly lines: number;
  readonly depth: number;
  /** The field moves on during this row. */
  readonly advances: Bool;
  readonly clear: Bool;
  readonly step: Bool;
}

export interface Column {
  /** The field does not hold up this step. */
  readonly isReady: Bool;
  readonly takesLast: Bool;
  /** One step later: a pixel of the newest row, and of those above. Edge rows are repeated. */
  readonly rows: readonly Pixel[];
}

/** Reads a field as columns. While it does not move on, `rows[1]` is the row loaded last. */
export function columnOf(m: Builder, source: FieldSource, options: ColumnOptions): Column {
  const { scan, lines, depth, advances, clear, step } = options;
  const { samples, isPresent = bool.of(true) } = source;
  const stages = m.in(m.domain.withEnable(step));
  const { isSpent, isFresh } = m.regs({ isSpent: reg(bool), isFresh: reg(bool) });
  const takes = m.name('takes', allOf([advances, isPresent, isSpent.not()]));
  const takesLast = takes.and(samples.payload.isLast);
  samples.ready.set(step.and(takes));
  isSpent.next(clear.not().and(isSpent.or(step.and(takesLast))));
  isFresh.next(clear.or(isFresh.and(allOf([step, advances, scan.endsRow]).not())));

  const { symbols } = samples.payload;
  const type = typeOf(symbols);
  const arrived = stages.delay('arrived', mux(isPresent, symbols, type.zero));
  const isReady = samples.valid.or(takes.not());
  if (lines === 0) return { isReady, takesLast, rows: [arrived] };

  const [wasSpent, wasFresh] = [
    stages.delay('was_spent', isSpent),
    stages.delay('was_fresh', isFresh),
  ];
  const linesType = vec(type, lines);
  const kept = m.wire('kept', linesType);
  const newest = m.name('newest', mux(wasSpent, kept.at(0), arrived));
  const rows = [newest, ...range(lines).map((line) => mux(wasFresh, arrived, kept.at(line)))];
  const write = {
    address: stages.delay('address', scan.address),
    data: linesType.of(rows.slice(0, -1)),
    enable: stages.delay('writes', advances, { reset: false }),
  };
  // A row of one beat is read on the step that writes it.
  const read = { address: scan.address };
  kept.set(simpleRam(stages, 'lines', { depth, write, read, duringWrite: 'new' }));
  return { isReady, takesLast, rows };
}
