import { allOf, anyOf, bool, mux, uint, type Bool, type Builder, type UInt } from '@ip/hdl';
import { decodeVideo, storeWriter, type PacketLengths, type VideoIo } from '@ip/video';
import type { FrameBufferConfig } from '../params.js';
import { completes, hasLabelledLength, isField, mayLead } from './checks.js';
import { freeRate, lockedRate, type RateRegisters } from './rate.js';
import { pictureOf, recordOf, type FrameRecord } from './record.js';

export interface WriterOptions {
  readonly go: Bool;
  readonly rates: RateRegisters | undefined;
  readonly store: UInt;
  /** The offer is taken. */
  readonly gives: Bool;
}

export interface Writer {
  readonly offers: Bool;
  readonly record: FrameRecord;
  readonly lengths: PacketLengths;
  readonly isLocked: Bool;
  readonly isInFrame: Bool;
  readonly drops: Bool;
}

const states = ['idle', 'opening', 'writing', 'rating', 'offering'] as const;

/** Stores each video packet, and offers the store once it holds a whole frame. */
export function buildWriter(
  m: Builder,
  io: VideoIo,
  config: FrameBufferConfig,
  { go, rates, store, gives }: WriterOptions,
): Writer {
  const { plan, interlacedSupport: pairs } = config;
  const decoder = decodeVideo(m, io.inputs[0]!, { size: config, swallowsControl: true });
  const { field, isOpen, others } = decoder;
  const scope = m.scope('writer');
  const state = scope.fsm('state', states);
  const isEmpty = scope.reg('is_empty', bool);
  const hasLead = scope.reg('has_lead', bool, { reset: false });
  const isSecond = hasLead.and(pairs);
  const isPaired = isField(field.interlace).and(pairs);

  const { isIdle } = scope.wires({ isIdle: bool });
  const opens = scope.name('opens', state.eq('opening').and(isIdle));
  const stored = storeWriter(m, io.masters[0]!, plan, {
    store,
    others,
    start: opens.and(isOpen),
    part: pairs ? isSecond.bits : uint(0).zero,
    isWhole: isPaired.not(),
    samples: decoder.samples,
    forget: gives,
  });
  isIdle.set(stored.isIdle);

  const main = pictureOf(field, isEmpty, stored.last);
  const lead = scope.reg('lead', main.type);
  const isValid = config.dropInvalid
    ? hasLabelledLength(scope, decoder, config.format.sequence).and(stored.isCut.not())
    : bool.of(true);
  const { starts, isWritten } = scope.named({
    starts: allOf([state.eq('idle'), decoder.isWaiting, go, isIdle]),
    isWritten: state.eq('writing').and(isIdle),
  });
  const isWhole = isPaired.not().or(isSecond);
  const { orphans, leads, isComplete } = scope.named({
    orphans: allOf([starts, isSecond, completes(lead, field).not()]),
    leads: allOf([isWritten, isValid, isWhole.not(), mayLead(field.interlace)]),
    isComplete: allOf([isWritten, isValid, isWhole]),
  });

  // The first clock of an offer still goes by the settings with which the frame began.
  const isSteady = anyOf([starts, state.eq('opening'), state.eq('writing'), state.eq('rating')]);
  const rate =
    rates === undefined
      ? freeRate()
      : lockedRate(scope.scope('rate'), rates, { isSteady, rates: isComplete });
  const isRated = state.eq('rating').and(rate.isReady);
  const isSkipped = rate.isLocked.and(rate.shows.eq(0));
  const offers = scope.name('offers', state.eq('offering'));
  const discards = scope.name(
    'discards',
    anyOf([
      allOf([isWritten, leads.not(), isComplete.not()]),
      isRated.and(isSkipped),
      allOf([offers, gives.not(), rate.isLocked.not(), bool.of(config.dropFrames)]),
    ]),
  );
  const finishes = scope.name('finishes', anyOf([leads, discards, gives]));
  decoder.start.set(starts);
  decoder.finish.set(finishes);

  m.when(starts, () => state.next('opening'));
  m.when(opens, () => {
    state.next('writing');
    isEmpty.next(isOpen.not());
  });
  m.when(isComplete, () => state.next('rating'));
  m.when(isRated, () => state.next('offering'));
  m.when(finishes, () => state.next('idle'));
  m.when(finishes.or(orphans), () => hasLead.next(leads));
  m.when(leads, () => lead.next(main));

  // Once the ring is full, each packet before the second field pushes out an earlier one.
  const { count } = stored.packets;
  const leadPackets = scope.reg('lead_packets', count.type);
  if (count.width > 0) {
    const pushesOut = allOf([others.fire, others.payload.isLast, count.eq(plan.packetsPerFrame)]);
    m.when(pushesOut.and(leadPackets.ne(0)), () => leadPackets.next(leadPackets.subWrap(1)));
    m.when(leads, () => leadPackets.next(count));
  }

  return {
    offers,
    record: recordOf({
      lead: mux(bool.of(pairs), lead, main.type.zero),
      leadPackets: mux(isSecond, leadPackets, 0),
      isPair: isSecond,
      main,
      packets: stored.packets,
      shows: rate.shows,
    }),
    lengths: stored.lengths,
    isLocked: rate.isLocked,
    isInFrame: state.ne('idle'),
    drops: discards.or(orphans),
  };
}
