import type { RegisterMap, RegisterSpec } from '@ip/avalon';
import { maxOf, minOf, ParameterRefusal, range, type Random } from '@ip/common';
import { flag, int, type Param, type ParamsOf } from '@ip/core';
import { controlMap, filterLinks, inputTypeOf, kernelSize, outputStepParams } from '@ip/video';
import { outputStepsOf, planeParams, randomOutputStepParams, randomPlaneParams } from '@ip/video';
import { randomSize, runtimeControl, sizeParams, streamFormat, withSampleType } from '@ip/video';
import type { goAndStatus, Links, OutputSteps, SampleType } from '@ip/video';
import { coefficients, kernelOf, type Kernel } from './coefficients.js';

const optionalFlag = (doc: string): Param<boolean | undefined> => ({
  ...flag({ default: false, doc }),
  default: undefined,
});

export const params = {
  ...sizeParams('every frame or field'),
  ...planeParams,
  kernelSize,
  coefficients,
  symmetric: optionalFlag(
    'Mirrored samples share a multiplier; by default only for smoothing and sharpening',
  ),
  coefficientSigned: optionalFlag('Coefficients have a sign bit; by default only for sharpening'),
  integerBits: int({
    min: 0,
    max: 35,
    doc: 'Integer bits of a coefficient; by default 0, or what sharpening needs',
  }),
  fractionBits: int({ min: 0, max: 35, default: 6, doc: 'Fraction bits of a coefficient' }),
  ...outputStepParams,
  runtimeControl,
};

export type VideoFirParams = ParamsOf<typeof params>;

type RegisterName = `coefficient${number}`;

interface CoefficientRegister {
  readonly offset: number;
  readonly doc: string;
  readonly fields: {
    readonly value: {
      width: number;
      signed: boolean;
      access: 'readWrite';
      reset: number;
      doc: string;
    };
  };
}

type ControlMap = RegisterMap<typeof goAndStatus & Record<RegisterName, CoefficientRegister>>;

export interface SumRange {
  readonly min: bigint;
  readonly max: bigint;
}

export type VideoFirConfig = VideoFirParams &
  Kernel & {
    readonly input: SampleType;
    readonly steps: OutputSteps;
    /** The cells that have a value of their own. */
    readonly ownCells: readonly number[];
    /** Over all pictures and, with run-time control, all coefficients. */
    readonly sums: SumRange;
    readonly map: ControlMap | undefined;
    readonly links: Links;
  };

const registerBits = 32;

export const registerName = (cell: number): RegisterName => `coefficient${cell}`;
export const registerAddress = (cell: number): number => 2 + cell;

function mapOf(kernel: Kernel, p: VideoFirParams): ControlMap {
  const { width, signed } = kernel.coefficientType;
  if (width > registerBits) {
    const bits = `integerBits, fractionBits and the sign make ${width}`;
    throw new ParameterRefusal(
      'runtimeControl',
      `a register has ${registerBits} bits, but ${bits}`,
    );
  }
  const doc = `Times 2^${p.fractionBits}; from the next frame`;
  const register = (cell: number): CoefficientRegister => ({
    offset: registerAddress(cell),
    doc: `Row ${Math.floor(cell / p.kernelSize)}, column ${cell % p.kernelSize} of the kernel`,
    fields: { value: { width, signed, access: 'readWrite', reset: kernel.quantized[cell]!, doc } },
  });
  // Mirrored cells keep their addresses, so that a write to one cannot wrap round to another.
  const mirror = (cell: number, source: number): RegisterSpec => ({
    ...register(cell),
    fields: { unused: { access: 'constant', doc: `It follows ${registerName(source)}` } },
  });
  const entries = kernel.sourceCells.map((source, cell) => [
    registerName(cell),
    source === cell ? register(cell) : mirror(cell, source),
  ]);
  const registers = Object.fromEntries(entries) as Record<RegisterName, CoefficientRegister>;
  return controlMap(registerBits, registers);
}

/** `choices` holds the extremes of each coefficient. Samples may be 0, as outside the picture. */
export function sumRange(choices: readonly (readonly bigint[])[], input: SampleType): SumRange {
  const samples = [input.min, 0, input.max].map(BigInt);
  let [min, max] = [0n, 0n];
  for (const ends of choices) {
    const products = ends.flatMap((end) => samples.map((sample) => end * sample));
    min += products.reduce((a, b) => (a < b ? a : b));
    max += products.reduce((a, b) => (a > b ? a : b));
  }
  return { min, max };
}

export function derive(p: VideoFirParams): VideoFirConfig {
  const kernel = kernelOf(p);
  const [input, steps] = [inputTypeOf(p), outputStepsOf(p, p.fractionBits)];
  const ownCells = kernel.sourceCells.filter((source, cell) => source === cell);
  const map = p.runtimeControl ? mapOf(kernel, p) : undefined;
  const anyValue = [minOf(kernel.coefficientType), maxOf(kernel.coefficientType)];
  const choices = kernel.quantized.map((raw) => (p.runtimeControl ? anyValue : [BigInt(raw)]));
  const layout = streamFormat(p);
  const links = filterLinks(
    withSampleType(layout, input),
    withSampleType(layout, steps.output),
    map,
  );
  return { ...p, ...kernel, input, steps, ownCells, sums: sumRange(choices, input), map, links };
}

export function randomParams(random: Random): Partial<VideoFirParams> {
  const size = random.pick([3, 3, 5, 7] as const);
  const planes = { ...randomPlaneParams(random), ...(size > 3 && { planes: random.int(1, 2) }) };
  const fractionBits = random.pick([8, random.int(6, 14), random.int(15, 30)]);
  const custom = {
    coefficients: range(size ** 2).map(() => random.int(-40, 63) / (64 * size)),
    coefficientSigned: true,
  };
  return {
    ...randomSize(random),
    ...planes,
    kernelSize: size,
    fractionBits,
    ...random.pick([custom, custom, { coefficients: 'sharpening' }, {}] as const),
    ...randomOutputStepParams(random, planes.bitsPerSample),
    runtimeControl: random.chance(0.5),
  };
}
