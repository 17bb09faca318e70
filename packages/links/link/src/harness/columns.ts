// The names and columns of the tables through which packets pass between host and harness.
import type { Columns } from '@ip/bench';
import { ceilDiv, clog2, range } from '@ip/common';
import type { Lane, LinkShape } from '../shape.js';

export const sourceName = (index: number): string => `source${index}`;
export const sinkName = (index: number): string => `sink${index}`;
/** The capture of the clocks at which a source's packets enter. */
export const entryName = (index: number): string => `entry${index}`;
export const tapName = (wire: string): string => `tap_${wire}`;

export const timeBits = 48;

/** A word lies in columns of four bytes, first bytes first, which the host moves without bigints. */
export const dataColumns = ({ bytes }: Lane): string[] =>
  range(ceilDiv(bytes, 4)).map((index) => `dat${index}`);

export const addressBits = ({ ports }: LinkShape): number => Math.max(1, clog2(ports));

const unsigned = (width: number): Columns[string] => ({ width, signed: false });

export function sourceColumns(shape: LinkShape, lane: Lane, isPaced: boolean): Columns {
  return {
    sop: unsigned(1),
    eop: unsigned(1),
    err: unsigned(1),
    mty: unsigned(Math.max(1, clog2(lane.bytes))),
    adr: unsigned(addressBits(shape)),
    ...Object.fromEntries(dataColumns(lane).map((name) => [name, { width: 32, signed: true }])),
    ...(shape.sources.length > 1 ? { ends_round: unsigned(1) } : {}),
    ...(isPaced ? { due: unsigned(timeBits) } : {}),
  };
}
