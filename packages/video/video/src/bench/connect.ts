import { checkAvalonMm, checkAvalonSt, orNoise, receive } from '@ip/avalon';
import type { AvalonBeat, AvalonMaster, AvalonReceiver, AvalonSender } from '@ip/avalon';
import type { Harness } from '@ip/bench';
import { allOf, anyOf, bool, mux, pack, reg, uint, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, Outside, PortSpecs, UInt } from '@ip/hdl';
import { packetTypes } from '../events.js';
import { needsTakes, type Links, type StreamLink } from '../links.js';
import { connectMemory } from '../memory/bench.js';
import { digested, noiseRun } from './compact-rtl.js';
import { beatColumns, markBits, stepColumns, steps, symbolColumns } from './rows.js';

export interface BenchOptions {
  /** The most clocks for which the core may work without moving a beat. */
  readonly quietClocks: number;
  /** The beats of samples, on the first input and output, that measuring leaves out. */
  readonly marksFrom: { readonly input: number; readonly output: number };
  /** How many input beats are measured, for a core whose rate varies through a frame. */
  readonly markedBeats?: number;
  /** Latency ends with the output's first beat of any kind, for which a paced core needs no take. */
  readonly marksHeader?: boolean;
  /** That of masters with a clock of their own, where the core's is 10. By default 10. */
  readonly memoryPeriod?: number;
}

/** After so many clocks with no beat, idles and stalls cease, so that silence is the core's own. */
const calmAfter = 12;

/** What calming down and a bus wrapper's buffers add to a core's quiet clocks. */
export const quietMargin = calmAfter + 16;

type Step = Readonly<Record<keyof typeof stepColumns, UInt>>;

interface Moving {
  readonly fire: Bool;
  readonly beat: AvalonBeat<UInt>;
}

function drive(
  h: Harness,
  { name, format }: StreamLink,
  port: AvalonSender<UInt>,
  { isCalm, releases }: { isCalm: Bool; releases: UInt },
): Bool {
  const rows = h.feed(name, beatColumns(format));
  const mark = (which: keyof typeof markBits): Bool => rows.payload.marks!.bit(markBits[which]);
  const pauses = h.m.reg(`${name}_pauses`, releases.type, { reset: 0 });
  const resumes = allOf([rows.valid, mark('pause'), pauses.ne(releases)]);
  h.m.when(resumes, () => pauses.next(pauses.addWrap(1)));

  const isOffered = isCalm.or(h.stall(`${name}_idle`).not());
  const valid = allOf([rows.valid, mark('pause').not(), isOffered, port.accepts]);
  const noise = noiseRun(h.m.scope(`${name}_run`), format, {
    clear: valid.and(mark('sop')),
    step: valid.and(mark('noise')),
  });
  const given = pack(symbolColumns(format).map((column) => rows.payload[column]!));
  const data = mux(mark('noise'), noise.data, given);
  const beat = { data, sop: mark('sop'), eop: mark('eop'), channel: 0, error: 0, empty: 0 };
  port.drive({ valid, beat: orNoise(h, name, valid, port.beat.type.of(beat)) });
  rows.ready.set(valid.and(noise.isLast.or(mark('noise').not())).or(resumes));
  return valid.or(resumes);
}

/** A source never ends by itself, so its beats are taken only while `isTaking`. */
function accept(
  h: Harness,
  name: string,
  port: AvalonReceiver<UInt>,
  { isWilling, isTaking }: { isWilling: Bool; isTaking: Bool | undefined },
): Moving {
  checkAvalonSt(h.m, name, port);
  if (isTaking === undefined) {
    port.ready.set(isWilling);
    return port;
  }
  const beats = receive(h.m, `${name}_taken`, port);
  beats.ready.set(isWilling.and(isTaking));
  return { fire: beats.fire, beat: beats.payload };
}

function capture(h: Harness, link: StreamLink, { fire, beat }: Moving, stops: Bool): void {
  const { bits } = link.format;
  const symbols = symbolColumns(link.format).map(
    (column, lane) => [column, beat.data.slice(bits * lane + bits - 1, bits * lane)] as const,
  );
  const marks = pack([beat.sop, beat.eop, stops]);
  h.capture(link.name, fire, { marks, ...Object.fromEntries(symbols) });
}

/** High when a beat of a video packet moves: any, or only one of samples. */
function watchVideo(m: Builder, link: StreamLink, { fire, beat }: Moving): [Bool, Bool] {
  const isInVideo = m.reg(`${link.name}_is_in_video`, bool, { reset: false });
  const type = beat.data.truncate(Math.min(4, link.format.bits));
  const isVideo = mux(beat.sop, type.eq(packetTypes.video), isInVideo);
  m.when(fire, () => isInVideo.next(isVideo.and(beat.eop.not())));
  return [fire.and(isVideo), allOf([fire, isVideo, beat.sop.not()])];
}

function afterFirst(m: Builder, name: string, count: number, moves: Bool): Bool {
  if (count === 0) return moves;
  const seen = m.reg(name, uintUpTo(count), { reset: 0 });
  m.when(moves.and(seen.ne(count)), () => seen.next(seen.addWrap(1)));
  return moves.and(seen.eq(count));
}

