import type { MapSignals } from '@ip/avalon';
import { range } from '@ip/common';
import { allOf, anyOf, bool, mux, pack, reduceTree, reg, uint } from '@ip/hdl';
import type { Bool, Builder, Reg, Signal, UInt } from '@ip/hdl';
import { together } from '@ip/raster';
import type { Decoder } from '@ip/video';
import { modeNumbers, type ModeNumber } from '../mode.js';
import type { ClockedOutputConfig } from '../params.js';
import type { OutputRegisters } from '../registers.js';
import { planOf, type ModeSignals, type Plan } from './plan.js';

export type Registers = MapSignals<OutputRegisters['registers']>;

export interface ModeChoice {
  /** The waiting video header may go into the FIFO, with `epoch`. */
  readonly mayStart: Bool;
  readonly epoch: Bool;
  /** That header is of a new mode, and waits for the raster to take up the last one. */
  readonly isHeldUp: Bool;
  /** Of the latest choice. It holds until the video's side has shown that epoch. */
  readonly plan: Plan;
  readonly chosen: UInt;
}

function bankOf(m: Builder, map: Registers, index: number): { mode: ModeSignals; isValid: Bool } {
  const { interlaced, sequential } = map.modeControl[index]!;
  const numbers = modeNumbers.map((name) => [name, map[name][index]!.value] as const);
  const isValid = map.modeValid[index]!.value;
  const all: Reg<Signal>[] = [interlaced, sequential, ...numbers.map(([, value]) => value)];
  m.when(isValid, () => all.forEach((setting) => setting.next(setting)));
  const mode = {
    ...(Object.fromEntries(numbers) as Record<ModeNumber, Reg<UInt>>),
    interlaced,
    sequential,
  };
  return { mode, isValid };
}

/** Chooses a mode at each video header, so that only the last control packet before it counts. */
export function chooseMode(
  m: Builder,
  map: Registers,
  config: ClockedOutputConfig,
  { decoder, shownEpoch }: { decoder: Decoder; shownEpoch: Bool },
): ModeChoice {
  const banks = range(config.modes).map((index) => bankOf(m, map, index));
  const { width, height, interlace } = decoder.field;
  const matches = banks.map(({ mode, isValid }, index) => {
    const rows = mux(interlace.bit(3).and(interlace.bit(2)), mode.heightF1, mode.height);
    const isAlike = [width.eq(mode.width), height.eq(rows), interlace.bit(3).eq(mode.interlaced)];
    return m.delay(`matches${index}`, allOf([isValid, ...isAlike]), { reset: false });
  });
  const lowest = matches.map((match, index) => match.and(anyOf(matches.slice(0, index)).not()));
  const offers = banks.map(({ mode }) => together(mode));
  const { chosen, hasChosen, isRewritten, epoch, selected } = m.regs({
    chosen: reg(uint(config.modes), { reset: 0 }),
    // A choice stands until its header is in the FIFO, whatever is written meanwhile.
    hasChosen: reg(bool, { reset: false }),
    isRewritten: reg(bool, { reset: false }),
    epoch: reg(bool, { reset: false }),
    selected: reg(offers[0]!.type),
  });

  const { isJudged, differs } = m.named({
    isJudged: m.delay('was_waiting', decoder.isWaiting, { reset: false }).and(decoder.isWaiting),
    differs: anyOf(matches).and(pack(lowest).ne(chosen).or(isRewritten)),
  });
  const invalid = pack(banks.map(({ isValid }) => isValid.not()));
  m.when(chosen.and(invalid).any(), () => isRewritten.next(true));
  m.when(decoder.start, () => hasChosen.next(false));
  const [isNew, isShown] = [isJudged.and(differs), shownEpoch.eq(epoch)];
  m.when(isNew.and(isShown), () => {
    const masked = offers.map((offer, index) => mux(lowest[index]!, offer.bits, 0));
    const offer = offers.length === 1 ? offers[0]!.bits : reduceTree(masked, (a, b) => a.or(b));
    selected.next(offer.as(selected.type));
    chosen.next(pack(lowest));
    isRewritten.next(false);
    hasChosen.next(true);
    epoch.next(epoch.not());
  });

  const plan = m.delay('plan', planOf(selected, config));
  const mayStart = hasChosen.or(isJudged.and(differs.not()));
  return { mayStart, epoch, isHeldUp: isNew.and(isShown.not()), plan, chosen };
}
