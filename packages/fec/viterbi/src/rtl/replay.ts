// Tail-biting: keeps a block, then plays it from V steps before its start to V after its end,
// going round as often as that takes.
import { fifo, simpleRam, streamOf, type Stream } from '@ip/blocks';
import { clog2 } from '@ip/common';
import { bool, mux, reg, sint, typeOf, uint, uintUpTo, type Bool, type Builder } from '@ip/hdl';
import type { Plan } from './plan.js';
import { sample, type Flow, type Step } from './step.js';

/** Steps that may wait while a block plays: enough for a word a clock on credit. */
export const waitingPlaces = 12;

export interface Replay {
  /** One clock after a permit, if there is a step to play. */
  readonly steps: Flow<Step>;
  /** One of the waiting places has become free. */
  readonly isFreed: Bool;
}

function waitingRoom(m: Builder, arrivals: Flow<Step>): Stream<Step> {
  const offered = streamOf(m, 'arrivals', arrivals);
  m.assert(offered.ready.or(offered.valid.not()), 'a step was lost');
  return fifo(m, 'waiting', offered, { depth: waitingPlaces, style: 'block' }).output;
}

export function replay(m: Builder, plan: Plan, arrivals: Flow<Step>, permit: Bool): Replay {
  const waiting = waitingRoom(m, arrivals);
  const { tag: arriving, received } = waiting.payload;
  const longest = Math.max(plan.maxBlock, plan.traceback);

  const phase = m.fsm('phase', ['empty', 'filling', 'rewinding', 'before', 'block', 'after']);
  const { length, lastPosition, position, left, isFirst } = m.regs({
    length: reg(uintUpTo(plan.maxBlock), { reset: 0 }),
    lastPosition: reg(uint(clog2(plan.maxBlock))),
    position: reg(sint(uintUpTo(longest).width + 1)),
    left: reg(uintUpTo(longest)),
    isFirst: reg(bool),
  });
  const tag = sample(m, 'tag', phase.eq('empty'), arriving);
  const address = position.bits.truncate(lastPosition);

  // A packet that begins inside this one ends it, and waits.
  const isCutShort = phase.eq('filling').and(waiting.valid).and(arriving.first);
  waiting.ready.set(phase.eq('empty').or(phase.eq('filling').and(arriving.first.not())));
  m.when(waiting.fire, () => {
    length.next(length.addWrap(1));
    lastPosition.next(length.truncate(lastPosition));
    phase.next(mux(arriving.last, 'rewinding', phase.type.of('filling')));
  });
  m.when(isCutShort, () => phase.next('rewinding'));
  m.when(phase.eq('empty'), () => position.next(arriving.depth.neg().extend(position)));

  m.when(phase.eq('rewinding'), () => {
    left.next(tag.depth.extend(left));
    isFirst.next(true);
    m.when(position.lt(0), () =>
      position.next(position.addWrap(length.toSigned().extend(position))),
    ).otherwise(() => phase.next('before'));
  });

  const isPlaying = phase.eq('before').or(phase.eq('block')).or(phase.eq('after'));
  const { plays, endsPhase } = m.named({ plays: permit.and(isPlaying), endsPhase: left.eq(1) });
  m.when(plays, () => {
    position.next(mux(address.eq(lastPosition), 0, position.addWrap(1)));
    left.next(left.subWrap(1));
    isFirst.next(false);
  });
  m.when(plays.and(endsPhase), () => {
    left.next(mux(phase.eq('before'), length.extend(left), tag.depth.extend(left)));
    m.switch(phase, {
      before: () => phase.next('block'),
      block: () => phase.next('after'),
      after: () => {
        phase.next('empty');
        length.next(0);
      },
    });
  });

  const played = tag.with({
    first: isFirst,
    restarts: isFirst,
    last: phase.eq('after').and(endsPhase),
    isStored: phase.ne('before'),
  });
  const payload = typeOf(waiting.payload).of({
    tag: m.delay('played', played),
    received: simpleRam(m, 'block', {
      depth: plan.maxBlock,
      write: { address: length.truncate(address), data: received, enable: waiting.fire },
      read: { address, enable: plays },
      style: 'block',
    }),
    start: { state: 0, metric: 0 },
  });
  return {
    steps: { valid: m.delay('played_valid', plays, { reset: false }), payload },
    isFreed: waiting.fire,
  };
}
