import { simpleRam, streamOf, type RamWrite, type Stream } from '@ip/blocks';
import { allOf, anyOf, bool, concat, mux, reg, select, struct, uint } from '@ip/hdl';
import type { Bool, Builder, Struct, UInt } from '@ip/hdl';
import type { LinkConfig } from '../../params.js';
import { clearedBy, firstOf, type Choice } from '../parts.js';
import { poolSize, storedWordType, wordBits, type Entry, type StoredWord } from './blocks.js';
import { movePointer, ringPointers, type Intake } from './intake.js';

/** What the output's state machine tells the buffer. */
export interface FetchControl {
  /** While it is low nothing is fetched, and what was fetched is forgotten. */
  readonly isRunning: Bool;
  /** Returns every unacknowledged packet to the head of its queue. */
  readonly rewinds: Bool;
  readonly oldest: UInt;
  readonly isEnabled: Bool;
  readonly stomps: Bool;
}

export type SentBlock = Struct<{ block: UInt; priority: UInt; isLast: Bool }>;

export interface Fetcher {
  readonly words: Stream<StoredWord>;
  readonly sent: Choice<SentBlock>;
  /** The ackID after that of the latest packet chosen. */
  readonly picked: UInt;
  /** That packet is still being written. */
  readonly isTakingOpen: Bool;
}

interface Shown extends Choice<Entry> {
  readonly isFirst: Bool;
  readonly priority: UInt;
  readonly picked: UInt;
  readonly isTakingOpen: Bool;
}

interface Queues {
  readonly intake: Intake;
  readonly heads: readonly UInt[];
  readonly control: FetchControl;
}

/** Chooses packets by priority, and shows their blocks one at a time. */
function chooseBlocks(
  m: Builder,
  c: LinkConfig,
  { intake, heads, control }: Queues,
  reader: { isDone: Bool; hasBegun: Bool },
): Shown {
  const { open, tails } = intake;
  const running = clearedBy(m, control.isRunning.not());
  const cursors = ringPointers(m, 'cursor', c);
  const { isShown, isMidPacket, isTakingOpen } = running.regs({
    isShown: reg(bool, { reset: false }),
    isMidPacket: reg(bool, { reset: false }),
    isTakingOpen: reg(bool, { reset: false }),
  });
  const { isFirst, priority, place, taken, picked, wantsWhole } = m.regs({
    isFirst: reg(bool, { reset: false }),
    priority: reg(uint(2), { reset: 0 }),
    place: reg(cursors[0]!.type),
    taken: reg(open.blocks.type, { reset: 0 }),
    picked: reg(uint(c.ackIdBits), { reset: 0 }),
    wantsWhole: reg(bool, { reset: false }),
  });
  const entry = m.wire('entry', intake.write.data.type);

  // A disabled output has to read a queue's head to learn that it must leave it alone.
  const isBarred = control.isEnabled.not().and(entry.isMaintenance.not());
  const refuses = m.name('refuses', allOf([isShown, isFirst, reader.hasBegun.not(), isBarred]));
  const disabled = clearedBy(m, control.isEnabled.or(control.isRunning.not()));
  const mayCutThrough = allOf([open.blocks.any(), open.isBad.not(), wantsWhole.not()]);
  const isWhole = cursors.map((cursor, each) => cursor.ne(tails[each]!));
  const offers = isWhole.map((whole, each) => {
    const isBlocked = disabled.reg(`is_blocked${each}`, bool, { reset: false });
    m.when(refuses.and(priority.eq(each)), () => isBlocked.next(true));
    const valid = whole.or(mayCutThrough.and(open.priority.eq(each))).and(isBlocked.not());
    return { valid, payload: uint(2).of(each) };
  });

  const continues = m.name('continues', mux(isShown, entry.isLast.not(), isMidPacket));
  const chosen = m.name('chosen', mux(continues, priority, firstOf(offers.toReversed())));
  const mayContinue = isTakingOpen.not().or(taken.ne(open.blocks));
  const mayPick = anyOf(offers.map(({ valid }) => valid)).and(picked.addWrap(1).ne(control.oldest));
  const hasRoom = isShown.not().or(reader.isDone);
  const reads = m.name('reads', hasRoom.and(mux(continues, mayContinue, mayPick)));
  const cursor = select(chosen, cursors);
  entry.set(
    simpleRam(m, 'rings', {
      depth: 4 * c.txBlocks,
      write: intake.write,
      read: { address: concat(chosen, cursor), enable: reads },
    }),
  );

  m.when(hasRoom, () => isShown.next(reads));
  m.when(reader.isDone, () => isMidPacket.next(entry.isLast.not()));
  m.when(reads, () => {
    isFirst.next(continues.not());
    priority.next(chosen);
    place.next(cursor);
    taken.next(mux(continues, taken.addWrap(1), 1));
    cursors.forEach((each, n) => m.when(chosen.eq(n), () => each.next(each.addWrap(1))));
    m.when(continues.not(), () => {
      picked.next(picked.addWrap(1));
      isTakingOpen.next(select(chosen, isWhole).not());
    });
  });
  m.when(refuses, () => {
    isShown.next(false);
    picked.next(picked.subWrap(1));
    movePointer(m, cursors, priority, place);
  });
  m.when(refuses.or(open.ends), () => isTakingOpen.next(false));
  // A slow writer's packet would otherwise be stomped for ever.
  m.when(control.stomps.and(isTakingOpen), () => wantsWhole.next(true));
  m.when(open.ends, () => wantsWhole.next(false));
  m.when(control.rewinds, () => {
    cursors.forEach((each, n) => each.next(heads[n]!));
    picked.next(control.oldest);
  });

  const valid = isShown.and(refuses.not());
  return { valid, payload: entry, isFirst, priority, picked, isTakingOpen };
}

