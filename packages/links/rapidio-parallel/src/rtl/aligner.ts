// Slips the channels until the edges of the training pattern fall between words.
import { range } from '@ip/common';
import { allOf, anyOf, bool, concat, mux, pack, uint, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, UInt } from '@ip/hdl';
import { pulseOf } from '@ip/rapidio';
import type { Config } from '../config.js';
import { channelCount, frameChannel, nibbleBits } from './channels.js';

/** Long enough for a slip to show. */
const roundClocks = 8;
/** One round to settle, and one for each slip that a channel may need. */
const slippingClocks = roundClocks * nibbleBits;
const wordsToAlign = 2 * 16;

export const attemptClocks = (c: Config): number => slippingClocks + wordsToAlign / c.columns;

export interface AlignerInputs {
  readonly channels: readonly UInt[];
  /** Every word of this clock's output, as it was a clock ago, continued the pattern. */
  readonly isPattern: Bool;
  readonly restarts: Bool;
}

export interface Aligner {
  readonly channels: readonly UInt[];
  readonly isAligned: Bool;
  readonly bitSlip: UInt;
  readonly bitSlipReset: Bool;
}

/**
 * Slips count modulo a word, so two channels that were a bit apart may have had 0 slips and 3, and
 * now lie a word apart. The counts tell which are early. A channel two bits from FRAME may be on
 * either side, so attempts try each in turn; the pattern settles it unless all eight are so.
 */
function deskew(
  m: Builder,
  channels: readonly UInt[],
  { bitSlip, begins }: { bitSlip: UInt; begins: Bool },
): { channels: UInt[]; isAmbiguous: Bool } {
  const counts = channels.map((_, n) => {
    const count = m.reg(`slips${n}`, uint(2), { reset: 0 });
    m.when(bitSlip.bit(n), () => count.next(count.addWrap(1)));
    m.when(begins, () => count.next(0));
    return count;
  });
  const leansLate = m.reg('leans_late', bool, { reset: false });
  m.when(begins, () => leansLate.next(leansLate.not()));

  const frame = counts[frameChannel]!;
  const ofLatest = m.name('slips_of_latest', mux(leansLate, frame.subWrap(2), frame.subWrap(1)));
  const isOpposite = counts.slice(0, frameChannel).map((count) => count.xor(frame).eq(2));
  return {
    channels: channels.map((channel, n) => {
      const isEarly = pulseOf(m, `is_early${n}`, counts[n]!.lt(ofLatest));
      const before = m.delay(`before${n}`, channel.truncate(nibbleBits), { reset: 0 });
      return m.name(`channel${n}`, mux(isEarly, concat(before, channel).shr(nibbleBits), channel));
    }),
    isAmbiguous: pulseOf(m, 'is_ambiguous', allOf(isOpposite)),
  };
}

/** An attempt slips each channel up to three times, and then wants 16 exact patterns in a row. */
export function alignChannels(m: Builder, c: Config, inputs: AlignerInputs): Aligner {
  const last = attemptClocks(c);
  const age = m.reg('age', uintUpTo(last), { reset: 0 });
  const isAligned = m.reg('is_aligned', bool, { reset: false });
  const slips = age
    .truncate(3)
    .all()
    .and(age.lt(slippingClocks - 1));

  const isOff = (channel: UInt): Bool => {
    const nibble = channel.truncate(nibbleBits);
    return nibble.any().and(nibble.all().not());
  };
  const slipOf = (n: number): Bool => pulseOf(m, `slip${n}`, slips.and(isOff(inputs.channels[n]!)));
  const frameSlip = slipOf(frameChannel);
  const bitSlip = pack(
    range(channelCount).map((n) => (c.dpa && n !== frameChannel ? slipOf(n) : frameSlip)),
  );
  const bitSlipReset = m.delay('slip_reset', age.eq(0), { reset: true });
  const { channels, isAmbiguous } = c.dpa
    ? deskew(m, inputs.channels, { bitSlip, begins: bitSlipReset })
    : { channels: inputs.channels, isAmbiguous: bool.of(false) };

  const isChecking = age.ge(slippingClocks).and(isAligned.not());
  const fails = anyOf([inputs.restarts, isChecking.and(inputs.isPattern.not().or(isAmbiguous))]);
  m.when(isAligned.not(), () => age.next(age.addWrap(1)));
  m.when(age.eq(last - 1), () => isAligned.next(true));
  m.when(fails, () => {
    age.next(0);
    isAligned.next(false);
  });
  return { channels, isAligned, bitSlip, bitSlipReset };
}
