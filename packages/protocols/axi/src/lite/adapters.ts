import { bool, mux, reg, uint, type Bool, type Builder, type UInt } from '@ip/hdl';
import type { AxiLiteSlave } from './ports.js';

/** One read or write. All of it holds for as long as `valid` does. */
export interface AxiAccess {
  readonly valid: Bool;
  readonly isWrite: Bool;
  /** In bytes. */
  readonly address: UInt;
  readonly data: UInt;
  readonly strobes: UInt;
}

/** The end of an access. The data and the response count on the clock when `done` is high. */
export interface AxiOutcome {
  readonly done: Bool;
  readonly data: UInt;
  readonly response: UInt;
}

/**
 * Serves a port one access at a time, in four clocks and those that `carryOut` adds. Reads and
 * writes that both wait take turns. No output depends on an input within the clock.
 */
export function serveAxiLite(
  outer: Builder,
  name: string,
  { options, aw, w, b, ar, r }: AxiLiteSlave,
  carryOut: (access: AxiAccess) => AxiOutcome,
): void {
  const m = outer.scope(name);
  const state = m.fsm('state', ['idle', 'working', 'taking', 'replying']);
  const { isWrite, word, response } = m.regs({
    isWrite: reg(bool, { reset: false }),
    word: reg(uint(options.dataWidth)),
    response: reg(uint(2)),
  });

  // The master holds a command until it is taken, so taking it last saves registering it.
  const outcome = carryOut({
    valid: m.name('is_working', state.eq('working')),
    isWrite,
    address: m.name('address', mux(isWrite, aw.payload.addr, ar.payload.addr)),
    data: w.payload.data,
    strobes: w.payload.strb,
  });

  const { writeWaits } = m.named({ writeWaits: aw.valid.and(w.valid) });
  m.switch(state, {
    idle: () =>
      m.when(writeWaits.or(ar.valid), () => {
        isWrite.next(writeWaits.and(ar.valid.and(isWrite).not()));
        state.next('working');
      }),
    working: () =>
      m.when(outcome.done, () => {
        word.next(outcome.data);
        response.next(outcome.response);
        state.next('taking');
      }),
    taking: () => state.next('replying'),
    replying: () => m.when(b.fire.or(r.fire), () => state.next('idle')),
  });

  const { isTaking, isReplying } = m.named({
    isTaking: state.eq('taking'),
    isReplying: state.eq('replying'),
  });
  aw.ready.set(isTaking.and(isWrite));
  w.ready.set(isTaking.and(isWrite));
  ar.ready.set(isTaking.and(isWrite.not()));
  b.drive({ valid: isReplying.and(isWrite), payload: { resp: response } });
  r.drive({ valid: isReplying.and(isWrite.not()), payload: { data: word, resp: response } });
}