/** High when the access is over. */
function access(
  h: Harness,
  name: string,
  port: AvalonMaster,
  { row, isRead, isWrite, interrupt }: { row: Step; isRead: Bool; isWrite: Bool; interrupt?: Bool },
): Bool {
  const { addressWidth, dataWidth, byteEnable, symbols } = port.options;
  const isAsked = h.m.reg(`${name}_is_asked`, bool, { reset: false });
  isAsked.next(isAsked.or(port.reads).and(port.returns.not()));
  const isActive = isRead.or(isWrite);
  port.drive({
    read: isRead.and(isAsked.not()),
    write: isWrite,
    address: orNoise(h, `${name}_address`, isActive, row.address.truncate(addressWidth)),
    writeData: mux(isWrite, row.data, row.data.not()).truncate(dataWidth),
    byteEnable: byteEnable ? row.lanes.truncate(symbols) : undefined,
  });
  checkAvalonMm(h.m, name, port);
  h.capture(name, port.returns, { data: port.reply.readData, ...(interrupt && { interrupt }) });
  return port.writes.or(port.returns);
}

/** Drives every link of a core: a feed for each input, and one of steps that orders the rest. */
export function connectVideo(
  h: Harness,
  dut: Outside<PortSpecs>,
  links: Links,
  { quietClocks, marksFrom, markedBeats, marksHeader = false }: BenchOptions,
): void {
  const { m } = h;
  const script = h.feed('steps', stepColumns);
  const row = script.payload as Step;
  const is = (step: keyof typeof steps): Bool => script.valid.and(row.step.eq(steps[step]));
  const limit = quietClocks + quietMargin;
  const { silence, releases, beatsToStop, isStopped } = m.regs({
    silence: reg(uintUpTo(limit), { reset: 0 }),
    releases: reg(uint(16), { reset: 0 }),
    beatsToStop: reg(uint(32), { reset: 0 }),
    isStopped: reg(bool, { reset: false }),
  });
  const { isCalm, isSettled } = m.named({
    isCalm: silence.ge(calmAfter),
    isSettled: silence.eq(limit),
  });

  const fed = links.inputs.map((link) =>
    drive(h, link, dut[link.name] as AvalonSender<UInt>, { isCalm, releases }),
  );
  const isTaking = needsTakes(links) ? is('take') : undefined;
  const outputs = links.outputs.map(({ name }, index) => {
    const isShut = isStopped.and(index === 0);
    const isWilling = isCalm.or(h.stall(`${name}_stall`).not()).and(isShut.not());
    const { fire, beat } = accept(h, name, dut[name] as AvalonReceiver<UInt>, {
      isWilling,
      isTaking,
    });
    return { fire: fire.and(isShut.not()), beat };
  });
  const [videoLeaves, sampleLeaves] = watchVideo(m, links.outputs[0]!, outputs[0]!);
  const stops = m.name('stops', sampleLeaves.and(beatsToStop.eq(1)));
  const { fire, beat } = outputs[0]!;
  const leaving = { data: beat.data, videoLeaves, sampleLeaves, isLast: beat.eop.or(stops) };
  const { data, isKept } = digested(
    m.scope('digest'),
    links.outputs[0]!.format,
    leaving,
    is('digest'),
  );
  const recorded = outputs.with(0, { fire: fire.and(isKept), beat: beat.with({ data }) });
  links.outputs.forEach((link, index) =>
    capture(h, link, recorded[index]!, stops.and(index === 0)),
  );

  const accessed = links.buses.map(({ name, interrupt: pin }, index) => {
    const [isRead, isWrite] = [
      is('read').and(row.bus.eq(index)),
      is('write').and(row.bus.eq(index)),
    ];
    const interrupt = pin === undefined ? undefined : (dut[pin] as Bool);
    return access(h, name, dut[name] as AvalonMaster, { row, isRead, isWrite, interrupt });
  });
  const [seeks, loads] = [is('seek'), is('load')];
  const usesMemory = connectMemory(h, dut, links, { seeks, loads, data: row.data });
  const isWaiting = is('settle').or(is('take'));
  const hasTaken = allOf([is('take'), videoLeaves, outputs[0]!.beat.eop]);
  script.ready.set(
    anyOf([
      is('release'),
      is('stop'),
      is('digest'),
      seeks.or(loads),
      isWaiting.and(isSettled),
      hasTaken,
      ...accessed,
    ]),
  );
  h.busy(isWaiting);

  m.when(is('release'), () => releases.next(releases.addWrap(1)));
  m.when(sampleLeaves.and(beatsToStop.ne(0)), () => beatsToStop.next(beatsToStop.subWrap(1)));
  m.when(is('stop'), () => beatsToStop.next(row.data));
  m.when(stops, () => isStopped.next(true));
  const moves = anyOf([script.fire, usesMemory, ...fed, ...outputs.map(({ fire }) => fire)]);
  // In this order an unknown counts as silence, so that a dead design fails without a time-out.
  m.when(isSettled.not(), () => silence.next(silence.addWrap(1)));
  m.when(moves, () => silence.next(0));

  const [first] = links.inputs;
  const left = afterFirst(m, 'samples_out', marksFrom.output, sampleLeaves);
  h.mark('output', marksHeader ? (dut[links.outputs[0]!.name] as AvalonReceiver<UInt>).fire : left);
  if (first === undefined) return h.mark('input', left);
  const [, sampleEnters] = watchVideo(m, first, dut[first.name] as AvalonSender<UInt>);
  const entered = afterFirst(m, 'samples_in', marksFrom.input, sampleEnters);
  if (markedBeats === undefined) return h.mark('input', entered);
  h.mark('input', entered.and(afterFirst(m, 'samples_marked', markedBeats, entered).not()));
}
