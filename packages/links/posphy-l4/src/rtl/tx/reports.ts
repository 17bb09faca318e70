// What the status frames say of the ports, filtered for the scheduler and the user.
import { dualClockFifo, simpleRam, streamOf } from '@ip/blocks';
import { clog2 } from '@ip/common';
import { bool, mux, reg, struct, uint } from '@ip/hdl';
import type { Bool, Builder, Struct, UInt } from '@ip/hdl';
import type { Config } from '../../config.js';
import { statusWords } from '../shared/calendar.js';
import type { Framed } from './framer.js';

export interface Reports {
  readonly valid: Bool;
  readonly report: Struct<{ port: UInt; status: UInt }>;
}

/** Holds a frame's last calendar back, and gives it out if the frame is clean. */
function afterCleanFrames(m: Builder, slots: number, frame: Framed, fresh: Reports): Reports {
  const width = clog2(slots + 1);
  const { written, approved, read } = m.regs({
    written: reg(uint(width), { reset: 0 }),
    approved: reg(uint(width), { reset: 0 }),
    read: reg(uint(width), { reset: 0 }),
  });
  const writes = fresh.valid.and(frame.isLastRound);
  m.when(frame.isFraming, () => written.next(approved));
  m.when(writes, () => written.next(written.addWrap(1)));
  m.when(frame.isClean, () => approved.next(written));

  const reads = m.name('reads', read.ne(approved));
  m.when(reads, () => read.next(read.addWrap(1)));
  const report = simpleRam(m, 'ram', {
    depth: 2 ** width,
    write: { address: written, data: fresh.report, enable: writes },
    read: { address: read, enable: reads },
  });
  return { valid: m.delay('valid', reads, { reset: false }), report };
}

export function filterReports(m: Builder, c: Config, frame: Framed, isOptimistic: Bool): Reports {
  const port = frame.port.truncate(c.asymmetricPorts ? 8 : c.portBits);
  const report = struct({ port: port.type, status: uint(2) }).of({ port, status: frame.word });
  const fresh = { valid: frame.isSlot.and(frame.word.ne(statusWords.framing)), report };
  if (isOptimistic.constant === 1n) return fresh;

  const slots = c.asymmetricPorts ? c.maxCalendarLength : c.numPorts;
  const checked = afterCleanFrames(m.scope('held'), slots, frame, fresh);
  return {
    valid: mux(isOptimistic, fresh.valid, checked.valid),
    report: mux(isOptimistic, fresh.report, checked.report),
  };
}

/** To a clock that is at least as fast, so that the FIFO cannot fill. */
export function crossReports(from: Builder, to: Builder, name: string, given: Reports): Reports {
  const sent = streamOf(from, `${name}_sent`, { valid: given.valid, payload: given.report });
  const { output } = dualClockFifo(from, name, sent, { depth: 16, to: to.domain });
  output.ready.set(true);
  return { valid: output.valid, report: output.payload };
}

/** A register: some port was satisfied, and no whole calendar has said otherwise since. */
export function isAnySatisfied(m: Builder, frame: Framed, isOptimistic: Bool): Bool {
  const { inThisRound, isBlocked } = m.regs({
    inThisRound: reg(bool, { reset: false }),
    isBlocked: reg(bool, { reset: false }),
  });
  const startsRound = m.delay('starts_round', frame.isSlot.not().or(frame.endsRound), {
    reset: true,
  });
  // An illegal word says nothing, and so releases nothing.
  const isSatisfied = frame.word.msb.and(frame.word.bit(0).not().or(isBlocked));
  const soFar = isSatisfied.or(inThisRound.and(startsRound.not()));
  m.when(frame.isSlot, () => inThisRound.next(soFar));

  m.when(isOptimistic.and(frame.isSlot).and(soFar.or(frame.endsRound)), () =>
    isBlocked.next(soFar),
  );
  m.when(isOptimistic.not().and(frame.isClean), () => isBlocked.next(inThisRound));
  return isBlocked;
}
