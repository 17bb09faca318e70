import { Refusal } from '@ip/common';
import { extent, nice, ticks } from 'd3-array';
import type { Axis } from './chart.js';

export interface Tick {
  readonly position: number;
  /** Empty for a minor tick. */
  readonly label: string;
}

export interface Scale {
  /** 0 at the low end and 1 at the high. Not finite for a value that the axis cannot show. */
  readonly position: (value: number) => number;
  readonly ticks: readonly Tick[];
}

function plainNumber(value: number): string {
  const short = Number(value.toPrecision(12));
  const size = Math.abs(short);
  const isExtreme = size !== 0 && (size < 1e-4 || size >= 1e7);
  return isExtreme ? short.toExponential().replace('e+', 'e') : String(short);
}

/** `48k`, `2.5M`. */
export function siNumber(value: number): string {
  const group = Math.max(0, Math.min(4, Math.floor(Math.log10(Math.abs(value)) / 3)));
  return (
    plainNumber(Number((value / 1000 ** group).toPrecision(6))) + ['', 'k', 'M', 'G', 'T'][group]
  );
}

/** A span below this has no round numbers that a double can hold. */
const tiny = 1e-290;

type TickValue = readonly [value: number, isMajor: boolean];

function logTicks(low: number, high: number, count: number): TickValue[] {
  const stride = Math.max(1, Math.ceil((high - low) / (1.5 * count)));
  const majors = high - low < 1.5 ? [1, 2, 5] : [1];
  const digits = stride === 1 ? [1, 2, 3, 4, 5, 6, 7, 8, 9] : [1];
  const values: TickValue[] = [];
  for (let exponent = Math.floor(low); exponent <= high + 1e-9; exponent++) {
    for (const digit of digits) {
      const isMajor = exponent % stride === 0 && majors.includes(digit);
      values.push([Number(`${digit}e${exponent}`), isMajor]);
    }
  }
  return values;
}

/** The ends of an axis; of a logarithmic one, their logarithms. */
function endsOf(axis: Axis, values: readonly number[], count: number): [number, number] {
  const isLog = axis.scale === 'log';
  const [min, max] = [axis.min, axis.max].map((end) =>
    isLog && end !== undefined ? Math.log10(end) : end,
  );
  const isSound = [min, max].every((end) => end === undefined || Number.isFinite(end));
  if (!isSound || (min ?? -Infinity) >= (max ?? Infinity)) {
    const rule = `finite, rising${isLog ? ' and above 0' : ''}`;
    throw new Refusal(`an axis runs from ${axis.min} to ${axis.max}; its ends must be ${rule}`);
  }

  const [least = 0, most = 1] = extent(values.filter(Number.isFinite));
  let [low, high] = [min ?? least, max ?? most];
  if (high - low <= Math.max(tiny, 1e-12 * Math.abs(high))) {
    const anchor = min ?? high;
    const margin = isLog || Math.abs(anchor) < tiny ? 1 : Math.abs(anchor) / 10;
    [low, high] = [min ?? anchor - margin, max ?? anchor + margin];
  }
  const rounded = isLog ? [Math.floor(low), Math.ceil(high)] : nice(low, high, count);
  return [min ?? rounded[0]!, max ?? rounded[1]!];
}

/** Fits an axis to its values, with about `count` labelled ticks. */
export function scaleOf(axis: Axis, values: readonly number[], count: number): Scale {
  const isLog = axis.scale === 'log';
  const warp = (value: number): number => (isLog ? Math.log10(Math.max(0, value)) : value);
  const [low, high] = endsOf(axis, values.map(warp), count);
  const position = (value: number): number => (warp(value) - low) / (high - low);

  const isEven = !isLog || high - low < 0.7;
  const [from, to] = isLog ? [10 ** low, 10 ** high] : [low, high];
  const marks = isEven
    ? ticks(from, to, count).map((value): TickValue => [value, true])
    : logTicks(low, high, count);
  const hasExponents = !isEven && (from < 1e-3 || to > 1e4);
  const asPower = (value: number): string =>
    value === 1 ? '1' : value.toExponential().replace('e+', 'e');
  const format = axis.format ?? (hasExponents ? asPower : plainNumber);
  return {
    position,
    ticks: marks
      .filter(([value]) => position(value) > -1e-9 && position(value) < 1 + 1e-9)
      .map(([value, isMajor]) => ({
        position: position(value),
        label: isMajor ? format(value) : '',
      })),
  };
}
