import { checkAvalonSt, orNoise, type AvalonReceiver } from '@ip/avalon';
import type { Harness } from '@ip/bench';
import { range } from '@ip/common';
import type { Wrapper } from '@ip/core';
import { allOf, bool, mux, pack, reg, uint, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, Outside, UInt } from '@ip/hdl';
import { accessType, hasWaited, packPins, pinOf, pinsType } from '@ip/raster';
import { hasSeenSample, playAccess, sampled, videoHarness } from '@ip/raster';
import { packetTypes, symbolColumns } from '@ip/video';
import { kindBits } from './codec.js';
import { pause, syncLag } from './events.js';
import type { ClockedInputConfig } from './params.js';
import type { InputPorts } from './ports.js';

type Dut = Outside<InputPorts>;
type Row = Readonly<Record<string, UInt>>;

/** Long enough for the reset to have crossed. */
const wakeClocks = 32;

/** Holds the video for a fixed time, in which an access is made or the stream is stopped. */
function pauseFor(
  h: Harness,
  vid: Builder,
  dut: Dut,
  { isDue, row }: { isDue: Bool; row: Row },
): Record<'ends' | 'isStopped', Bool> {
  const { m } = h;
  const { clocks, asked } = vid.regs({
    clocks: reg(uintUpTo(pause.clocks), { reset: 0 }),
    asked: reg(bool, { reset: false }),
  });
  const { answered, isStopped } = m.regs({
    answered: reg(bool, { reset: false }),
    isStopped: reg(bool, { reset: false }),
  });
  const isAsked = sampled(m, 'is_asked', asked).xor(answered);
  const word = sampled(m, 'access', row.word!);
  const setsReady = isAsked.and(sampled(m, 'is_for_ready', row.kind!.bit(kindBits.ready)));
  const hasAccessed = dut.av && playAccess(h, dut.av, isAsked.and(setsReady.not()), word);
  m.when(setsReady, () => isStopped.next(word.bit(0).not()));
  m.when(setsReady.or(hasAccessed ?? false), () => answered.next(answered.not()));

  const isLate = clocks.eq(pause.clocks - 1);
  const ends = isLate.and(sampled(vid, 'is_answered', answered).eq(asked));
  vid.when(isDue.and(isLate.not()), () => clocks.next(clocks.addWrap(1)));
  vid.when(ends, () => clocks.next(0));
  vid.when(clocks.eq(pause.before), () => asked.next(asked.not()));
  return { ends, isStopped };
}

/** Returns whether a clock of video is played, the video is paused, and the stream is stopped. */
function drive(
  h: Harness,
  dut: Dut,
  config: ClockedInputConfig,
): Record<'plays' | 'pauses' | 'isStopped', Bool> {
  const vid = videoHarness(h, config);
  const { m } = vid;
  const names = symbolColumns(config.format);
  const columns: Record<string, UInt['type']> = {
    ...{ kind: uint(4), pins: pinsType, word: accessType },
    ...Object.fromEntries(names.map((name) => [name, uint(config.bitsPerSample)])),
  };
  const rows = vid.feed('video', columns);
  const row = rows.payload as unknown as Row;
  const isDue = rows.valid.and(hasWaited(m, 'waking', wakeClocks, bool.of(true)));
  const isPause = row.kind!.bit(kindBits.access).or(row.kind!.bit(kindBits.ready));
  const { plays, pauses } = m.named({
    plays: isDue.and(isPause.not()),
    pauses: isDue.and(isPause),
  });
  const { ends, isStopped } = pauseFor(h, m, dut, { isDue: pauses, row });
  rows.ready.set(plays.or(ends));
  vid.busy(rows.valid);

  const held = (name: string, reset: number): UInt => {
    const last = m.reg(`last_${name}`, row[name]!.type, { reset });
    m.when(plays, () => last.next(row[name]!));
    return mux(plays, row[name]!, last);
  };
  const [kind, pins] = [held('kind', 1 << kindBits.lost), held('pins', 0)];
  const isValid = plays.and(pinOf(pins, 'datavalid'));
  dut.vid_data.set(orNoise(vid, 'vid_data', isValid, pack(names.map((name) => row[name]!))));
  dut.vid_datavalid.set(isValid);
  dut.vid_locked.set(isDue.and(kind.bit(kindBits.lost).not()));
  dut.vid_h_sync?.set(pinOf(pins, 'hSync'));
  dut.vid_v_sync?.set(pinOf(pins, 'vSync'));
  dut.vid_f?.set(pinOf(pins, 'f'));
  dut.vid_hd_sdn?.set(kind.bit(kindBits.sequential).not());
  dut.vid_std?.set(held('word', 0).truncate(config.stdWidth));

  const isMarked = plays.and(hasSeenSample(m, config.wiring, mux(plays, pins, 0), row[names[0]!]!));
  h.mark('input', sampled(h.m, 'is_marked', isMarked));
  return { plays, pauses, isStopped };
}

/** Stalls at random, but since the FIFO was last empty never for so long that it could overflow. */
function take(
  h: Harness,
  port: AvalonReceiver<UInt>,
  config: ClockedInputConfig,
  { isCalm, isStopped }: Record<'isCalm' | 'isStopped', Bool>,
): void {
  const { m } = h;
  const { bits } = config.format;
  const most = Math.min(Math.floor(config.fifoBeats / 4), 24);
  const stalled = m.reg('stalled', uintUpTo(most), { reset: 0 });
  const stalls = allOf([h.stall('is_stall'), stalled.ne(most), isCalm.not()]);
  m.when(port.accepts.and(port.valid.not()), () => stalled.next(0)).elseWhen(stalls, () =>
    stalled.next(stalled.addWrap(1)),
  );
  port.ready.set(stalls.or(isStopped).not());
  checkAvalonSt(m, 'is', port);

  const { data, sop, eop } = port.beat;
  const symbols = symbolColumns(config.format).map(
    (name, lane) => [name, data.shr(bits * lane).truncate(bits)] as const,
  );
  h.capture('stream', port.fire, { marks: pack([sop, eop]), ...Object.fromEntries(symbols) });

  const isInVideo = m.reg('is_in_video', bool, { reset: false });
  m.when(port.fire.and(sop), () => isInVideo.next(data.truncate(4).eq(packetTypes.video)));
  h.mark('output', sampled(m, 'sample_leaves', allOf([port.fire, isInVideo, sop.not()])));
}

function watchSync(vid: Harness, dut: Dut, plays: Bool): void {
  const { m } = vid;
  const played = m.reg('played', uint(32), { reset: 0 });
  m.when(plays, () => played.next(played.addWrap(1)));
  const late = range(syncLag).reduce<UInt>(
    (count, age) => sampled(m, `played${age}`, count),
    played,
  );
  const pins = packPins({ sof: dut.sof, sofLocked: dut.sof_locked, divided: dut.refclk_div });
  const changes = pins.ne(sampled(m, 'sync_pins', pins));
  vid.capture('sync', changes, { clock: late.addWrap(syncLag), pins });
}

export function connect(h: Harness, dut: Dut, config: ClockedInputConfig, wrapper?: Wrapper): void {
  const { plays, pauses, isStopped } = drive(h, dut, config);
  if (wrapper !== undefined) {
    h.m.assert(isStopped.not(), "setReady: the model does not count a bus wrapper's buffer");
  }
  if (dut.is) take(h, dut.is, config, { isCalm: sampled(h.m, 'is_paused', pauses), isStopped });
  else h.mark('output', sampled(h.m, 'sof_seen', dut.sof!));
  if (dut.sof) watchSync(videoHarness(h, config), dut, plays);
}
