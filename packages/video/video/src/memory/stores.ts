// Pictures and the packets before them, into a store and out of it.
import { simpleRam, streamOf, successor, type Stream } from '@ip/blocks';
import { range } from '@ip/common';
import { allOf, bool, concat, mux, pack, reg, select, struct, uint, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, Struct, Type, UInt, Value } from '@ip/hdl';
import { beatType, sampleBeatType, symbolsType, type Beat, type SampleBeat } from '../rtl/beats.js';
import { pieceOf, placeOf, placeType, readBeats, writeBeats, type Place } from './beats.js';
import type { VideoMaster } from './links.js';
import type { StorePlan } from './plan.js';

/** Slots in a row of a store's ring of packets. */
export type PacketRun = Struct<{ first: UInt; count: UInt }>;

/** Builds a RAM's read port, which gives the place of a packet's last beat one clock later. */
export type PacketLengths = (store: UInt, slot: UInt) => Place;

export function packetRunType({ packetsPerFrame: slots }: StorePlan): Type<PacketRun> {
  return struct({ first: uintUpTo(Math.max(slots - 1, 0)), count: uintUpTo(slots) });
}

export const storePlaceType = (plan: StorePlan): Type<Place> =>
  placeType(Math.max(plan.wholeBeats, plan.packetBeats, ...plan.partBeats), plan.perWord);

interface Spot {
  readonly store: UInt;
  readonly part: UInt;
  readonly slot: UInt;
  readonly isPacket: Bool;
  readonly address: UInt | undefined;
}

function addressOf(plan: StorePlan, { store, part, slot, isPacket, address }: Spot): UInt {
  const table = (index: UInt, count: number, entry: (index: number) => number): UInt =>
    select(
      index,
      range(count).map((each) => uint(32).of(entry(each))),
    );
  const picture =
    address ??
    select(
      part,
      plan.partBeats.map((_, each) =>
        table(store, plan.stores, (at) => plan.partAddress(at, each)),
      ),
    );
  if (plan.packetsPerFrame === 0) return picture;
  const ring = table(store, plan.stores, (at) => plan.packetAddress(at, 0));
  const offsetOf = (at: number): number => plan.packetAddress(0, at) - plan.packetAddress(0, 0);
  return mux(isPacket, ring.addWrap(table(slot, plan.packetsPerFrame, offsetOf)), picture);
}

export interface StoreWriterOptions {
  /** It may change only while no packet is offered and the writer is idle. */
  readonly store: UInt;
  /** Packets to keep with the next picture. None may come from `start` until it has ended. */
  readonly others: Stream<Beat>;
  /** Begins a picture of one beat or more, only while `isIdle`. */
  readonly start: Bool;
  /** It and `isWhole` hold from `start` to the last sample. */
  readonly part: UInt;
  /** The picture's, where it lies outside the stores. `part` then only limits its length. */
  readonly address?: UInt;
  /** The picture is in part 0, and may run on through the others. */
  readonly isWhole?: Value<Bool>;
  /** Up to `isLast`. What does not fit is taken and dropped. */
  readonly samples: Stream<SampleBeat>;
  /** Empties the ring of packets, as when the store changes hands. */
  readonly forget: Bool;
}

export interface StoreWriter {
  /** All is in memory. */
  readonly isIdle: Bool;
  /** After a picture and until the next packet: its last beat, and whether more did not fit. */
  readonly last: Place;
  readonly isCut: Bool;
  readonly packets: PacketRun;
  readonly lengths: PacketLengths;
}

/** The ring of packets: the slot to fill next, and those that are kept. */
function packetRing(
  m: Builder,
  plan: StorePlan,
  { adds, forget }: { adds: Bool; forget: Bool },
): { slot: UInt; packets: PacketRun } {
  const [type, slots] = [packetRunType(plan), plan.packetsPerFrame];
  if (slots === 0) return { slot: type.zero.first, packets: type.zero };
  const { slot, count } = m.regs({
    slot: reg(type.zero.first.type, { reset: 0 }),
    count: reg(type.zero.count.type, { reset: 0 }),
  });
  const isFull = m.name('is_full', count.eq(slots));
  m.when(adds, () => slot.next(successor(slot, slots)));
  m.when(adds.and(isFull.not()), () => count.next(count.addWrap(1)));
  m.when(forget, () => {
    slot.next(0);
    count.next(0);
  });
  return { slot, packets: type.of({ first: mux(isFull, slot, 0), count }) };
}

/** A packet's beat, with zeros for the symbols that lie past the longest length. */
function withinLength(plan: StorePlan, { symbols }: Beat, isAtLimit: Bool): UInt {
  const kept = ((plan.maxPacketLength - 2) % plan.format.parallel) + 1;
  return pack(
    symbols.items.map((symbol, lane) => (lane < kept ? symbol : mux(isAtLimit, 0, symbol))),
  );
}

