// Turns traced bits back into order of time, and sends them.
import { counter, simpleRam } from '@ip/blocks';
import { bool, mux, reg, struct, uint } from '@ip/hdl';
import type { Bool, Builder, Struct, UInt } from '@ip/hdl';
import { newestBit } from './code-sets.js';
import type { Plan } from './plan.js';
import { sample } from './step.js';
import type { Trace } from './tracer.js';

/** A decoded bit on the clock before it is on the ports. */
export interface Leaving {
  readonly valid: Bool;
  readonly bit: Bool;
  readonly sop: Bool;
  readonly eop: Bool;
  /** For the estimator of a tail-biting block: the state that the block ends in. */
  readonly endState: UInt;
}

export interface Output {
  readonly leaving: Leaving;
  /** A step is read, which frees its place in the ring. What is read stays until the next. */
  readonly fetch: { readonly enable: Bool; readonly address: UInt };
}

/** Clocks from a traceback's last visit to the first of its bits on the ports. */
export const outputLatency = 4;

type Entry = Struct<{ bit: Bool; eop: Bool; dropped: UInt; endState: UInt }>;

/** A traced step as it waits to leave. */
export function entryType({ isTailBiting, hasEstimator, stateBits }: Plan): Entry['type'] {
  const endState = uint(isTailBiting && hasEstimator ? stateBits : 0);
  return struct({ bit: bool, eop: bool, dropped: uint(isTailBiting ? 1 : 0), endState });
}

function entryOf(m: Builder, plan: Plan, { payload: visit, state }: Trace): Entry {
  const type = entryType(plan);
  const endState = state.truncate(type.fields.endState);
  const heldEndState = sample(m, 'end_state', visit.isTop, endState);
  return type.of({
    bit: newestBit(plan, visit.job.code, state),
    eop: visit.job.isFinal.and(visit.isTop),
    dropped: visit.isKept.not().bits.truncate(type.fields.dropped),
    endState: mux(visit.isTop, endState, heldEndState),
  });
}

export function output(m: Builder, plan: Plan, trace: Trace, isReady: Bool): Output {
  const { valid, payload: visit } = trace;
  const { hasBits, newest, isShowing, isBetweenPackets } = m.regs({
    hasBits: reg(bool, { reset: false }),
    newest: reg(visit.job.address.type),
    isShowing: reg(bool, { reset: false }),
    isBetweenPackets: reg(bool, { reset: true }),
  });
  const advances = m.name('advances', isShowing.not().or(isReady));
  const fetches = m.name('fetches', hasBits.and(advances));
  const address = counter(m, 'address', { modulus: plan.ring, enable: fetches }).value;
  m.when(advances, () => isShowing.next(hasBits));
  m.when(fetches.and(address.eq(newest)), () => hasBits.next(false));

  // What a sliding traceback skips is traced again later. What a tail-biting one skips is not, so
  // it is read like the rest, to free its places, and dropped.
  const top = sample(m, 'top', plan.isTailBiting ? visit.isFirst : visit.isTop, visit.job.address);
  m.when(m.delay('is_traced', valid.and(visit.isLast), { reset: false }), () => {
    hasBits.next(true);
    newest.next(top);
  });

  const entry = simpleRam(m, 'bits', {
    depth: plan.ring,
    write: { address: visit.job.address, data: entryOf(m, plan, trace), enable: valid },
    read: { address, enable: fetches, used: fetches },
    style: 'block',
  });
  const leaves = m.name('leaves', isShowing.and(isReady).and(entry.dropped.any().not()));
  m.when(leaves, () => isBetweenPackets.next(entry.eop));

  const { bit, eop, endState } = entry;
  return {
    leaving: { valid: leaves, bit, sop: isBetweenPackets, eop, endState },
    fetch: { enable: fetches, address },
  };
}
