import { serveRegisters } from '@ip/avalon';
import { counter, streamOf } from '@ip/blocks';
import { addressOfSlot, pictureOf, type Picture } from '@ip/deinterlacing';
import { allOf, bool, mux, uint, type Bool, type Builder, type UInt } from '@ip/hdl';
import { decodeVideo, driveStatus, fitFrame, lockedShows, storeWriter } from '@ip/video';
import type { PacketLengths, VideoIo } from '@ip/video';
import type { DeinterlacerConfig } from '../derive.js';
import { rateBits, rateMap } from '../registers.js';
import { jobType, slotMask, type Job } from './job.js';
import { followRun } from './run.js';

/** What the writer sees of the side that makes frames. */
export interface Taker {
  /** A bit for each slot that it may still read. */
  readonly held: UInt;
  readonly hasRoom: Bool;
}

export interface Offer {
  /** High for a clock, only while the taker has room. */
  readonly gives: Bool;
  readonly job: Job;
  readonly lengths: PacketLengths;
}

/** `skipping` drops what is left of the packet, which may be nothing. */
const states = [
  'waiting',
  'placing',
  'writing',
  'closing',
  'judging',
  'offering',
  'skipping',
] as const;
type State = (typeof states)[number];

interface RateEvents {
  readonly arrives: Bool;
  readonly isMade: Bool;
  readonly isBusy: Bool;
}

/** The slave of locked conversion, and how often each job is shown. */
function lockRate(
  m: Builder,
  io: VideoIo,
  { isDoubled, arrives, isMade, isBusy }: RateEvents & { isDoubled: Bool },
): { go: Bool; isReady: Bool; shows: UInt } {
  const registers = serveRegisters(m, 'control', io.buses[0]!, rateMap);
  driveStatus(m, registers, isBusy);
  const given = registers.inputRate.value;
  const newInput = mux(isDoubled, given.shl(1), given.extend(rateBits + 1));
  const newOutput = registers.outputRate.value.extend(rateBits + 1);
  const latching = m.in(m.domain.withEnable(arrives));
  const inputRate = latching.delay('input_rate', newInput, { reset: 0 });
  const outputRate = latching.delay('output_rate', newOutput, { reset: 0 });
  const restart = arrives.and(newInput.ne(inputRate).or(newOutput.ne(outputRate)));
  const isLocked = m.name('is_locked', inputRate.ne(0).and(outputRate.ne(0)));
  const start = isMade.and(isLocked);
  const { isReady, shows } = lockedShows(m, 'locked', { inputRate, outputRate, restart, start });
  return { go: registers.control.go, isReady, shows: mux(isLocked, shows.truncate(rateBits), 1) };
}

function jobOf(
  picture: Picture,
  passthrough: boolean,
): Pick<Job, 'width' | 'height' | 'isField' | 'isF1' | 'outputCode'> {
  const { width, height, isField, isF1, outputCode } = picture;
  return { width, height, isField: isField.or(!passthrough), isF1, outputCode };
}

/** Stores pictures and the packets before them, and offers a job once enough fields are there. */
export function writeSide(
  m: Builder,
  io: VideoIo,
  config: DeinterlacerConfig,
  taker: Taker,
): Offer {
  const plan = config.plans!.fields;
  const mayDrop = config.buffering === 'triple';
  const decoder = decodeVideo(m, io.inputs[0]!, { size: config.firstField, swallowsControl: true });
  const picture = pictureOf(m, decoder.field, config);
  const shape = jobOf(picture, config.passthrough);
  const state = m.fsm('state', [...states]);
  const events = m.wires({
    arrives: bool,
    isStored: bool,
    isLost: bool,
    isGiven: bool,
    isDropped: bool,
  });
  const run = followRun(m.scope('run'), config, picture, events);
  const rate = config.lockedRate
    ? lockRate(m.scope('rate'), io, {
        isDoubled: picture.isField.and(config.wantsF1 === undefined),
        arrives: events.arrives,
        isMade: state.eq('judging').and(run.isJob),
        isBusy: state.ne('waiting'),
      })
    : { go: bool.of(true), isReady: bool.of(true), shows: uint(1).of(1) };

  const isWriting = state.eq('writing');
  const { samples: arriving, isOpen } = decoder;
  const samples = streamOf(m, 'samples', {
    valid: arriving.valid.and(isWriting),
    payload: arriving.payload,
  });
  const size = { ...picture, sequence: config.planesInSequence };
  const whole = fitFrame(m, 'whole', { samples, isActive: isWriting, isOpen }, size).samples;
  arriving.ready.set(mux(isWriting, samples.ready, state.eq('closing').or(state.eq('skipping'))));

  const needed = slotMask(config, { slot: run.slot, isField: shape.isField }, 1);
  const isHeld = m.name('is_held', needed.and(taker.held).any());
  const start = state.eq('placing').and(isHeld.not());
  const slot = m.in(m.domain.withEnable(start)).delay('slot', run.slot);
  const store = counter(m, 'store', { modulus: plan.stores, enable: events.isGiven }).value;
  const writer = storeWriter(m, io.masters[0]!, plan, {
    ...{ store, others: decoder.others, start, samples: whole, forget: events.isGiven },
    ...{ part: uint(1).zero, address: addressOfSlot(plan, run.slot), isWhole: true },
  });

  const isOffered = state.eq('offering').and(rate.isReady);
  const isShown = rate.shows.ne(0);
  events.arrives.set(allOf([state.eq('waiting'), decoder.isWaiting, rate.go, writer.isIdle]));
  events.isLost.set(allOf([state.eq('placing'), isHeld, bool.of(mayDrop)]));
  events.isStored.set(allOf([state.eq('closing'), isOpen.not(), writer.isIdle]));
  events.isGiven.set(allOf([isOffered, isShown, taker.hasRoom]));
  events.isDropped.set(isOffered.and(isShown.not().or(taker.hasRoom.not().and(mayDrop))));
  decoder.start.set(events.arrives);
  decoder.finish.set(state.eq('skipping').and(isOpen.not()));

  const goTo = (next: State, when: Bool): void => void m.when(when, () => state.next(next));
  const choose = (condition: Bool, next: State): void =>
    state.next(mux(condition, state.type.of(next), 'skipping'));
  m.switch(state, {
    waiting: () => m.when(events.arrives, () => choose(run.admits, 'placing')),
    placing: () => m.when(start.or(events.isLost), () => choose(start, 'writing')),
    writing: () => goTo('closing', whole.fire.and(whole.payload.isLast)),
    closing: () => goTo('judging', events.isStored),
    judging: () => choose(run.isJob, 'offering'),
    offering: () => goTo('skipping', events.isGiven.or(events.isDropped)),
    skipping: () => goTo('waiting', decoder.finish),
  });

  const job = jobType(config).of({
    ...{ ...shape, slot, store, last: writer.last, packets: writer.packets },
    ...{ isFresh: run.isFresh, shows: rate.shows },
  });
  return { gives: events.isGiven, job, lengths: writer.lengths };
}
