import { range } from '@ip/common';
import { tapsBefore, type Filter, type Table } from '../scaling.js';

export type FilterName = 'bicubic' | `lanczos${number}`;

function sinc(x: number): number {
  if (Number.isInteger(x)) return x === 0 ? 1 : 0;
  return Math.sin(Math.PI * x) / (Math.PI * x);
}

function catmullRom(x: number): number {
  if (x < 1) return (1.5 * x - 2.5) * x * x + 1;
  return x < 2 ? ((-0.5 * x + 2.5) * x - 4) * x + 2 : 0;
}

/** The function's value at so many phases from its middle. */
function shapeOf(name: FilterName, { taps, phases }: Filter): (steps: number) => number {
  if (name === 'bicubic') return (steps) => catmullRom(steps / phases);
  const lobes = Number(name.slice('lanczos'.length));
  return (steps) => {
    const x = (2 * lobes * steps) / (taps * phases);
    return x < lobes ? sinc(x) * sinc(x / lobes) : 0;
  };
}

/** In order of size, so that mirrored phases have the very same sum. */
const sumOf = (values: readonly number[]): number =>
  values.toSorted((a, b) => a - b).reduce((sum, value) => sum + value, 0);

/**
 * A function sampled across the taps. Every phase sums to exactly 2^fractionBits: what rounding
 * leaves over goes to the tap nearest the middle. A phase that samples only zeros is all NaN.
 */
export function builtInTable(name: FilterName, filter: Filter): Table {
  const { taps, phases, fractionBits } = filter;
  const shape = shapeOf(name, filter);
  const middle = tapsBefore(filter);
  const one = 2 ** fractionBits;
  return range(phases).map((phase) => {
    const samples = range(taps).map((tap) => shape(Math.abs((tap - middle) * phases - phase)));
    const total = sumOf(samples);
    const row = samples.map((sample) => Math.floor((sample / total) * one + 0.5));
    const remainder = one - sumOf(row);
    const isTie = 2 * phase === phases && taps % 2 === 0;
    const toLater = 2 * phase > phases ? remainder : isTie ? Math.trunc(remainder / 2) : 0;
    row[middle]! += remainder - toLater;
    row[middle + 1]! += toLater;
    return row;
  });
}
