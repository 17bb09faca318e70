// Reads the buffers in burst units, a beat at a time. A beat is one or two words of the data path.
import type { AtlanticWord } from '@ip/atlantic';
import { registerStage, streamOf, type Stream } from '@ip/blocks';
import { allOf, anyOf, bool, concat, mux, select, struct, uint, vec } from '@ip/hdl';
import type { Bool, Builder, Struct, StructType, UInt, Vec } from '@ip/hdl';
import type { Config } from '../../config.js';
import type { BufferOutput } from '../shared/buffer.js';
import { trimmed } from './compare.js';
import type { TxSettingValues } from './ports.js';
import type { Choice, UnitProgress } from './scheduler.js';

/** Whether bursts are packed to 4 bytes though a clock has more. */
export const packsTightly = (c: Config): boolean => c.words > 2 && !c.liteTransmitter;

/** Tight packing sends more than a word of the data path in some clocks, and so must read more. */
export const banksOf = (c: Config): 1 | 2 =>
  packsTightly(c) && c.atlanticWidth === c.dataPathWidth ? 2 : 1;

const beatBytes = (c: Config): number => banksOf(c) * c.atlanticBytes;

/** The burst unit in bytes, where the pin's 0 stands for 1024. */
export const unitBytesOf = ({ ctl_td_burstlen: length }: TxSettingValues): UInt =>
  concat(length.eq(0), length);

/** What a control word says of the burst after it. */
export const header = struct({ port: uint(8), sop: bool });
export type Header = Struct<{ port: UInt; sop: Bool }>;

type BeatFields = {
  halves: Vec<UInt>;
  isSwapped: Bool;
  lastByte: UInt;
  ending: UInt;
  opens: Bool;
  header: Header;
};

export type Beat = Struct<BeatFields>;

const beatOf = (c: Config): StructType<BeatFields> =>
  struct<BeatFields>({
    halves: vec(uint(c.dataPathWidth), beatBytes(c) / (2 * c.words)),
    /** The second of `halves` is the earlier. */
    isSwapped: bool,
    lastByte: uint(Math.log2(beatBytes(c))),
    /** As in a control word. */
    ending: uint(2),
    /** It needs a control word before it. Any other beat comes with no gap after the last. */
    opens: bool,
    header,
  });

/** The next beat of the chosen buffer, and how to read it. */
interface Head {
  readonly first: AtlanticWord;
  readonly last: AtlanticWord;
  readonly isWhole: Bool;
  readonly fields: Pick<BeatFields, 'isSwapped' | 'lastByte'> & { halves: UInt[] };
  /** All of it is in the buffer. */
  readonly isStored: Bool;
  read(reads: Bool): void;
}

function headOf(m: Builder, c: Config, buffers: readonly BufferOutput[], chosen: UInt): Head {
  const isPaired = banksOf(c) === 2;
  const turns = buffers.map((_, n) =>
    isPaired ? m.reg(`turn${n}`, bool, { reset: false }) : undefined,
  );
  const isSwapped = select<Bool>(
    chosen,
    turns.map((turn) => turn ?? bool.of(false)),
  );
  const words = buffers[0]!.banks.map((_, bank) =>
    m.name(
      `word${bank}`,
      select(
        chosen,
        buffers.map(({ banks }) => banks[bank]!.payload),
      ),
    ),
  );
  const first = m.name('first', mux(isSwapped, words.at(-1)!, words[0]!));
  const second = mux(isSwapped, words[0]!, words.at(-1)!);
  const goesOn = allOf([first.eop.not(), second.sop.not(), second.adr.eq(first.adr)]);
  const hasSecond = m.name('has_second', goesOn.and(isPaired));
  const last = m.name('last', mux(hasSecond, second, first));

  const lastInWord = mux(last.eop, last.mty, 0).not();
  const isSplit = c.atlanticWidth > c.dataPathWidth;
  const halves = isSplit
    ? [first.dat.shr(c.dataPathWidth), first.dat.truncate(c.dataPathWidth)]
    : words.map(({ dat }) => dat);
  const fields = {
    halves,
    isSwapped,
    lastByte: isPaired ? concat(hasSecond, lastInWord) : lastInWord,
  };

  const isNeeded = (bank: number): Bool => hasSecond.or(isSwapped.eq(bank === 1));
  const areStored = buffers.map(({ banks }) =>
    allOf(banks.map(({ valid }, bank) => valid.or(isNeeded(bank).not()))),
  );
  const read = (reads: Bool): void =>
    buffers.forEach(({ banks }, n) => {
      const isRead = reads.and(chosen.eq(n));
      const turn = turns[n];
      if (turn !== undefined) m.when(isRead.and(hasSecond.not()), () => turn.next(turn.not()));
      banks.forEach(({ ready }, bank) => ready.set(isRead.and(isNeeded(bank))));
    });
  const isStored = m.name('is_stored', select(chosen, areStored));
  return { first, last, isWhole: hasSecond.or(!isPaired), fields, isStored, read };
}

