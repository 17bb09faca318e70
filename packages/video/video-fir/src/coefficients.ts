import { bitsFor, ParameterRefusal, range, type IntFormat } from '@ip/common';
import { numberFromText, type Param } from '@ip/core';
import * as z from 'zod/mini';

const setNames = ['smoothing', 'sharpening'] as const;

export type Coefficients = (typeof setNames)[number] | number[] | number[][];

/** A number, or a fraction such as `1/9`. */
function coefficientFromText(text: string): number | string {
  const [above, below = 1, ...rest] = text.split('/').map(numberFromText);
  const isRatio = typeof above === 'number' && typeof below === 'number' && below !== 0;
  return isRatio && rest.length === 0 ? above / below : text;
}

export const coefficients: Param<Coefficients> = {
  schema: z.union([z.enum(setNames), z.array(z.number()), z.array(z.array(z.number()))]),
  doc: 'The kernel, row by row from the top left; with run-time control, its value after reset',
  allowed: 'smoothing, sharpening, or a list of 9, 25 or 49 numbers',
  default: 'smoothing',
  fromText(text) {
    const name = setNames.find((each) => each === text.trim().toLowerCase());
    const words = text.replace(/#.*/g, '').match(/[^\s,;"[\]]+/g) ?? [];
    const values = words.map(coefficientFromText);
    return name ?? values.find((value) => typeof value === 'string') ?? values;
  },
};

export interface KernelParams {
  readonly kernelSize: number;
  readonly coefficients: Coefficients;
  readonly symmetric: boolean | undefined;
  readonly coefficientSigned: boolean | undefined;
  readonly integerBits: number | undefined;
  readonly fractionBits: number;
}

export interface Kernel {
  readonly symmetric: boolean;
  readonly coefficientSigned: boolean;
  readonly integerBits: number;
  readonly coefficientType: IntFormat;
  /** Row by row, in units of 2^-fractionBits. */
  readonly quantized: readonly number[];
  /** For each cell, the one that holds its value: itself, unless the kernel is symmetric. */
  readonly sourceCells: readonly number[];
}

const mostBits = 35;

function realValues({ kernelSize, coefficients: given }: KernelParams): number[] {
  const cells = kernelSize ** 2;
  if (given === 'smoothing') return range(cells).map(() => 1 / cells);
  if (given === 'sharpening') {
    return range(cells).map((cell) => (cell === cells >> 1 ? 2 : 0) - 1 / cells);
  }
  const values = given.flat();
  if (values.length !== cells) {
    const needs = `a kernelSize of ${kernelSize} needs ${cells}`;
    throw new ParameterRefusal('coefficients', `found ${values.length} values, but ${needs}`);
  }
  if (given.some((row) => typeof row !== 'number' && row.length !== kernelSize)) {
    throw new ParameterRefusal('coefficients', `each row must have ${kernelSize} values`);
  }
  return values;
}

/** The image of a cell, by both mirrors and the diagonal, that has row <= column <= centre. */
function mirrored(cell: number, size: number): number {
  const folded = [Math.floor(cell / size), cell % size].map((at) => Math.min(at, size - 1 - at));
  return Math.min(...folded) * size + Math.max(...folded);
}

function integerBitsFor(raw: number, fractionBits: number): number {
  if (Math.abs(raw) > 2 ** mostBits) return Infinity;
  return Math.max(bitsFor(BigInt(raw), true) - 1 - fractionBits, 0);
}

/** Rounds the coefficients to their type. A built-in set picks the sign and integer bits it needs. */
export function kernelOf(p: KernelParams): Kernel {
  const { kernelSize: size, fractionBits } = p;
  const values = realValues(p);
  const isBuiltIn = typeof p.coefficients === 'string';
  // Adding 0 turns -0 into 0.
  const quantized = values.map((value) => Math.round(value * 2 ** fractionBits) + 0);
  const needs = quantized.map((raw) => integerBitsFor(raw, fractionBits));
  const neededBits = Math.max(...needs);
  const negative = quantized.findIndex((raw) => raw < 0);
  const {
    symmetric = isBuiltIn,
    coefficientSigned = isBuiltIn && negative >= 0,
    integerBits = isBuiltIn ? neededBits : 0,
  } = p;
  const described = (cell: number): string =>
    `${values[cell]} in row ${Math.floor(cell / size)}, column ${cell % size}`;

  const bits = integerBits + fractionBits;
  if (bits < 1 || bits > mostBits) {
    const problem = `integerBits + fractionBits is ${bits}, but must be from 1 to ${mostBits}`;
    throw new ParameterRefusal('fractionBits', problem);
  }
  const cures = [
    ...(negative >= 0 && !coefficientSigned ? ['coefficientSigned=true'] : []),
    ...(neededBits > integerBits ? [`integerBits=${neededBits}`] : []),
  ];
  if (cures.length > 0) {
    const misfit = described(neededBits > integerBits ? needs.indexOf(neededBits) : negative);
    const isHopeless = neededBits + fractionBits > mostBits;
    const cure = isHopeless
      ? `with these fractionBits, it needs too many integerBits for ${mostBits} in all`
      : `set ${cures.join(' and ')}`;
    throw new ParameterRefusal('coefficients', `${misfit} does not fit their type; ${cure}`);
  }

  const sourceCells = range(size ** 2).map((cell) => (symmetric ? mirrored(cell, size) : cell));
  const odd = sourceCells.findIndex((source, cell) => quantized[source] !== quantized[cell]);
  if (odd >= 0) {
    const pair = `${described(sourceCells[odd]!)} and ${described(odd)}`;
    throw new ParameterRefusal('symmetric', `the coefficients ${pair} would have to be equal`);
  }
  const coefficientType = { width: bits + Number(coefficientSigned), signed: coefficientSigned };
  return { symmetric, coefficientSigned, integerBits, coefficientType, quantized, sourceCells };
}
