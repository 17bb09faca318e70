import { allOf, bool, mux, uint, type Bool, type Builder, type UInt } from '@ip/hdl';
import { encodeVideo, holdAncillary, storeReader } from '@ip/video';
import type { PacketLengths, PacketRun, Rotation, VideoIo } from '@ip/video';
import type { FrameBufferConfig } from '../params.js';
import type { FrameRecord } from './record.js';

export interface ReaderOptions {
  readonly go: Bool;
  readonly isLocked: Bool;
  readonly rotation: Rotation<FrameRecord>;
  readonly lengths: PacketLengths;
}

export interface Reader {
  readonly wants: Bool;
  readonly repeats: Bool;
  readonly isInFrame: Bool;
}

/** The packets that came before one field of a store. */
function packetsBefore(shown: FrameRecord, isLead: Bool, slots: number): PacketRun {
  const { packets, leadPackets } = shown;
  if (slots === 0) return packets;
  const beyond = packets.first.add(leadPackets);
  const first = mux(beyond.ge(slots), beyond.subWrap(slots), beyond).resize(packets.first);
  const later = packets.with({ first, count: packets.count.subWrap(leadPackets) });
  return mux(isLead, packets.with({ count: leadPackets }), later);
}

/** High while a locked rate has yet to show the frame as often as it should. */
function owesShow(
  m: Builder,
  shows: UInt,
  { isLocked, takes, repeats }: Record<'isLocked' | 'takes' | 'repeats', Bool>,
): Bool {
  if (shows.width === 0) return bool.of(false);
  const times = m.reg('times', shows.type);
  const isOwed = m.name('is_owed', times.ne(shows));
  m.when(repeats.and(isOwed), () => times.next(times.addWrap(1)));
  m.when(takes, () => times.next(1));
  return isLocked.and(isOwed);
}

/** Sends the newest frame that it was given, or the last one again. */
export function buildReader(
  m: Builder,
  io: VideoIo,
  { plan, repeatFrames, interlacedSupport: pairs }: FrameBufferConfig,
  { go, isLocked, rotation, lengths }: ReaderOptions,
): Reader {
  const { shown, takes, isFresh } = rotation;
  const scope = m.scope('reader');
  const state = scope.fsm('state', ['idle', 'opening', 'heading', 'sending']);
  const hasFrame = scope.reg('has_frame', bool, { reset: false });
  const [isRepeat, isSecond] = [scope.reg('is_repeat', bool), scope.reg('is_second', bool)];
  const isPair = shown.isPair.and(pairs);
  const isLead = scope.name('is_lead', isPair.and(isSecond.not()));
  const picture = scope.name('picture', mux(isLead, shown.lead, shown.main));

  const { repeats, opens, isQuiet } = scope.wires({ repeats: bool, opens: bool, isQuiet: bool });
  const isFree = state.eq('idle').and(go);
  const mustRepeat = hasFrame.and(owesShow(scope, shown.shows, { isLocked, takes, repeats }));
  const mayRepeat = allOf([hasFrame, bool.of(repeatFrames), isLocked.not(), isFresh.not()]);
  repeats.set(isFree.and(mustRepeat.or(mayRepeat)));

  const packets = pairs ? packetsBefore(shown, isLead, plan.packetsPerFrame) : shown.packets;
  const stored = storeReader(m, io.masters[1]!, plan, {
    start: opens,
    packets: packets.with({ count: mux(isRepeat, 0, packets.count) }),
    lengths,
    store: rotation.reading,
    part: pairs ? isSecond.bits : uint(0).zero,
    hasPicture: picture.isEmpty.not(),
    last: picture.last,
  });
  opens.set(state.eq('opening').and(stored.isIdle));

  const held =
    plan.packetsPerFrame === 0
      ? undefined
      : holdAncillary(m, stored.others, { isIdle: isQuiet, isAnswered: bool.of(true) });
  if (held === undefined) stored.others.ready.set(false);
  const start = scope.name('start', allOf([state.eq('heading'), stored.hasSentPackets, isQuiet]));
  const { isIdle } = encodeVideo(m, io.outputs[0]!, {
    others: held?.others,
    announce: held?.isAsking,
    start,
    field: picture,
    isEmpty: picture.isEmpty,
    samples: stored.samples,
  });
  isQuiet.set(isIdle);

  m.when(takes.or(repeats), () => {
    state.next('opening');
    hasFrame.next(true);
    isRepeat.next(repeats);
    isSecond.next(false);
  });
  m.when(opens, () => state.next('heading'));
  m.when(start, () => state.next('sending'));
  m.when(state.eq('sending').and(isIdle), () => {
    state.next(mux(isLead, state.type.of('opening'), 'idle'));
    isSecond.next(true);
  });
  return { wants: isFree.and(mustRepeat.not()), repeats, isInFrame: state.ne('idle') };
}
