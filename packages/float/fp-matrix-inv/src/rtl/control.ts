import { counter, delayLine } from '@ip/blocks';
import { bool, enumOf, mux, reg, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, UInt } from '@ip/hdl';
import type { InvConfig } from '../params.js';
import { layoutOf, READ_CLOCKS } from './schedule.js';

export interface Control {
  readonly phase: Readonly<Record<'isFactoring' | 'isInverting' | 'isMultiplying', Bool>>;
  readonly pivot: UInt;
  /** Of the element that is loaded or unloaded, or of the words that are read. */
  readonly row: UInt;
  readonly column: UInt;
  readonly word: UInt;
  readonly loads: Bool;
  /** A word of the pivot's row is read. */
  readonly copies: Bool;
  /** A word of a row is read for its dot product. */
  readonly sweeps: Bool;
  readonly unloads: Bool;
  readonly busy: Bool;
  readonly done: Bool;
}

/** `drained` is high as the last result of a pivot is written. */
export function control(m: Builder, config: InvConfig, load: Bool, drained: Bool): Control {
  const last = config.dimension - 1;
  const index = uintUpTo(last);
  const state = m.fsm('state', ['load', 'copy', 'sweep', 'drain', 'unload', 'gap', 'finish']);
  const { phase, pivot, row, busy, done } = m.regs({
    phase: reg(enumOf('factor', 'invert', 'multiply'), { reset: 'factor' }),
    pivot: reg(index, { reset: 0 }),
    row: reg(index, { reset: 0 }),
    busy: reg(bool, { reset: false }),
    done: reg(bool, { reset: false }),
  });
  const { loads, copies, sweeps, unloads, isLastRow } = m.named({
    loads: state.eq('load').and(load),
    copies: state.eq('copy'),
    sweeps: state.eq('sweep'),
    unloads: state.eq('unload'),
    isLastRow: row.eq(last),
  });
  const column = counter(m, 'column', { modulus: last + 1, enable: loads.or(unloads) });
  const word = counter(m, 'word', { modulus: layoutOf(config).words, enable: copies.or(sweeps) });
  const ends = delayLine(m, 'ends', unloads.and(column.isLast).and(isLastRow), {
    depth: READ_CLOCKS,
    start: 'reset',
  });

  const nextRow = (): void => row.next(mux(isLastRow, 0, row.addWrap(1)));
  const startPivot = (next: UInt): void => {
    pivot.next(next);
    row.next(next);
  };
  const nextPivot = (): void =>
    m.switch(phase, {
      factor: () =>
        m
          .when(pivot.eq(last), () => phase.next('invert'))
          .otherwise(() => startPivot(pivot.addWrap(1))),
      invert: () =>
        m
          .when(pivot.eq(0), () => phase.next('multiply'))
          .otherwise(() => startPivot(pivot.subWrap(1))),
      multiply: () =>
        m
          .when(pivot.eq(last), () => {
            phase.next('factor');
            startPivot(index.zero);
            state.next('unload');
          })
          .otherwise(() => startPivot(pivot.addWrap(1))),
    });

  m.when(loads.or(ends), () => {
    busy.next(loads);
    done.next(ends);
  });
  m.switch(state, {
    load: () =>
      m.when(load.and(column.isLast), () => {
        nextRow();
        m.when(isLastRow, () => state.next('copy'));
      }),
    copy: () => m.when(word.isLast, () => state.next('sweep')),
    sweep: () =>
      m.when(word.isLast, () => {
        nextRow();
        m.when(isLastRow, () => state.next('drain'));
      }),
    drain: () =>
      m.when(drained, () => {
        state.next('copy');
        row.next(pivot);
        nextPivot();
      }),
    unload: () =>
      m.when(column.isLast, () => {
        nextRow();
        m.when(isLastRow, () => state.next('finish')).otherwise(() => state.next('gap'));
      }),
    gap: () => state.next('unload'),
    finish: () => m.when(ends, () => state.next('load')),
  });

  return {
    phase: m.named({
      isFactoring: phase.eq('factor'),
      isInverting: phase.eq('invert'),
      isMultiplying: phase.eq('multiply'),
    }),
    ...{ pivot, row, column: column.value, word: word.value },
    ...{ loads, copies, sweeps, unloads, busy, done },
  };
}
