// The tables between the codec and the harness.
import type { Columns } from '@ip/bench';
import { range } from '@ip/common';
import { uint } from '@ip/hdl';
import type { StreamFormat } from '../format.js';

/** The bits of a beat's `marks`. */
export const markBits = {
  sop: 0,
  eop: 1,
  /** In a feed: no beat, but a wait for the next `release`. In a capture: the run stopped here. */
  pause: 2,
  /** In a feed: a run of samples that the harness makes itself. */
  noise: 3,
} as const;

export const marks = {
  sop: 1 << markBits.sop,
  eop: 1 << markBits.eop,
  pause: 1 << markBits.pause,
  noise: 1 << markBits.noise,
} as const;

export const symbolColumns = ({ parallel }: StreamFormat): string[] =>
  range(parallel).map((lane) => `symbol${lane}`);

export function beatColumns(format: StreamFormat): Columns {
  const symbols = symbolColumns(format).map((column) => [column, uint(format.bits)] as const);
  return { marks: uint(4), ...Object.fromEntries(symbols) };
}

/** `settle` waits until nothing has moved for a while. */
export const steps = {
  settle: 0,
  release: 1,
  write: 2,
  read: 3,
  take: 4,
  stop: 5,
  digest: 6,
  seek: 7,
  load: 8,
} as const;

export const stepColumns = {
  step: uint(4),
  bus: uint(4),
  address: uint(20),
  data: uint(32),
  lanes: uint(4),
};
