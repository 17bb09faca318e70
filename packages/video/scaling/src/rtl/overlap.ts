// Packet handling for video with no blanking: two frames can be under way at once.
import { simpleRam, streamOf, type Stream } from '@ip/blocks';
import { range } from '@ip/common';
import { allOf, anyOf, bool, reg, typeOf, type Bool, type Builder, type UInt } from '@ip/hdl';
import { countUpTo, decodeVideo, driveStatus, encodeBeats } from '@ip/video';
import { holdAncillary, padWithZeros, sendInOrder } from '@ip/video';
import type { Decoder, SampleBeat, VideoIo } from '@ip/video';
import { lookahead, settlingClocks } from '../latency.js';
import type { Scaling } from '../scaling.js';
import { countOf, times } from './numbers.js';
import {
  frameSettings,
  latchAll,
  outputField,
  type Latch,
  type Registers,
  type Settings,
} from './settings.js';
import { rowAddressType, type Preload, type Supply } from './vertical.js';

export interface ScaledFrame {
  /** They hold from 4 clocks before `isActive` to its end. */
  readonly settings: Settings;
  readonly supply: Supply;
  readonly isActive: Bool;
}

/** The decoder's samples while `isOwner`, and zeros in place of all others. */
function share(
  m: Builder,
  name: string,
  decoder: Decoder,
  { isOwner, isActive }: Record<'isOwner' | 'isActive', Bool>,
): Supply & { takes: Bool } {
  const isOpen = m.name(`${name}_is_open`, isOwner.and(decoder.isOpen));
  const { valid, payload } = decoder.samples;
  const samples = streamOf(m, `${name}_own`, { valid: valid.and(isOwner), payload });
  const padded = padWithZeros(m, name, { samples, isActive, isOpen });
  return { samples: padded, isPadding: isOpen.not(), takes: isOwner.and(samples.ready) };
}

/** Stores the rows that come before any output can. In a frame with fewer, the last is repeated. */
function storeFirstRows(
  m: Builder,
  scaling: Scaling,
  {
    supply,
    settings,
    starts,
    isFilling,
  }: { supply: Supply; settings: Settings; starts: Bool; isFilling: Bool },
): Omit<Preload, 'release'> & { ends: Bool } {
  const rows = lookahead(scaling, 'vertical');
  const { samples, isPadding } = supply;
  const moves = m.name('moves', samples.valid.and(isFilling));
  samples.ready.set(isFilling);
  const rowBeats = times(settings.inputWidth, scaling.format.sequence);
  const beat = countUpTo(m, 'beat', countOf(rowBeats), { clear: starts, step: moves });
  const row = countUpTo(m, 'row', rows, { clear: starts, step: moves.and(beat.isLast) });
  const endsPicture = row.value.add(1).eq(settings.inputHeight);
  const ends = m.name('ends', allOf([moves, beat.isLast, row.isLast.or(endsPicture)]));

  const { hasPadded, isStarved } = m.regs({ hasPadded: reg(bool), isStarved: reg(bool) });
  m.when(starts, () => {
    hasPadded.next(false);
    isStarved.next(false);
  }).elseWhen(moves.and(isPadding), () => {
    hasPadded.next(true);
    m.when(beat.value.eq(0).or(ends.and(row.isLast.not())), () => isStarved.next(true));
  });

  const write = {
    address: beat.value.resize(rowAddressType(scaling)),
    data: samples.payload.symbols,
  };
  const read: Preload['read'] = (address: UInt, enable: Bool) =>
    range(rows).map((line) =>
      simpleRam(m, `line${line}`, {
        depth: scaling.input.width * scaling.format.sequence,
        write: { ...write, enable: moves.and(row.value.le(line)) },
        read: { address, enable },
      }),
    );
  return { read, hasPadded, isStarved, ends };
}