export function storeWriter(
  m: Builder,
  master: VideoMaster,
  plan: StorePlan,
  options: StoreWriterOptions,
): StoreWriter {
  const { store, others, start, part, isWhole = false, samples, forget } = options;
  const scope = m.scope('store_writer');
  const [type, hasSlots] = [storePlaceType(plan), plan.packetsPerFrame > 0];
  const { isOpen, isCut } = scope.regs({
    isOpen: reg(bool, { reset: false }),
    isCut: reg(bool),
  });
  const { isIdle, isAtLimit, closes } = scope.wires({
    isIdle: bool,
    isAtLimit: bool,
    closes: bool,
  });
  const files = scope.name('files', allOf([others.valid, isIdle, bool.of(hasSlots)]));
  const begins = start.or(files);
  const wasFiling = scope.reg('was_filing', bool);
  m.when(begins, () => wasFiling.next(files));
  const isPacket = wasFiling.and(hasSlots);

  const { valid, isLast } = scope.named({
    valid: isOpen.and(mux(isPacket, others.valid, samples.valid)),
    isLast: mux(isPacket, others.payload.isLast, samples.payload.isLast),
  });
  const packetData = withinLength(plan, others.payload, isAtLimit);
  const beats = streamOf(scope, 'beats', {
    valid: valid.and(isCut.not()),
    payload: pieceOf(mux(isPacket, packetData, samples.payload.symbols.bits), isLast.or(isAtLimit)),
  });
  const takes = scope.name('takes', isOpen.and(isCut.or(beats.ready)));
  samples.ready.set(takes.and(isPacket.not()));
  others.ready.set(takes.and(isPacket).or(!hasSlots));
  closes.set(allOf([valid, takes, isLast]));
  isOpen.next(begins.or(isOpen.and(closes.not())));
  m.when(beats.fire, () => isCut.next(isAtLimit.and(isLast.not())));
  m.when(begins, () => isCut.next(false));

  const adds = closes.and(isPacket);
  const { slot, packets } = packetRing(scope.scope('ring'), plan, { adds, forget });
  const address = addressOf(plan, { store, part, slot, isPacket: files, address: options.address });
  const maxBeats = Math.max(plan.wholeBeats, plan.packetBeats, ...plan.partBeats);
  const writer = writeBeats(m, master, { start: begins, address, maxBeats, beats });
  isIdle.set(writer.isIdle.and(isOpen.not()));

  const lastOf = (count: number): Place => placeOf(type, plan.perWord, count - 1);
  const partLimit = select(part, plan.partBeats.map(lastOf));
  const pictureLimit = mux(bool.of(isWhole), lastOf(plan.wholeBeats), partLimit);
  isAtLimit.set(writer.place.eq(mux(isPacket, lastOf(plan.packetBeats), pictureLimit)));

  const lengths: PacketLengths = (readStore, readSlot) => {
    if (!hasSlots) return type.zero;
    const short = placeType(plan.packetBeats, plan.perWord);
    const { word, lane } = writer.place;
    const data = short.of({ word: word.truncate(short.zero.word), lane });
    const stored = simpleRam(scope, 'lengths', {
      depth: 2 ** (store.width + slot.width),
      write: { address: concat(store, slot), data, enable: adds },
      read: { address: concat(readStore, readSlot) },
    });
    return type.of({ word: stored.word.extend(word), lane: stored.lane });
  };
  return { isIdle, last: writer.place, isCut, packets, lengths };
}

export interface StoreReaderOptions {
  /** Only while `isIdle`. `packets` is read with it, and the rest hold until it is idle again. */
  readonly start: Bool;
  readonly packets: PacketRun;
  readonly lengths: PacketLengths;
  readonly store: UInt;
  readonly part: UInt;
  /** The picture's, where it lies outside the stores. */
  readonly address?: UInt;
  /** By default true. */
  readonly hasPicture?: Value<Bool>;
  readonly last: Place;
}

export interface StoreReader {
  readonly isIdle: Bool;
  readonly others: Stream<Beat>;
  /** From the clock after `start`: no more of `others` is to come. */
  readonly hasSentPackets: Bool;
  readonly samples: Stream<SampleBeat>;
}

/** Reads a run of a store's packets, and then a picture. */
export function storeReader(
  m: Builder,
  master: VideoMaster,
  plan: StorePlan,
  { start, packets, lengths, store, part, address, hasPicture = true, last }: StoreReaderOptions,
): StoreReader {
  const scope = m.scope('store_reader');
  const { format, packetsPerFrame: slots } = plan;
  const { isDue, wasDue, isHeader, slot, toSend } = scope.regs({
    isDue: reg(bool, { reset: false }),
    wasDue: reg(bool, { reset: false }),
    isHeader: reg(bool),
    slot: reg(packets.first.type),
    toSend: reg(packets.count.type, { reset: 0 }),
  });
  const isPacket = scope.name('is_packet', toSend.ne(0));
  const { begins } = scope.wires({ begins: bool });
  const reader = readBeats(m, master, {
    start: begins.and(isPacket.or(hasPicture)),
    address: addressOf(plan, { store, part, slot, isPacket, address }),
    last: mux(isPacket, lengths(store, slot), last),
    beatBits: format.bits * format.parallel,
  });
  // A packet's length takes a clock to look up.
  begins.set(allOf([isDue, wasDue.or(isPacket.not()), reader.isIdle]));
  wasDue.next(isDue);

  const { valid, payload } = reader.beats;
  const [symbols, isLast] = [payload.data.as(symbolsType(format)), payload.isLast];
  const others = streamOf(scope, 'others', {
    valid: valid.and(isPacket),
    payload: beatType(format).of({ symbols, isHeader, isLast }),
  });
  const samples = streamOf(scope, 'samples', {
    valid: valid.and(isPacket.not()),
    payload: sampleBeatType(format).of({ symbols, isLast }),
  });
  reader.beats.ready.set(mux(isPacket, others.ready, samples.ready));

  const endsPacket = scope.name('ends_packet', others.fire.and(isLast));
  isDue.next(start.or(endsPacket).or(isDue.and(begins.not())));
  m.when(begins.or(others.fire), () => isHeader.next(begins));
  if (slots > 0) {
    m.when(endsPacket, () => {
      slot.next(successor(slot, slots));
      toSend.next(toSend.subWrap(1));
    });
  }
  m.when(start, () => {
    slot.next(packets.first);
    toSend.next(packets.count);
  });
  const isIdle = scope.name('is_idle', reader.isIdle.and(isDue.not()));
  return { isIdle, others, hasSentPackets: isPacket.not(), samples };
}
