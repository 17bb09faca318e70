import { ceilDiv, gcd, range } from '@ip/common';
import type { Settings } from './options.js';

/** The part of a filter that gives one output row of each frame. */
export interface Arm {
  /** Its taps are this one and every `interpolation`th after it. */
  readonly firstTap: number;
  /** The input row of the frame that meets `firstTap`. */
  readonly newestRow: number;
}

/**
 * A row is one sample time of all channels. The pattern of taps repeats with each frame:
 * `frameRows` rows in, and a row out for each arm. With the input dealt out to one plane for each
 * row of the frame, an arm is a single-rate filter whose outputs, the lanes (frame * channels +
 * channel), read neighbouring elements. So one vector loop serves all rates and channel counts.
 */
export interface Polyphase {
  readonly arms: readonly Arm[];
  readonly frameRows: number;
  /** How many earlier frames an arm can reach. */
  readonly historyFrames: number;
}

export function polyphaseOf({ banks, interpolation, decimation, phase }: Settings): Polyphase {
  const common = gcd(interpolation, decimation);
  const frameRows = decimation / common;
  const arms = range(interpolation / common).map((index) => {
    const time = index * decimation + phase;
    return { firstTap: time % interpolation, newestRow: Math.floor(time / interpolation) };
  });
  const longestArm = ceilDiv(banks[0]!.length, interpolation);
  return { arms, frameRows, historyFrames: ceilDiv(longestArm - 1, frameRows) };
}

export function tapsOf(arm: Arm, bank: readonly number[], interpolation: number): number[] {
  const count = Math.max(0, ceilDiv(bank.length - arm.firstTap, interpolation));
  return range(count).map((age) => bank[arm.firstTap + age * interpolation]!);
}

/** The output rows that are complete after `inputRows`, counting from the start of any frame. */
export function outputRows(settings: Settings, inputRows: number): number {
  const { interpolation, decimation, phase } = settings;
  return Math.max(0, ceilDiv(inputRows * interpolation - phase, decimation));
}
