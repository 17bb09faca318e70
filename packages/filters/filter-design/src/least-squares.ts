import { range, Refusal } from '@ip/common';
import { bandsOf, type Band, type BandOptions } from './bands.js';
import { Rate, type Design } from './design.js';
import { mirrored, sinc, type Parity } from './linear-phase.js';
import { overshootWarnings } from './measure.js';

/** The integral over a band of its gain times cos(2πf·offset), or sin if antisymmetric. */
function projection(band: Band, offset: number, parity: Parity): number {
  const { from, to, gainFrom, gainTo } = band;
  const width = to - from;
  const mean = (gainFrom + gainTo) / 2;
  if (offset === 0) return width * mean;

  const phase = Math.PI * offset * (from + to) - (parity === 'symmetric' ? 0 : Math.PI / 2);
  const flat = sinc(offset * width);
  const angle = Math.PI * offset * width;
  const sloped = (flat - Math.cos(angle)) / (2 * angle);
  return width * (mean * flat * Math.cos(phase) - (gainTo - gainFrom) * sloped * Math.sin(phase));
}

function dot(a: Float64Array, b: Float64Array, count: number): number {
  let sum = 0;
  for (let index = 0; index < count; index++) sum += a[index]! * b[index]!;
  return sum;
}

/** Solves by Cholesky's method, or gives undefined if rounding has left the matrix indefinite. */
function solve(
  entry: (row: number, column: number) => number,
  wanted: readonly number[],
): Float64Array | undefined {
  const lower: Float64Array[] = [];
  const solution = new Float64Array(wanted.length);
  for (let row = 0; row < wanted.length; row++) {
    const line = new Float64Array(row + 1);
    lower.forEach((above, column) => {
      line[column] = (entry(row, column) - dot(line, above, column)) / above[column]!;
    });
    const pivot = entry(row, row) - dot(line, line, row);
    if (!(pivot > 0)) return undefined;
    line[row] = Math.sqrt(pivot);
    solution[row] = (wanted[row]! - dot(line, solution, row)) / line[row]!;
    lower.push(line);
  }
  for (let row = wanted.length - 1; row >= 0; row--) {
    const line = lower[row]!;
    const value = (solution[row]! /= line[row]!);
    for (let column = 0; column < row; column++) solution[column]! -= line[column]! * value;
  }
  return solution;
}

/** The taps with the least weighted square error over the bands. */
export function leastSquares(options: BandOptions): Design {
  const { taps: length, symmetry: parity = 'symmetric' } = options;
  const rate = new Rate(options);
  const bands = bandsOf(options, rate);
  const weighted = (integral: (band: Band) => number): number =>
    bands.reduce((sum, band) => sum + band.weight * integral(band), 0);

  const sign = parity === 'symmetric' ? 1 : -1;
  const first = length % 2 === 0 ? 0.5 : parity === 'symmetric' ? 0 : 1;
  const offsets = range((length + 1) / 2 - first).map((index) => first + index);
  const wanted = offsets.map((offset) => weighted((band) => projection(band, offset, parity)));
  const moments = range(length).map((lag) =>
    weighted((band) => projection({ ...band, gainFrom: 1, gainTo: 1 }, lag, 'symmetric')),
  );

  // Wide gaps make the matrix singular. A ridge the size of its rounding picks the smallest taps.
  for (const ridge of [1e-14, 1e-13, 1e-12, 1e-10]) {
    const entry = (row: number, column: number): number =>
      (moments[row - column]! + sign * moments[row + column + 2 * first]!) / 2 +
      (row === column ? ridge * moments[0]! : 0);
    const terms = solve(entry, wanted);
    if (terms === undefined) continue;
    const taps = mirrored(length, parity, (at) => terms[at - first]! / (at === 0 ? 1 : 2));
    return rate.design(taps, bands, overshootWarnings(taps, bands, rate));
  }
  throw new Refusal('least squares found no solution; use fewer taps or narrower gaps');
}
