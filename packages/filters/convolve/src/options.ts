import { counted, ParameterRefusal, Refusal, type IntArray, type IntFormat } from '@ip/common';
import { overflowModes, roundingModes, type Overflow, type Rounding } from '@ip/fixed-point';

export type Banks = readonly (readonly number[])[];

export interface ConvolverOptions {
  /** Equal-length sets of integer taps, of up to 32 bits. Tap 0 meets the newest sample. */
  banks: Banks;
  /** 1 to 32 bits. Samples are not checked against it. */
  input: IntFormat;
  channels?: number;
  interpolation?: number;
  decimation?: number;
  /** Which of each `decimation` results is kept, from 0. */
  phase?: number;
  /** `dropBits` LSBs go by `rounding` (floor); `overflow` (wrap) then sees the rounded value. */
  output: { format: IntFormat; dropBits?: number; rounding?: Rounding; overflow?: Overflow };
  /** Lets `push` overwrite its previous result, which saves allocating. */
  reuseOutput?: boolean;
}

export interface Convolver {
  /**
   * Takes whole sample times, channels interleaved, and gives the outputs that they complete.
   * `bankTags` has an entry for each sample. An output uses the bank of the newest input in its
   * sum; no tags, or a tag that names no bank, means bank 0.
   */
  push(samples: IntArray, bankTags?: ArrayLike<number>): IntArray;
}

export type Output = Required<ConvolverOptions['output']>;
export type Settings = Required<ConvolverOptions> & { output: Output };

const limits = { taps: 16_384, allTaps: 1 << 22, factor: 128, inputBits: 32, outputBits: 1024 };

function checkInteger(name: string, value: number, min: number, max: number): void {
  if (!Number.isInteger(value) || value < min || value > max) {
    throw new ParameterRefusal(name, `must be an integer from ${min} to ${max}, not ${value}`);
  }
}

function checkChoice(name: string, value: string, choices: readonly string[]): void {
  if (!choices.includes(value)) {
    throw new ParameterRefusal(name, `must be one of ${choices.join(', ')}, not ${value}`);
  }
}

function checkBanks(banks: Banks): void {
  const length = banks[0]?.length ?? 0;
  checkInteger('number of taps', length, 1, limits.taps);
  checkInteger('number of banks', banks.length, 1, Math.floor(limits.allTaps / length));
  for (const [bank, taps] of banks.entries()) {
    if (taps.length !== length) {
      const reason = `bank ${bank} has ${counted(taps.length, 'tap')}, but bank 0 has ${length}`;
      throw new ParameterRefusal('banks', reason);
    }
    const bad = taps.findIndex((tap) => tap !== (tap | 0) && tap !== tap >>> 0);
    if (bad >= 0) {
      const reason = `tap ${bad} of bank ${bank} is ${taps[bad]}, not an integer of up to 32 bits`;
      throw new ParameterRefusal('banks', reason);
    }
  }
}

/** Checks the options and fills in their defaults. */
export function settingsOf(options: ConvolverOptions): Settings {
  const { banks, input, channels = 1, interpolation = 1, decimation = 1, phase = 0 } = options;
  const { format, dropBits = 0, rounding = 'floor', overflow = 'wrap' } = options.output;
  checkBanks(banks);
  checkInteger('input.width', input.width, 1, limits.inputBits);
  checkInteger('channels', channels, 1, limits.factor);
  checkInteger('interpolation', interpolation, 1, limits.factor);
  checkInteger('decimation', decimation, 1, limits.factor);
  checkInteger('phase', phase, 0, decimation - 1);
  checkInteger('output.format.width', format.width, 1, limits.outputBits);
  checkInteger('output.dropBits', dropBits, 0, 100);
  checkChoice('output.rounding', rounding, roundingModes);
  checkChoice('output.overflow', overflow, overflowModes);

  const output = { format, dropBits, rounding, overflow };
  const reuseOutput = options.reuseOutput ?? false;
  return { banks, input, channels, interpolation, decimation, phase, output, reuseOutput };
}

export function checkPush(channels: number, samples: IntArray, tags?: ArrayLike<number>): void {
  if (samples.length % channels !== 0) {
    throw new Refusal(
      `cannot share ${counted(samples.length, 'sample')} among ${channels} channels`,
    );
  }
  if (tags !== undefined && tags.length !== samples.length) {
    throw new Refusal(
      `${counted(tags.length, 'bank tag')} for ${counted(samples.length, 'sample')}`,
    );
  }
}
