// What a scaler is, whichever core's parameters it comes from.
import type { IntFormat } from '@ip/common';
import type { Size, StreamFormat } from '@ip/video';

/** The taps of each phase. */
export type Table = readonly (readonly number[])[];

export const directions = ['horizontal', 'vertical'] as const;
export type Direction = (typeof directions)[number];

export const sideOf = { horizontal: 'width', vertical: 'height' } as const;

/** The filter of one direction. Nearest has one tap and one phase, and bilinear two taps. */
export interface Filter {
  readonly taps: number;
  readonly phases: number;
  readonly fractionBits: number;
}

export interface TableFilter extends Filter {
  readonly format: IntFormat;
  /** What each bank holds at power-up. */
  readonly table: Table;
  readonly isSymmetric: boolean;
  readonly banks: number;
}

export type Method =
  | ({ readonly kind: 'nearest' | 'bilinear' } & Record<Direction, Filter>)
  | ({ readonly kind: 'polyphase' } & Record<Direction, TableFilter>);

export interface Scaling {
  readonly method: Method;
  readonly format: StreamFormat;
  /** Fixed or, with `hasRuntimeSize`, the largest and the first. */
  readonly input: Size;
  readonly output: Size;
  /** The least that a size register is taken to hold. */
  readonly smallestSide: number;
  /** Bits in a sample between the vertical filter and the horizontal. */
  readonly intermediateBits: number;
  readonly isCentered: boolean;
  /** The phase is divided by the larger of the two sizes, and not by the output's. */
  readonly dividesByLarger: boolean;
  readonly hasRuntimeSize: boolean;
  readonly hasRuntimeTables: boolean;
  readonly sharesTables: boolean;
  readonly is422: boolean;
  /** The oldest row of the window is not kept, so it cannot be used for a second output row. */
  readonly savesLine: boolean;
  /** A frame's first rows are taken in while the frame before is still being sent. */
  readonly overlapsFrames: boolean;
  /** An early end of packet ends the output early too. */
  readonly endsShort: boolean;
  /** There is a register after every adder. */
  readonly isFullyPipelined: boolean;
}

/** Taps before the one at the output's base position. */
export const tapsBefore = ({ taps }: Filter): number => Math.floor((taps - 1) / 2);

/** Taps after it: how far the input must be ahead. */
export const tapsAfter = (filter: Filter): number => filter.taps - 1 - tapsBefore(filter);

export const storedPhases = ({ phases, isSymmetric }: TableFilter): number =>
  isSymmetric ? Math.floor(phases / 2) + 1 : phases;

/** Line memories behind the vertical window. */
export const windowLines = ({ method, savesLine }: Scaling): number =>
  method.vertical.taps - Number(savesLine);

/** The two right shifts that scale each filter's sum. A negative one is a shift to the left. */
export function shiftsOf({ method, format, intermediateBits }: Scaling): Record<Direction, number> {
  const kept = intermediateBits - format.bits;
  return {
    vertical: method.vertical.fractionBits - kept,
    horizontal: method.horizontal.fractionBits + kept,
  };
}

export const nearest: Method = {
  kind: 'nearest',
  horizontal: { taps: 1, phases: 1, fractionBits: 0 },
  vertical: { taps: 1, phases: 1, fractionBits: 0 },
};

export function bilinear(horizontalBits: number, verticalBits: number): Method {
  const filter = (fractionBits: number): Filter => ({
    taps: 2,
    phases: 2 ** fractionBits,
    fractionBits,
  });
  return { kind: 'bilinear', horizontal: filter(horizontalBits), vertical: filter(verticalBits) };
}
