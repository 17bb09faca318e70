import { orNoise } from '@ip/avalon';
import type { Harness } from '@ip/bench';
import type { Wrapper } from '@ip/core';
import { allOf, anyOf, bool, mux, pack, reg, uint, uintUpTo } from '@ip/hdl';
import type { Bool, Outside, UInt } from '@ip/hdl';
import { accessType, hasSeenSample, hasWaited, isWrite, packPins, playAccess } from '@ip/raster';
import { sampled, videoHarness } from '@ip/raster';
import { beatColumns, markBits, packetTypes, symbolColumns } from '@ip/video';
import { steps } from './codec.js';
import { referenceClocks } from './events.js';
import type { ClockedOutputConfig } from './params.js';
import type { OutputPorts } from './ports.js';

type Dut = Outside<OutputPorts>;
type Row = Readonly<Record<string, UInt>>;

/** How many times as fast as `vid_clk` the bench runs `is_clk`. */
export const clockRatio = 2;

/** The beats of samples on which timing is measured. No header holds these up. */
export const marked = { first: 4, end: 8 } as const;

/** Clocks of `is_clk`: for the reset to cross, for news to, and to be sure that the raster rests. */
const waits = { wake: 64, read: 48, stopped: 128 } as const;

/** The idle clocks that the stream may have after the core has held it up. */
const idleCredit = 8;

/** Captures the pins while the raster runs, and counts the lines that it begins. */
function watch(
  h: Harness,
  dut: Dut,
  config: ClockedOutputConfig,
  isWatching: Bool,
): { isRunning: Bool; begun: UInt } {
  const vid = videoHarness(h, config);
  const { m } = vid;
  const { bits } = config.wiring;
  const isRunning = m.name(
    'is_running',
    anyOf([dut.vid_datavalid, dut.vid_h, dut.vid_v].filter((pin) => !!pin)),
  );
  const isSav = m.reg('is_sav', bool, { reset: false });
  m.when(dut.vid_trs ?? bool.of(false), () => isSav.next(isSav.not()));
  const begins =
    dut.vid_trs?.and(isSav.not()) ?? dut.vid_h!.and(sampled(m, 'was_h', dut.vid_h!).not());
  const begun = m.reg('lines_begun', uint(32), { reset: 0 });
  m.when(begins, () => begun.next(begun.addWrap(1)));

  const pins = packPins({
    ...{ datavalid: dut.vid_datavalid, hSync: dut.vid_h_sync, vSync: dut.vid_v_sync },
    ...{ f: dut.vid_f, h: dut.vid_h, v: dut.vid_v, trs: dut.vid_trs },
    ...{ sof: dut.vid_sof, sofLocked: dut.vid_sof_locked, divided: dut.vcoclk_div },
    modeChanged: dut.vid_mode_change && sampled(m, 'mode_changed', dut.vid_mode_change),
  });
  const symbols = symbolColumns(config.format).map(
    (name, lane) => [name, dut.vid_data.shr(bits * lane).truncate(bits)] as const,
  );
  const isOfNote = isRunning.or(sampled(m, 'was_running', isRunning));
  vid.capture('video', isOfNote.and(sampled(m, 'is_watching', isWatching)), {
    edges: pack([begins, isRunning.not()]),
    pins,
    ...Object.fromEntries(symbols),
    ...(dut.vid_ln && { number: dut.vid_ln }),
    ...(dut.vid_std && { standard: dut.vid_std }),
  });
  h.mark(
    'output',
    sampled(h.m, 'has_sample', hasSeenSample(m, config.wiring, pins, symbols[0]![1])),
  );
  return { isRunning, begun };
}