/** Whether a burst has reached the limit, if there is one. */
function isAtLimit(m: Builder, limit: UInt, { reads, opens }: { reads: Bool; opens: Bool }): Bool {
  if (limit.constant === 0n) return bool.of(false);
  const beats = m.reg('burst_beats', trimmed(limit).type, { reset: 0 });
  m.when(reads, () => beats.next(mux(opens, 1, beats.addWrap(1))));
  return limit.any().and(beats.eq(limit));
}

export interface BeatReader {
  readonly beats: Stream<Beat>;
  readonly progress: UnitProgress;
  /** For each buffer: it was read while empty. */
  readonly underflows: readonly Bool[];
}

/** Once a unit has started, it is read to its end whatever `mayStart` and `choice` say. */
export function readBeats(
  m: Builder,
  c: Config,
  settings: TxSettingValues,
  {
    buffers,
    choice,
    mayStart,
  }: { buffers: readonly BufferOutput[]; choice: Choice; mayStart: Bool },
): BeatReader {
  const shift = Math.log2(beatBytes(c));
  const head = headOf(m, c, buffers, choice.buffer);
  const { first, last } = head;
  const port = c.isShared ? first.adr : choice.buffer;
  const lastPort = m.reg('last_port', port.type, { reset: 0 });
  const isSamePort = m.name('is_same_port', port.eq(lastPort));

  const lastBeat = trimmed(settings.ctl_td_burstlen.shr(shift).subWrap(1));
  const beatsRead = m.reg('beats_read', lastBeat.type, { reset: 0 });
  const isInUnit = m.name('is_in_unit', beatsRead.any().and(c.isShared ? isSamePort : true));
  const index = mux(isInUnit, beatsRead, 0);

  const opens = m.wire('opens', bool);
  const ending = mux(last.eop, mux(last.err, 1, concat(bool.of(true), last.mty.bit(0))), 0);
  const offered = streamOf(m, 'offered', {
    valid: mux(isInUnit, head.isStored, mayStart.and(choice.isEligible)),
    payload: beatOf(c).of({
      ...head.fields,
      ending,
      opens,
      header: { port: port.extend(8), sop: first.sop },
    }),
  });
  const reads = offered.fire;

  const isCut = last.eop.or(head.isWhole.not());
  const endsUnit = m.name('ends_unit', reads.and(isCut.or(index.eq(lastBeat))));
  m.when(reads, () => {
    lastPort.next(port);
    beatsRead.next(mux(endsUnit, 0, index.addWrap(1)));
  });
  head.read(reads);
  // Only a unit size that changes in mid-unit can ask for more than is stored.
  const underflows = allOf([isInUnit, offered.ready, head.isStored.not()]);
  m.when(underflows, () => beatsRead.next(0));

  const isFlowing = m.reg('is_flowing', bool, { reset: false });
  m.when(offered.ready, () => isFlowing.next(reads.and(isCut.not())));
  const isFull = isAtLimit(m, settings.ctl_td_burstlimit.shr(shift), { reads, opens });
  opens.set(anyOf([isFlowing.not(), isSamePort.not(), first.sop, isFull]));

  const lastBlock = concat(index, head.fields.lastByte).extend(11).shr(4);
  return {
    beats: registerStage(m, 'beat', offered),
    progress: { isInUnit, endsUnit, endsPacket: last.eop, lastBlock },
    underflows: buffers.map((_, n) => underflows.and(choice.buffer.eq(n))),
  };
}
