import type { RegisterMap } from '@ip/avalon';
import { bitsFor, ParameterRefusal, wrapTo, type IntFormat } from '@ip/common';
import { controlMap, filterLinks, inputTypeOf, outputStepsOf, streamFormat } from '@ip/video';
import { withSampleType, type goAndStatus, type Links } from '@ip/video';
import type { OutputSteps, SampleType } from '@ip/video';
import { conversions, type Affine } from './conversions.js';
import type { CscParams } from './params.js';

/** Nine coefficients by rows and three summands, each times 2^fractionBits. */
export type Constants<T = bigint> = Readonly<Record<'coefficients' | 'summands', readonly T[]>>;

interface ConstantRegisters {
  readonly offset: number;
  readonly count: number;
  readonly doc: string;
  readonly fields: {
    readonly value: {
      width: number;
      signed: true;
      access: 'readWrite';
      reset: readonly bigint[];
      doc: string;
    };
  };
}

export interface CscConfig extends CscParams {
  readonly constants: Constants;
  readonly types: Readonly<Record<keyof Constants, IntFormat>>;
  readonly input: SampleType;
  readonly steps: OutputSteps;
  readonly map:
    RegisterMap<typeof goAndStatus & Record<keyof Constants, ConstantRegisters>> | undefined;
  readonly links: Links;
}

export const registerBits = 32;
export const registerOffsets = { coefficients: 2, summands: 11 } as const;

function conversionOf(p: CscParams, isSet: (name: string) => boolean): CscParams['conversion'] {
  const given = (['coefficients', 'summands'] as const).find((name) => p[name] !== undefined);
  if (given === undefined || p.conversion === 'custom') return p.conversion;
  if (!isSet('conversion')) return 'custom';
  throw new ParameterRefusal(given, `conversion ${p.conversion} has its own; make it custom`);
}

function affineOf(p: CscParams): Affine {
  const { conversion, coefficients, summands = [0, 0, 0] } = p;
  if (conversion === 'custom') {
    if (coefficients !== undefined) return { matrix: [coefficients], summands };
    throw new ParameterRefusal('coefficients', 'a custom conversion needs all nine');
  }
  const signed = (['inputSigned', 'outputSigned'] as const).find((name) => p[name]);
  if (signed === undefined) return conversions[conversion](p.bitsPerSample);
  throw new ParameterRefusal(signed, `conversion ${conversion} is for unsigned samples`);
}

/** Rounds constants, and finds or checks their type. */
function quantize(
  p: CscParams,
  kind: 'coefficient' | 'summand',
  reals: readonly number[],
): { values: bigint[]; type: IntFormat } {
  const { fractionBits, runtimeControl } = p;
  const [signName, bitsName] = [`${kind}Signed`, `${kind}IntegerBits`] as const;
  const mostBits = kind === 'coefficient' ? 16 : 22;
  const huge = reals.find((real) => Math.abs(real) > 2 ** mostBits);
  if (huge !== undefined)
    throw new ParameterRefusal(`${kind}s`, `${huge} is beyond ${mostBits} integer bits`);

  const values = reals.map((real) => BigInt(Math.round(real * 2 ** fractionBits)));
  const negative = values.findIndex((value) => value < 0n);
  const signed = p[signName] ?? (negative >= 0 || runtimeControl);
  if (!signed && negative >= 0) {
    throw new ParameterRefusal(
      signName,
      `it is false, but one of the ${kind}s is ${reals[negative]!}`,
    );
  }

  const needed = Math.max(0, ...values.map((value) => bitsFor(value, false) - fractionBits));
  // At run time, any of the ready-made conversions should fit.
  const roomy = !runtimeControl ? 0 : kind === 'coefficient' ? 2 : p.bitsPerSample + 1;
  const integerBits = p[bitsName] ?? Math.min(Math.max(needed, roomy), mostBits);
  if (integerBits < needed) {
    throw new ParameterRefusal(bitsName, `found ${integerBits}, but the ${kind}s need ${needed}`);
  }
  const width = Math.max(Number(signed) + integerBits + fractionBits, 1);
  if (runtimeControl && width > registerBits) {
    const has = `${kind}s have ${width} bits by ${bitsName} and fractionBits`;
    throw new ParameterRefusal('runtimeControl', `${has}, but a register holds ${registerBits}`);
  }
  return { values, type: { width, signed } };
}

function mapOf(constants: Constants, types: CscConfig['types']): CscConfig['map'] {
  const word = { width: registerBits, signed: true } as const;
  const registers = (kind: keyof Constants, doc: string): ConstantRegisters => ({
    offset: registerOffsets[kind],
    count: constants[kind].length,
    doc,
    fields: {
      value: {
        ...word,
        access: 'readWrite',
        reset: constants[kind].map((value) => wrapTo(word, value)),
        doc: `Times 2^fractionBits. Its low ${types[kind].width} bits count, from the next frame`,
      },
    },
  });
  return controlMap(registerBits, {
    coefficients: registers('coefficients', 'A0, B0, C0, A1 ... C2'),
    summands: registers('summands', 'S0, S1, S2'),
  });
}

export function derive(given: CscParams, isSet: (name: string) => boolean): CscConfig {
  const p = { ...given, conversion: conversionOf(given, isSet) };
  const affine = affineOf(p);
  const coefficients = quantize(p, 'coefficient', affine.matrix.flat());
  const summands = quantize(p, 'summand', affine.summands);
  const constants = { coefficients: coefficients.values, summands: summands.values };
  const types = { coefficients: coefficients.type, summands: summands.type };

  const [input, steps] = [inputTypeOf(p), outputStepsOf(p, p.fractionBits)];
  const layout = streamFormat({ ...p, planes: 3 });
  const map = p.runtimeControl ? mapOf(constants, types) : undefined;
  const links = filterLinks(
    withSampleType(layout, input),
    withSampleType(layout, steps.output),
    map,
  );
  return { ...p, constants, types, input, steps, map, links };
}

/** The least and the most that an exact sum can be, with these constants. */
export function sumRange(
  { min, max }: SampleType,
  { coefficients, summands }: Constants,
): [bigint, bigint] {
  // Samples that are missing from a last pixel count as 0, whatever the guard band.
  const ends = [BigInt(Math.min(min, 0)), BigInt(Math.max(max, 0))] as const;
  const sums = summands.flatMap((summand, row) =>
    [0, 1].map((side) =>
      coefficients
        .slice(3 * row, 3 * row + 3)
        .reduce((sum, weight) => sum + weight * ends[weight < 0n ? 1 - side : side]!, summand),
    ),
  );
  return [sums.reduce((a, b) => (a < b ? a : b)), sums.reduce((a, b) => (a > b ? a : b))];
}
