import { checkAvalonSt, orNoise, type AvalonReceiver } from '@ip/avalon';
import type { Harness, Rows } from '@ip/bench';
import { range } from '@ip/common';
import type { Codec } from '@ip/core';
import { allOf, bool, mux, pack, reg, uint, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, Outside, UInt } from '@ip/hdl';
import { accessType, accessWord, hasWaited, packPins, pin, pinOf, pinsType } from '@ip/raster';
import { hasSeenSample, playAccess, repliesOf, sampled, videoHarness } from '@ip/raster';
import { PacketGatherer, packetTypes, symbolColumns, videoLines } from '@ip/video';
import { inputChecker, pause, syncLag, type InputEvent, type InputResult } from './events.js';
import type { ClockedInputConfig } from './params.js';
import type { InputPorts } from './ports.js';

type Dut = Outside<InputPorts>;

/** The bits of a row's `kind`. `word` holds the access, or else `vid_std`. */
const kindBits = { lost: 0, sequential: 1, access: 2 } as const;

/** Long enough for the reset to have crossed. */
const wakeClocks = 32;

/** Holds the video for a fixed time, in which the access is made. High when that is over. */
function pauseForAccess(h: Harness, vid: Builder, dut: Dut, isDue: Bool, word: UInt): Bool {
  const { clocks, asked } = vid.regs({
    clocks: reg(uintUpTo(pause.clocks), { reset: 0 }),
    asked: reg(bool, { reset: false }),
  });
  const answered = h.m.reg('answered', bool, { reset: false });
  const isAsked = sampled(h.m, 'is_asked', asked).xor(answered);
  const isOver = playAccess(h, dut.av!, isAsked, sampled(h.m, 'access', word));
  h.m.when(isOver, () => answered.next(answered.not()));

  const isLate = clocks.eq(pause.clocks - 1);
  const ends = isLate.and(sampled(vid, 'is_answered', answered).eq(asked));
  vid.when(isDue.and(isLate.not()), () => clocks.next(clocks.addWrap(1)));
  vid.when(ends, () => clocks.next(0));
  vid.when(clocks.eq(pause.before), () => asked.next(asked.not()));
  return ends;
}

/** Returns whether a clock of video is played, and whether the video is paused. */
function drive(h: Harness, dut: Dut, config: ClockedInputConfig): Record<'plays' | 'pauses', Bool> {
  const vid = videoHarness(h, config);
  const { m } = vid;
  const names = symbolColumns(config.format);
  const columns: Record<string, UInt['type']> = {
    ...{ kind: uint(3), pins: pinsType, word: accessType },
    ...Object.fromEntries(names.map((name) => [name, uint(config.bitsPerSample)])),
  };
  const rows = vid.feed('video', columns);
  const row = rows.payload as unknown as Record<string, UInt>;
  const isDue = rows.valid.and(hasWaited(m, 'waking', wakeClocks, bool.of(true)));
  const isAccess = row.kind!.bit(kindBits.access);
  const { plays, pauses } = m.named({
    plays: isDue.and(isAccess.not()),
    pauses: isDue.and(isAccess),
  });
  rows.ready.set(plays.or(dut.av ? pauseForAccess(h, m, dut, pauses, row.word!) : false));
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
  return { plays, pauses };
}

/** Stalls at random, but since the FIFO was last empty never for so long that it could overflow. */
function take(
  h: Harness,
  port: AvalonReceiver<UInt>,
  config: ClockedInputConfig,
  isCalm: Bool,
): void {
  const { m } = h;
  const { bits } = config.format;
  const most = Math.min(Math.floor(config.fifoBeats / 4), 24);
  const stalled = m.reg('stalled', uintUpTo(most), { reset: 0 });
  const stalls = allOf([h.stall('is_stall'), stalled.ne(most), isCalm.not()]);
  m.when(port.accepts.and(port.valid.not()), () => stalled.next(0)).elseWhen(stalls, () =>
    stalled.next(stalled.addWrap(1)),
  );
  port.ready.set(stalls.not());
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

export function connect(h: Harness, dut: Dut, config: ClockedInputConfig): void {
  const { plays, pauses } = drive(h, dut, config);
  if (dut.is) take(h, dut.is, config, sampled(h.m, 'is_paused', pauses));
  else h.mark('output', sampled(h.m, 'sof_seen', dut.sof!));
  if (dut.sof) watchSync(videoHarness(h, config), dut, plays);
}

function rowsOf(config: ClockedInputConfig, events: readonly InputEvent[]): Rows {
  const lengthOf = (event: InputEvent): number => (event.kind === 'line' ? event.pins.length : 1);
  const length = events.reduce((sum, event) => sum + lengthOf(event), 0);
  const column = (): Int32Array => new Int32Array(length);
  const [kind, pins, word] = [column(), column(), column()];
  const symbols = symbolColumns(config.format).map((name) => [name, column()] as const);
  let start = 0;
  for (const event of events) {
    const end = start + lengthOf(event);
    if (event.kind === 'line') {
      const { isLost = false, isSequential = false, standard = 0 } = event;
      const flags =
        (Number(isLost) << kindBits.lost) | (Number(isSequential) << kindBits.sequential);
      kind.fill(flags, start, end);
      word.fill(standard & 0xffff, start, end);
      pins.set(
        event.pins.map((levels) => levels & (2 * pin.trs - 1)),
        start,
      );
      symbols.forEach(([, values], lane) => values.set(event.lanes[lane]!, start));
    } else [kind[start], word[start]] = [1 << kindBits.access, accessWord(event)];
    start = end;
  }
  return { kind, pins, word, ...Object.fromEntries(symbols) };
}

export function codec(config: ClockedInputConfig): Codec<readonly InputEvent[], InputResult[]> {
  const check = inputChecker(config);
  const gatherer = new PacketGatherer({ name: 'is', format: config.format });
  return {
    encode(events) {
      events.forEach(check);
      return { video: rowsOf(config, events) };
    },
    decode(captured) {
      const { clock = [], pins = [] } = captured.sync ?? {};
      const changes = range(clock.length).map(
        (row) => ({ kind: 'sync', clock: Number(clock[row]), pins: Number(pins[row]) }) as const,
      );
      const packets = gatherer.add(captured.stream).map((packet) => ({ ...packet, port: 0 }));
      return [...packets, ...repliesOf(captured), ...changes];
    },
    finish: () => gatherer.finish(),
  };
}

export function lines(output: readonly InputResult[][], { links }: ClockedInputConfig): string[] {
  const results = output.flat();
  const changes = results.filter((result) => result.kind === 'sync');
  const levels = (pins: number): string =>
    [pin.sof, pin.sofLocked, pin.divided].map((bit) => Number((pins & bit) !== 0)).join(' ');
  return [
    ...videoLines(
      links,
      results.filter((result) => result.kind !== 'sync'),
    ),
    ...changes.map(({ clock, pins }) => `sof, sof_locked, refclk_div at ${clock}: ${levels(pins)}`),
  ];
}
