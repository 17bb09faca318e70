// Between the nine channels and words of 32 bits.
import { range } from '@ip/common';
import { concat, type Bool, type UInt } from '@ip/hdl';

/** D0 to D7, then FRAME. */
export const channelCount = 9;
export const frameChannel = 8;
/** The bits of one channel in a word. */
export const nibbleBits = 4;

/** Channel 0 is in the low bits, and each has its first bit on top. */
export function splitChannels(bits: UInt): UInt[] {
  const factor = bits.width / channelCount;
  return range(channelCount).map((n) => bits.slice((n + 1) * factor - 1, n * factor));
}

/** A channel's share of each word, the earliest first. */
export function nibblesOf(channel: UInt): UInt[] {
  return range(channel.width / nibbleBits).map((n) =>
    channel.shr(channel.width - nibbleBits * (n + 1)).truncate(nibbleBits),
  );
}

export interface Word {
  readonly data: UInt;
  /** FRAME at each of its bytes, the first on top. */
  readonly frame: UInt;
}

export function wordsOf(channels: readonly UInt[]): Word[] {
  const pins = channels.slice(0, frameChannel).map(nibblesOf);
  return nibblesOf(channels[frameChannel]!).map((frame, word) => {
    const bytes = range(4).flatMap((byte) => pins.map((pin) => pin[word]!.bit(3 - byte)));
    return { data: concat(...bytes), frame };
  });
}

export function channelsOf(words: readonly { data: UInt; frame: Bool }[]): UInt[] {
  return range(channelCount).map((pin) => {
    const bits = words.flatMap(({ data, frame }) =>
      range(4).map((byte) => (pin === frameChannel ? frame : data.bit(31 - 8 * byte - pin))),
    );
    return concat(...bits);
  });
}
