import { serveRegisters } from '@ip/avalon';
import { addressOfSlot, frameOf, readSlot, sharedReads, unlessPassed } from '@ip/deinterlacing';
import { allOf, bool, mux, reg, type Bool, type Builder } from '@ip/hdl';
import { driveStatus, encodeVideo, holdAncillary, storeReader } from '@ip/video';
import type { VideoIo, VideoMaster } from '@ip/video';
import type { DeinterlacerConfig } from '../derive.js';
import { motionMap } from '../registers.js';
import { jobType, slotAfter, slotMask, type Job } from './job.js';
import { makeFrame } from './make.js';
import type { Offer, Taker } from './writer.js';

interface Jobs extends Taker {
  /** It and `isRepeat` hold from the clock after `begins` until `ends`. */
  readonly job: Job;
  readonly isRepeat: Bool;
  readonly hasWork: Bool;
}

type FrameEvents = Record<'begins' | 'ends', Bool>;

/** One job at a time, shown as often as it asks. */
function doubleJobs(
  m: Builder,
  config: DeinterlacerConfig,
  offer: Offer,
  { ends }: FrameEvents,
): Jobs {
  const { job, toShow, isRepeat } = m.regs({
    job: reg(jobType(config)),
    toShow: reg(offer.job.shows.type, { reset: 0 }),
    isRepeat: reg(bool),
  });
  m.when(ends, () => {
    toShow.next(toShow.subWrap(1));
    isRepeat.next(config.lockedRate);
  });
  m.when(offer.gives, () => {
    job.next(offer.job);
    toShow.next(offer.job.shows);
    isRepeat.next(false);
  });
  const hasWork = m.name('has_work', toShow.ne(0));
  const held = mux(hasWork, slotMask(config, job, config.span), 0);
  return { job, isRepeat, hasWork, held, hasRoom: hasWork.not() };
}

/** The spare job if there is one, and else the last again. */
function tripleJobs(
  m: Builder,
  config: DeinterlacerConfig,
  offer: Offer,
  { begins }: FrameEvents,
): Jobs {
  const { job, spare, hasJob, hasSpare, isRepeat } = m.regs({
    job: reg(jobType(config)),
    spare: reg(jobType(config)),
    hasJob: reg(bool, { reset: false }),
    hasSpare: reg(bool, { reset: false }),
    isRepeat: reg(bool),
  });
  m.when(begins, () => {
    m.when(hasSpare, () => job.next(spare));
    isRepeat.next(hasSpare.not());
    hasJob.next(true);
    hasSpare.next(false);
  });
  m.when(offer.gives, () => {
    spare.next(offer.job);
    hasSpare.next(true);
  });
  const ofJob = mux(hasJob, slotMask(config, job, config.span), 0);
  const held = ofJob.or(mux(hasSpare, slotMask(config, spare, config.span), 0));
  return { job, isRepeat, hasWork: hasJob.or(hasSpare), held, hasRoom: hasSpare.not() };
}

/** A master for each of a job's fields, newest first, and then those of motion. */
function readMasters(m: Builder, { masters }: VideoIo, span: number): VideoMaster[] {
  if (span === 1) return [masters[1]!];
  const ports = span / 2;
  const shared = masters.slice(1, 1 + ports).flatMap((master) => sharedReads(m, master));
  return [...shared, ...masters.slice(1 + ports)];
}

/** Sends each job's packets, and then the frame that is made from its fields. */
export function readSide(m: Builder, io: VideoIo, config: DeinterlacerConfig, offer: Offer): Taker {
  const { span } = config;
  const plan = config.plans!.fields;
  const registers = config.motionControl
    ? serveRegisters(m, 'control', io.buses[0]!, motionMap)
    : undefined;
  const state = m.fsm('state', ['choosing', 'starting', 'heading', 'sending']);
  const { begins, start, ends } = m.wires({ begins: bool, start: bool, ends: bool });
  const jobsOf = config.buffering === 'triple' ? tripleJobs : doubleJobs;
  const jobs = jobsOf(m, config, offer, { begins, ends });
  const { job, isRepeat } = jobs;

  const masters = readMasters(m, io, span);
  const reader = storeReader(m, masters[0]!, plan, {
    ...{ start, lengths: offer.lengths, store: job.store, last: job.last },
    packets: job.packets.with({ count: mux(isRepeat, 0, job.packets.count) }),
    ...{ part: bool.of(false).bits, address: addressOfSlot(plan, job.slot) },
  });
  const startsFields = start.and(job.isField);
  const older = masters.slice(1, span).map((master, index) => {
    const slot = slotAfter(config, job.slot, -1 - index);
    return readSlot(m, master, { plan, start: startsFields, slot, last: job.last });
  });

  const latching = m.in(m.domain.withEnable(begins));
  const override = registers && {
    isOn: latching.delay('overrides', registers.motionOverride.on),
    amount: latching.delay('blend', registers.blend.value),
  };
  const { isSending, isMade } = m.wires({ isSending: bool, isMade: bool });
  const samples = unlessPassed(m, reader.samples, job.isField.not(), (current) => {
    const made = makeFrame(m.scope('make'), config, {
      ...{ job, isRepeat, override, start: startsFields, isActive: isSending.and(job.isField) },
      fields: [current, ...older.map((field) => field.samples)],
      motionMasters: masters.slice(span),
    });
    isMade.set(made.isIdle);
    return made.samples;
  });

  const isQuiet = m.wire('is_quiet', bool);
  const held = holdAncillary(m, reader.others, { isIdle: isQuiet, isAnswered: bool.of(true) });
  const heads = allOf([state.eq('heading'), reader.hasSentPackets, isQuiet]);
  const field = frameOf(job, config);
  const encoder = encodeVideo(m, io.outputs[0]!, {
    others: held.others,
    announce: held.isAsking,
    start: heads,
    field,
    samples,
  });
  isQuiet.set(encoder.isIdle);
  isSending.set(encoder.isSending);
  begins.set(allOf([state.eq('choosing'), jobs.hasWork, registers?.control.go ?? bool.of(true)]));
  start.set(
    allOf([state.eq('starting'), isMade, ...[reader, ...older].map(({ isIdle }) => isIdle)]),
  );
  ends.set(state.eq('sending').and(encoder.isIdle));
  m.when(begins, () => state.next('starting'));
  m.when(start, () => state.next('heading'));
  m.when(heads, () => state.next('sending'));
  m.when(ends, () => state.next('choosing'));
  if (registers !== undefined) driveStatus(m, registers, state.ne('choosing'));
  return jobs;
}
