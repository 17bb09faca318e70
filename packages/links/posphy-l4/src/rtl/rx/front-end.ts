// All that runs on the line's clock: lock, the rules of the bus, and the way into the buffers.
import { synchronize } from '@ip/blocks';
import { allOf, anyOf, bool, type Bool, type Builder, type UInt } from '@ip/hdl';
import type { Config } from '../../config.js';
import { alignLanes, retrainTimer } from './aligner.js';
import { alignmentBuffer, type AlignmentBuffer } from './alignment-buffer.js';
import { findBursts } from './bursts.js';
import { classify } from './classify.js';
import { delayRow, wordsOf, type BusWord } from './line.js';
import type { RxIo, RxSetting } from './ports.js';
import { outOfService } from './service.js';
import { checkTraining } from './training.js';

function aligned(
  m: Builder,
  io: RxIo,
  c: Config,
  isInSync: Bool,
): { row: BusWord[]; isAligned: Bool } {
  const row = delayRow(m, 'input', wordsOf(io.rctl, io.rdat));
  if (!c.dpa) return { row, isAligned: bool.of(true) };

  const laneLocks = synchronize(m, 'lane_locks', io.rd_lvds_locked, { reset: 0 });
  const retrains = m.wire('retrains', bool);
  const aligner = alignLanes(m.scope('aligner'), row, {
    lanesLocked: m.delay('lanes_locked', laneLocks.all(), { reset: false }),
    unlock: io.ctl_rd_dpa_force_unlock.or(retrains),
    keepsLock: c.ignoreDpaLockAfterTraining,
  });
  retrains.set(
    c.retrainClocks > 0 &&
      retrainTimer(m.scope('retrain'), aligner.isLocked, isInSync, c.retrainClocks),
  );
  io.stat_rd_dpa_lvds_locked.set(laneLocks);
  io.stat_rd_dpa_locked.set(aligner.isLocked);
  io.err_rd_dpa.set(aligner.failed);
  return { row: aligner.row, isAligned: aligner.isLocked };
}

export function frontEnd(
  { line: m, system }: { line: Builder; system: Builder },
  io: RxIo,
  c: Config,
  { settings, isReady }: { settings: Record<RxSetting, UInt>; isReady: Bool },
): AlignmentBuffer & { isInSync: Bool } {
  const isInSync = m.reg('in_sync', bool, { reset: false });
  const { row, isAligned } = aligned(m, io, c, isInSync);
  const words = classify(m, row);
  const training = checkTraining(m.scope('training'), words);

  // The row that ends the first pattern may already hold payload.
  const wasLocked = m.reg('was_locked', bool, { reset: false });
  const isLocked = m.name('is_locked', isAligned.and(wasLocked.or(training.hasPattern)));
  wasLocked.next(isLocked);

  const accepts = m.wire('accepts', bool);
  const bursts = findBursts(m.scope('burst'), c, words, {
    accepts,
    followsTraining: training.follows,
  });
  const buffer = alignmentBuffer(m.scope('abuf'), system.scope('abuf'), bursts, {
    flush: io.ctl_rd_abuf_flush,
    isLocked: isAligned.and(wasLocked),
  });
  accepts.set(buffer.accepts.and(isLocked));

  const { flags } = bursts;
  const pulses = {
    err_rd_dip4: anyOf(words.map((word) => word.isBad)),
    err_rd_pr: flags.pr,
    err_rd_tp: training.hasError,
    err_rd_sob: flags.sob,
    err_rd_sop8: flags.sop8,
    err_rd_eightn: flags.eightn,
    err_rd_eop_abort: flags.abort,
    err_rd_pad_byte_non_zero: flags.pad,
    stat_rd_rsv_cw: anyOf(words.map((word) => word.isReserved)),
    stat_rd_tp_flag: training.hasCorrectPattern,
  };
  for (const [name, pulse] of Object.entries(pulses)) {
    io[name as keyof typeof pulses].set(
      m.delay(`${name}_pulse`, pulse.and(isLocked), { reset: false }),
    );
  }

  const isOut = outOfService(m.scope('service'), words, isLocked, {
    good: settings.ctl_rd_dip4_good_threshold,
    bad: settings.ctl_rd_dip4_bad_threshold,
  });
  // The alignment buffer clears itself after reset, and only that first time is it waited for.
  const hasAccepted = m.reg('has_accepted', bool, { reset: false });
  hasAccepted.next(hasAccepted.or(buffer.accepts));
  isInSync.next(allOf([isLocked, isOut.not(), isReady, hasAccepted]));

  io.stat_rd_dip4_oos.set(isOut);
  io.stat_rd_rdat_sync.set(isInSync);
  io.err_rd_abuf_oflw.set(buffer.hasOverflowed);
  return { ...buffer, isInSync };
}
