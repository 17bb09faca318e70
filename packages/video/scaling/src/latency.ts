// Clocks through the parts of the hardware, which both builds to them and reports them.
import { adderTreeLatency } from '@ip/blocks';
import { tapsAfter, type Direction, type Scaling } from './scaling.js';

export const adderLevelsPerStage = ({ isFullyPipelined }: Scaling): number =>
  isFullyPipelined ? 1 : 2;

/** Where frames overlap: from when a frame's settings are handed over until its header is sent. */
export const settlingClocks = 3;

/** From a window in registers to its result. */
export function filterLatency(scaling: Scaling, direction: Direction): number {
  const { kind, [direction]: filter } = scaling.method;
  if (kind === 'nearest') return 0;
  const sum =
    kind === 'bilinear' ? 3 : 1 + adderTreeLatency(filter.taps, adderLevelsPerStage(scaling));
  return sum + 1 + Number(scaling.isFullyPipelined);
}

/** Reading the lines, and the register of the window. */
export const verticalLatency = (scaling: Scaling): number => 2 + filterLatency(scaling, 'vertical');

export const horizontalLatency = (scaling: Scaling): number =>
  1 + filterLatency(scaling, 'horizontal');

/** How far the input is past an output's base when that is made. Chroma taps span two pixels each. */
export function lookahead({ method, is422 }: Scaling, direction: Direction): number {
  const ahead = tapsAfter(method[direction]);
  return is422 && direction === 'horizontal' ? 2 * ahead + 1 : ahead;
}