/** Idles at random within video packets, but never for so long that the FIFO could run dry. */
function sendBeat(
  h: Harness,
  dut: Dut,
  config: ClockedOutputConfig,
  row: Row,
  isDue: Bool,
  isWrapped: boolean,
): Bool {
  const { m } = h;
  const port = dut.is;
  const [sop, eop] = [row.marks!.bit(markBits.sop), row.marks!.bit(markBits.eop)];
  const data = pack(symbolColumns(config.format).map((name) => row[name]!));
  const { credit, isInVideo, samples, phase } = m.regs({
    credit: reg(uintUpTo(idleCredit), { reset: 0 }),
    isInVideo: reg(bool, { reset: false }),
    samples: reg(uintUpTo(marked.end), { reset: 0 }),
    phase: reg(bool, { reset: false }),
  });
  const idles = allOf([h.stall('is_idle'), isInVideo, credit.ne(0)]);
  m.when(port.accepts.not(), () => credit.next(idleCredit)).elseWhen(idles, () =>
    credit.next(credit.subWrap(1)),
  );
  // Packets reach the core at one phase of `vid_clk`, so that the latency is one number.
  phase.next(phase.not());
  const isInPhase = sop.not().or(phase.eq(isWrapped));

  const valid = m.name('sends', allOf([isDue, idles.not(), isInPhase, port.accepts]));
  const beat = port.beat.type.of({ data, sop, eop, channel: 0, error: 0, empty: 0 });
  port.drive({ valid, beat: orNoise(h, 'is', valid, beat) });
  const isVideo = mux(sop, data.truncate(4).eq(packetTypes.video), isInVideo);
  m.when(valid, () => isInVideo.next(isVideo.and(eop.not())));
  const counts = allOf([valid, isVideo, sop.not(), samples.ne(marked.end)]);
  m.when(counts, () => samples.next(samples.addWrap(1)));
  h.mark('input', counts.and(samples.ge(marked.first)));
  return valid;
}

function playReference(
  vid: Harness,
  dut: Dut,
  isRunning: Bool,
  given: Record<'period' | 'offset', UInt>,
): void {
  const { m } = vid;
  const [period, offset] = [
    sampled(m, 'sof_period', given.period),
    sampled(m, 'sof_offset', given.offset),
  ];
  const phase = m.reg('sof_phase', period.type, { reset: 0 });
  const next = phase.addWrap(1);
  m.when(isRunning.and(period.ne(0)), () => phase.next(mux(next.eq(period), 0, next)));
  dut.sof!.set(period.ne(0).and(phase.subWrap(offset).lt(referenceClocks)));
  dut.sof_locked!.set(period.ne(0));
}

export function connect(
  h: Harness,
  dut: Dut,
  config: ClockedOutputConfig,
  wrapper?: Wrapper,
): void {
  const { m } = h;
  const rows = h.feed('stream', {
    step: uint(3),
    value: accessType,
    ...beatColumns(config.format),
  });
  const row = rows.payload as unknown as Row;
  const value = row.value!;
  const isAwake = hasWaited(m, 'waking', waits.wake, bool.of(true));
  const is = (step: keyof typeof steps): Bool =>
    allOf([isAwake, rows.valid, row.step!.eq(steps[step])]);
  const { isRunning, begun } = watch(h, dut, config, rows.valid);
  const sends = sendBeat(h, dut, config, row, is('beat'), wrapper !== undefined);

  const { asked, period, offset } = m.regs({
    asked: reg(uint(32), { reset: 0 }),
    period: reg(accessType, { reset: 0 }),
    offset: reg(accessType, { reset: 0 }),
  });
  const stays = rows.ready.not();
  const [seen, goal] = [sampled(m, 'lines_seen', begun), asked.addWrap(value.extend(32))];
  const isStopped = sampled(m, 'seen_running', isRunning).not();
  const givesUp = hasWaited(m, 'stopped', waits.stopped, allOf([is('lines'), isStopped, stays]));
  const hasRun = is('lines').and(seen.gt(goal).or(givesUp));
  m.when(hasRun, () => asked.next(mux(givesUp, seen, goal)));
  m.when(is('period'), () => period.next(value));
  m.when(is('offset'), () => offset.next(value));
  if (dut.sof) playReference(videoHarness(h, config), dut, isRunning, { period, offset });

  // Only reads in a row need not wait for what came before them to cross.
  const wasRead = m.reg('was_read', bool, { reset: false });
  m.when(rows.fire, () => wasRead.next(is('access').and(isWrite(value).not())));
  const hasSettled = hasWaited(m, 'settling', waits.read, is('access').and(stays));
  const mayAccess = is('access').and(anyOf([isWrite(value), wasRead, hasSettled]));
  const hasAccessed = dut.av ? playAccess(h, dut.av, mayAccess, value) : bool.of(false);
  rows.ready.set(anyOf([sends, hasRun, hasAccessed, is('period'), is('offset')]));
  h.busy(anyOf([is('lines'), isAwake.not()]));
}
