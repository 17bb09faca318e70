import { range } from '@ip/common';
import { allOf, bool, mux, reg, uint, vec } from '@ip/hdl';
import type { Bool, Builder, Inside, UInt, Vec } from '@ip/hdl';
import { codeLength, lumaLane } from '@ip/raster';
import type { ClockedInputConfig } from '../params.js';
import type { InputPorts } from '../ports.js';

/** The video, whichever kind of sync it came with. While the lock is lost, nothing happens. */
export interface Video {
  readonly isLocked: Bool;
  /** This clock counts as one of the video's. */
  readonly advances: Bool;
  /** The pins carry planes in sequence. */
  readonly isSequential: Bool;
  /** Clocks in a sample, less one. */
  readonly lastSubsample: UInt;
  readonly symbols: Vec<UInt>;
  /** The symbol of the Y channel or, in sequence, the only one. */
  readonly word: UInt;
  readonly isActive: Bool;
  readonly startsLine: Bool;
  /** The vertical sync is high, or a sync code has V. */
  readonly isVertical: Bool;
  readonly f: Bool;
  /** `word` lies between the codes of a line of vertical blanking. */
  readonly isBlankWord: Bool;
  /** It and the next two words are the flag of an ancillary packet. */
  readonly isAncillaryFlag: Bool;
  /** A sync code has no V. */
  readonly leavesBlanking: Bool;
}

type Pins = Pick<Video, 'isLocked' | 'isSequential' | 'symbols'> & {
  readonly isValid: Bool;
  wordOf(symbols: Vec<UInt>): UInt;
};
type Synced = Omit<Video, 'isLocked' | 'isSequential' | 'lastSubsample' | 'word'>;

function decodeSeparate(m: Builder, io: Inside<InputPorts>, pins: Pins): Synced {
  const { isLocked, isValid, symbols } = pins;
  const hSync = m.delay('h_sync', io.vid_h_sync!, { reset: true });
  const vSync = m.delay('v_sync', io.vid_v_sync!, { reset: false });
  const wasHSync = m.delay('was_h_sync', hSync.or(isLocked.not()), { reset: true });
  const never = bool.of(false);
  return {
    ...m.named({
      isActive: allOf([isLocked, isValid, vSync.not()]),
      startsLine: allOf([isLocked, hSync, wasHSync.not()]),
      isVertical: isLocked.and(vSync),
    }),
    advances: bool.of(true),
    symbols,
    f: m.delay('f', io.vid_f!),
    isBlankWord: never,
    isAncillaryFlag: never,
    leavesBlanking: never,
  };
}

/** Samples leave three words late, so that a code is known by the time its first word would. */
function decodeEmbedded(m: Builder, pins: Pins): Synced {
  const { isLocked } = pins;
  const advances = m.name('advances', pins.isValid.and(isLocked));
  const word = pins.wordOf(pins.symbols);
  const top = m.name('top', word.shr(word.width - 8));
  const stages = range(codeLength - 1).map((age) =>
    m.scope(`word${age + 1}`).regs({
      symbols: reg(pins.symbols.type),
      isOnes: reg(bool, { reset: false }),
      isZero: reg(bool, { reset: false }),
    }),
  );
  const newest = { symbols: pins.symbols, isOnes: top.all(), isZero: top.eq(0) };
  stages.forEach((stage, age) => {
    const younger = stages[age - 1] ?? newest;
    m.when(advances, () => {
      stage.symbols.next(younger.symbols);
      stage.isOnes.next(younger.isOnes);
      stage.isZero.next(younger.isZero);
    });
    m.when(isLocked.not(), () => stage.isOnes.next(false));
  });
  const [third, second, first] = [stages[0]!, stages[1]!, stages[2]!];

  const { toSkip, isInLine, v, f } = m.regs({
    toSkip: reg(uint(2), { reset: 0 }),
    isInLine: reg(bool, { reset: false }),
    v: reg(bool, { reset: false }),
    f: reg(bool, { reset: false }),
  });
  const isCode = m.name('is_code', allOf([advances, first.isOnes, second.isZero, third.isZero]));
  m.when(isCode, () => {
    toSkip.next(codeLength - 1);
    isInLine.next(top.bit(4).not());
    v.next(top.bit(5));
    f.next(top.bit(6));
  }).elseWhen(advances.and(toSkip.ne(0)), () => toSkip.next(toSkip.subWrap(1)));
  m.when(isLocked.not(), () => isInLine.next(false));

  const isContent = m.name('is_content', allOf([advances, isInLine, isCode.not(), toSkip.eq(0)]));
  return {
    ...m.named({
      isActive: isContent.and(v.not()),
      isBlankWord: isContent.and(v),
      isAncillaryFlag: allOf([first.isZero, second.isOnes, third.isOnes]),
      startsLine: isCode.and(top.bit(4)),
      isVertical: isCode.and(top.bit(5)),
      leavesBlanking: isCode.and(top.bit(5).not()),
    }),
    advances,
    symbols: first.symbols,
    f,
  };
}

export function decode(m: Builder, io: Inside<InputPorts>, { wiring }: ClockedInputConfig): Video {
  const isSequential =
    io.vid_hd_sdn === undefined
      ? bool.of(wiring.isSequential)
      : m.delay('is_sequential', io.vid_hd_sdn.not(), { reset: false });
  const pins: Pins = {
    isLocked: m.delay('is_locked', io.vid_locked, { reset: false }),
    isValid: m.delay('is_valid', io.vid_datavalid, { reset: false }),
    isSequential,
    symbols: m.delay('symbols', io.vid_data.as(vec(uint(wiring.bits), wiring.lanes))),
    wordOf: (symbols) => mux(isSequential, symbols.at(0), symbols.at(lumaLane(wiring))),
  };
  const synced = wiring.isEmbedded ? decodeEmbedded(m, pins) : decodeSeparate(m, io, pins);
  return {
    ...synced,
    isLocked: pins.isLocked,
    isSequential,
    lastSubsample: mux(isSequential, uint(2).of(wiring.planes - 1), 0),
    word: m.name('word', pins.wordOf(synced.symbols)),
  };
}
