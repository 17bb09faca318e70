import { counted, maxOf, minOf, type IntFormat } from '@ip/common';
import { limits } from '../limits.js';
import { refusalIn } from '../names.js';
import type { SampleColumn } from './types.js';

export function signedWidth({ width, signed }: IntFormat): number {
  return signed ? width : width + 1;
}

/** A format that holds the values of every column. */
export function commonFormat(columns: readonly SampleColumn[]): IntFormat {
  const width = columns.reduce((most, { format }) => Math.max(most, signedWidth(format)), 1);
  return { width, signed: true };
}

/** Each column's least value and the first past its range: powers of two, and so exact. */
export function boundsOf(columns: readonly SampleColumn[]): {
  from: Float64Array;
  below: Float64Array;
} {
  return {
    from: Float64Array.from(columns, ({ format }) => Number(minOf(format))),
    below: Float64Array.from(columns, ({ format }) => Number(maxOf(format) + 1n)),
  };
}

export function whyOutOfRange(value: bigint, { format, cure }: SampleColumn): string {
  const kind = `${format.width}-bit ${format.signed ? 'signed' : 'unsigned'}`;
  return `${value} is outside the ${kind} range ${minOf(format)} to ${maxOf(format)}; ${cure(value)}`;
}

export function whyNotWhole(shown: string): string {
  return `${shown} is not an integer; scale the samples to the input width and round them`;
}

const SHAPE = 'a row is one sample time and a column is one channel';

export function checkChannelLimit(name: string, channels: number): void {
  if (channels <= limits.channels) return;
  throw refusalIn(name, `has ${channels} channels and the limit is ${limits.channels}; ${SHAPE}`);
}

export function checkChannels(name: string, found: number | undefined, wanted: number): void {
  if (wanted < 1) throw new RangeError('samples need at least one column');
  if (found === undefined || found === wanted) return;
  const expected = `${wanted} ${wanted === 1 ? 'is' : 'are'} expected`;
  throw refusalIn(name, `has ${counted(found, 'channel')} where ${expected}; ${SHAPE}`);
}
