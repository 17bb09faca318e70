// The data types and the four output steps that the FIR filter and the colour converter share.
import { maxOf, minOf, ParameterRefusal, type Random } from '@ip/common';
import { choice, flag, int, type Param, type ParamsOf } from '@ip/core';
import type { StreamFormat } from '../format.js';

const guardEnd = (doc: string): Param<number | undefined> =>
  int({ min: -(2 ** 19), max: 2 ** 20 - 1, doc });

/** With `bitsPerSample`, which is the input's. */
export const outputStepParams = {
  inputSigned: flag({ default: false, doc: "Input samples are in two's complement" }),
  inputMin: guardEnd('No input sample is below this, which narrows the datapath'),
  inputMax: guardEnd('No input sample is above this'),
  outputBits: int({ min: 4, max: 20, doc: 'Bits in an output sample; by default as in the input' }),
  outputSigned: flag({ default: false, doc: "Output samples are in two's complement" }),
  outputMin: guardEnd('Results are clamped to this from below'),
  outputMax: guardEnd('Results are clamped to this from above'),
  binaryPointShift: int({
    min: -16,
    max: 16,
    default: 0,
    doc: 'Results are multiplied by 2 to this power',
  }),
  rounding: choice(['halfUp', 'halfEven', 'truncate'], {
    default: 'halfUp',
    doc: 'How the fraction is dropped',
  }),
  negatives: choice(['saturate', 'absolute'], {
    default: 'saturate',
    doc: 'For an unsigned output: whether a negative result is clamped, or becomes its magnitude',
  }),
};

export type OutputStepParams = ParamsOf<typeof outputStepParams> & {
  readonly bitsPerSample: number;
};

export interface SampleType {
  readonly bits: number;
  readonly signed: boolean;
  /** The ends of the guard band, or else of the type. */
  readonly min: number;
  readonly max: number;
}

/** How an exact sum becomes an output sample. */
export interface OutputSteps {
  /** Low bits of the sum to round away. If negative, zeros are added instead. */
  readonly dropBits: number;
  readonly rounding: 'halfUp' | 'halfEven' | 'truncate';
  readonly isAbsolute: boolean;
  readonly output: SampleType;
}

function sampleType(
  side: string,
  bits: number,
  signed: boolean,
  band: (number | undefined)[],
): SampleType {
  const [lowest, highest] = [minOf, maxOf].map((end) => Number(end({ width: bits, signed }))) as [
    number,
    number,
  ];
  const [min = lowest, max = highest] = band;
  for (const [end, value] of Object.entries({ Min: min, Max: max })) {
    if (value >= lowest && value <= highest) continue;
    const type = `${signed ? 'signed' : 'unsigned'} samples of ${bits} bits`;
    throw new ParameterRefusal(
      side + end,
      `found ${value}, but ${type} run from ${lowest} to ${highest}`,
    );
  }
  if (min > max)
    throw new ParameterRefusal(`${side}Min`, `found ${min}, but ${side}Max is only ${max}`);
  return { bits, signed, min, max };
}

export function inputTypeOf(p: OutputStepParams): SampleType {
  return sampleType('input', p.bitsPerSample, p.inputSigned, [p.inputMin, p.inputMax]);
}

/** For sums with this many fraction bits. */
export function outputStepsOf(p: OutputStepParams, fractionBits: number): OutputSteps {
  if (p.outputSigned && p.negatives === 'absolute') {
    throw new ParameterRefusal('negatives', 'absolute needs an unsigned output');
  }
  const bits = p.outputBits ?? p.bitsPerSample;
  return {
    dropBits: fractionBits - p.binaryPointShift,
    rounding: p.rounding,
    isAbsolute: p.negatives === 'absolute',
    output: sampleType('output', bits, p.outputSigned, [p.outputMin, p.outputMax]),
  };
}

/** A stream of this layout with samples of this type. */
export function withSampleType(
  layout: StreamFormat,
  { bits, signed, min, max }: SampleType,
): StreamFormat {
  const isGuarded = max - min < 2 ** bits - 1;
  return { ...layout, bits, signed, ...(isGuarded && { guard: { min, max } }) };
}

/** Unsigned, if `isUnsigned`; and otherwise any legal mixture. */
export function randomOutputStepParams(
  random: Random,
  bitsPerSample: number,
  { isUnsigned = false } = {},
): Partial<OutputStepParams> {
  const outputBits = random.pick([bitsPerSample, random.int(4, 20)]);
  const [inputSigned, outputSigned] = [0, 1].map(() => !isUnsigned && random.chance(0.4)) as [
    boolean,
    boolean,
  ];
  const band = (bits: number, signed: boolean): (number | undefined)[] => {
    const [lowest, quarter] = [signed ? -(2 ** (bits - 1)) : 0, 2 ** (bits - 2)];
    if (random.chance(0.5)) return [];
    return [lowest + random.int(0, quarter), lowest + random.int(2 * quarter, 4 * quarter - 1)];
  };
  const [inputMin, inputMax] = band(bitsPerSample, inputSigned);
  const [outputMin, outputMax] = band(outputBits, outputSigned);
  return {
    ...{ inputSigned, inputMin, inputMax, outputBits, outputSigned, outputMin, outputMax },
    binaryPointShift:
      outputBits -
      bitsPerSample +
      random.pick([0, 0, -1, 1]) * Number(Math.abs(outputBits - bitsPerSample) < 16),
    rounding: random.pick(['halfUp', 'halfEven', 'truncate']),
    negatives: outputSigned ? 'saturate' : random.pick(['saturate', 'absolute']),
  };
}