/** Reads the chosen packets out of the buffer, with no gap between them. */
export function fetchPackets(
  m: Builder,
  c: LinkConfig,
  queues: Queues,
  write: RamWrite<UInt>,
): Fetcher {
  const running = clearedBy(m, queues.control.isRunning.not());
  const { index, isLoaded } = running.regs({
    index: reg(uint(wordBits(c)), { reset: 0 }),
    isLoaded: reg(bool, { reset: false }),
  });
  const { isDone, loads } = m.wires({ isDone: bool, loads: bool });
  const shown = chooseBlocks(m, c, queues, { isDone, hasBegun: index.any() });
  const { block, lastWord, unusedHalves, isLast } = shown.payload;

  const data = simpleRam(m, 'store', {
    depth: poolSize(c) << wordBits(c),
    write,
    read: { address: concat(block, index), enable: loads },
  });
  const tagger = m.in(m.domain.withEnable(loads));
  const payload = storedWordType(c).of({
    data,
    unusedHalves: tagger.delay('unused_halves', mux(isDone, unusedHalves, 0)),
    ackId: tagger.delay('ack_id', shown.picked.subWrap(1)),
    isFirst: tagger.delay('starts_packet', shown.isFirst.and(index.eq(0))),
    isLast: tagger.delay('ends_packet', isDone.and(isLast)),
  });
  const words = streamOf(m, 'words', { valid: isLoaded, payload });

  const hasRoom = isLoaded.not().or(words.ready);
  loads.set(allOf([shown.valid, hasRoom, queues.control.isRunning]));
  isDone.set(loads.and(index.eq(lastWord)));
  m.when(hasRoom, () => isLoaded.next(loads));
  m.when(loads, () => index.next(mux(isDone, 0, index.addWrap(1))));

  const sentType = struct({ block: block.type, priority: uint(2), isLast: bool });
  const sent = sentType.of({ block, priority: shown.priority, isLast });
  const { picked, isTakingOpen } = shown;
  return { words, sent: { valid: isDone, payload: sent }, picked, isTakingOpen };
}
