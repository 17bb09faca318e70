import { avalonBeat, send } from '@ip/avalon';
import { fifo, streamOf } from '@ip/blocks';
import { bool, mux, uint, type Bool, type Builder, type UInt } from '@ip/hdl';
import type { FirConfig } from '../config.js';
import { coefficientBus } from './coefficient-bus.js';
import { tapsAreInRam } from './coefficients.js';
import { datapath } from './datapath.js';
import { intake } from './intake.js';
import { checkSize, outputFifo, planOf } from './plan.js';
import { sourceOptions, type FirInside } from './ports.js';
import { sequencer } from './sequencer.js';

/** Holds faults until the next output beat shows them. Two kinds together read as "other". */
function pendingError(m: Builder, fault: UInt, isShown: Bool): UInt {
  const pending = m.reg('pendingError', uint(2), { reset: 0 });
  pending.next(mux(isShown, 0, pending).or(fault));
  return mux(isShown, pending, 0);
}

export function rtl(outer: Builder, io: FirInside, config: FirConfig): void {
  const plan = planOf(config);
  checkSize(plan);

  // Backpressure freezes the whole filter, so its timing inside is the same with or without.
  const hasRoom = outer.wire('hasRoom', bool);
  const m = config.backpressure ? outer.in(outer.domain.withEnable(hasRoom)) : outer;

  const arrivals = intake(m.scope('sink'), io.ast_sink, config);
  const jobs = sequencer(m.scope('job'), plan, arrivals);
  const bus =
    config.bus && coefficientBus(m.in('bus').scope('bus'), io, config, tapsAreInRam(plan));
  const results = datapath(m, plan, { intake: arrivals, sequencer: jobs, bus });

  const { valid, slot } = jobs.issues[plan.stages.result]!;
  const beat = avalonBeat(sourceOptions(config)).of({
    data: results,
    sop: slot.eq(0),
    eop: slot.eq(config.source.perWire - 1),
    channel: slot,
    error: pendingError(m, arrivals.fault, valid),
    empty: 0,
  });

  if (!config.backpressure) {
    hasRoom.set(true);
    io.ast_source.drive({ valid, beat });
    return;
  }
  const beats = streamOf(outer, 'results', { valid, payload: beat });
  send(outer, 'source', io.ast_source, fifo(outer, 'queue', beats, outputFifo).output);
  hasRoom.set(beats.ready);
  const isOutOfReset = outer.delay('isOutOfReset', bool.of(true), { reset: false });
  io.ast_sink.ready.set(isOutOfReset.and(hasRoom).and(arrivals.isDue));
}