function latchOn(m: Builder, when: Bool): Latch {
  return (name, value) => {
    if (value.constant !== undefined) return value;
    const copy = m.reg(name, typeOf(value));
    m.when(when, () => copy.next(value));
    return copy;
  };
}

/**
 * Like `processFrames`, but the input moves on once its packet has ended, and stores the next
 * frame's first rows while `build` is still making the last rows of this one.
 */
export function overlapFrames(
  m: Builder,
  io: VideoIo,
  { scaling, registers }: { scaling: Scaling; registers: Registers | undefined },
  build: (frame: ScaledFrame) => Stream<SampleBeat>,
): void {
  const decoder = decodeVideo(m, io.inputs[0]!, { size: scaling.input, swallowsControl: true });
  const intake = m.scope('intake');
  const state = intake.fsm('state', [
    'idle',
    'filling',
    'filled',
    'handing',
    'feeding',
    'draining',
  ]);
  const { isActive, isHeaded, handsOver, isReleased } = intake.wires({
    isActive: bool,
    isHeaded: bool,
    handsOver: bool,
    isReleased: bool,
  });
  const { starts, isFilling, isFeeding } = intake.named({
    starts: decoder.isWaiting.and(registers?.control.go ?? true),
    isFilling: state.eq('filling'),
    isFeeding: state.eq('feeding'),
  });
  const held = holdAncillary(m, decoder.others, { isIdle: isHeaded, isAnswered: bool.of(true) });
  const { settings: next, isDropped } = frameSettings(intake, scaling, {
    registers,
    field: decoder.field,
    latch: latchOn(intake, starts.or(held.asks)),
  });
  const headers = encodeBeats(m.scope('headers'), scaling.format, {
    others: held.others,
    start: starts.and(isDropped.not()),
    announce: held.asks.and(isDropped.not()),
    field: outputField(next),
  });
  isHeaded.set(headers.isIdle);
  const early = share(intake, 'early', decoder, { isOwner: isFilling, isActive: isFilling });
  const stored = storeFirstRows(intake, scaling, {
    supply: early,
    settings: next,
    starts,
    isFilling,
  });

  const rest = share(intake, 'rest', decoder, { isOwner: isFeeding, isActive });
  const settings = latchAll(next, latchOn(m.scope('frame'), handsOver));
  const preload = { ...stored, release: (isDone: Bool) => isReleased.set(isDone) };
  const samples = build({ settings, supply: { ...rest, preload }, isActive });
  const output = sendInOrder(m, io.outputs[0]!, headers.beats, samples);
  const isSettled = range(settlingClocks).reduce(
    (earlier: Bool, clock) => intake.delay(`settling${clock}`, earlier, { reset: false }),
    handsOver,
  );
  handsOver.set(state.eq('filled').and(output.isDue));
  output.start.set(isSettled);
  isActive.set(output.isSending);

  const isStoreFree = intake.reg('is_store_free', bool);
  isStoreFree.next(isFeeding.and(isStoreFree.or(isReleased)));
  const isClosed = decoder.isOpen.not();
  m.switch(state, {
    idle: () =>
      m.when(starts, () =>
        m.when(isDropped, () => state.next('draining')).otherwise(() => state.next('filling')),
      ),
    filling: () => m.when(stored.ends, () => state.next('filled')),
    filled: () => m.when(handsOver, () => state.next('handing')),
    handing: () => m.when(isSettled, () => state.next('feeding')),
    feeding: () =>
      m.when(output.isIdle.or(isStoreFree.and(isClosed)), () => state.next('draining')),
    draining: () => m.when(isClosed, () => state.next('idle')),
  });
  const isDraining = state.eq('draining');
  decoder.start.set(starts);
  decoder.samples.ready.set(anyOf([early.takes, rest.takes, isDraining]));
  decoder.finish.set(isDraining.and(isClosed));
  if (registers !== undefined) driveStatus(intake, registers, state.ne('idle').or(isActive));
}
