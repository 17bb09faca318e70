import { range, Refusal } from '@ip/common';
import type { VideoTiming } from '@ip/raster';
import { writeRegister, type Write } from '@ip/video';

/** All that one bank of mode registers holds. */
export interface Mode extends VideoTiming {
  /** With `layoutSwitching`, the pins carry planes in sequence. */
  readonly sequential: boolean;
  readonly standard: number;
  /** Four times the sample, plus the subsample. */
  readonly sofSample: number;
  readonly sofLine: number;
  readonly vcoclkDivider: number;
}

/** A mode's registers between its Control and its Valid, in the order of their addresses. */
export const modeDocs = {
  width: 'Active pixels in a line',
  height: 'Active lines in the frame, or in F0',
  heightF1: 'Active lines in F1',
  hFrontPorch: 'Pixels of blanking before the horizontal sync',
  hSync: 'Pixels in the horizontal sync',
  hBlanking: 'Pixels of blanking in a line, with its syncs or sync codes',
  vFrontPorch: 'Lines of the vertical blanking before its sync',
  vSync: 'Lines in the vertical sync',
  vBlanking: 'Lines of blanking after the frame, or after F1',
  f0VFrontPorch: 'Lines of the F0 blanking before its sync',
  f0VSync: 'Lines in the sync of the F0 blanking',
  f0VBlanking: 'Lines of blanking after F0',
  activePictureLine: "The number of the picture's first line. With 0, lines count from 0",
  f0VRising: 'The number of the first line of the F0 blanking',
  fieldRising: 'The number of the line on which F rises',
  fieldFalling: 'The number of the line on which F falls',
  standard: 'What vid_std shows',
  sofSample: "Four times the samples from F0's vertical sync to vid_sof, plus the subsample",
  sofLine: "Lines from F0's vertical sync to vid_sof",
  vcoclkDivider: 'Samples between pulses of vcoclk_div, less one; also the gap that genlock allows',
  ancillaryLine: 'The number of the first line of vertical blanking that takes ancillary packets',
  f0AncillaryLine: 'The same for the F0 blanking',
} as const;

export type ModeNumber = keyof typeof modeDocs;

export const modeNumbers = Object.keys(modeDocs) as ModeNumber[];

export const mostModes = 14;

export const modeBank = { first: 5, stride: modeNumbers.length + 2 } as const;

/** The writes that put a mode into a bank, counted from 1, and make it valid. */
export function modeWrites(bank: number, mode: VideoTiming & Partial<Mode>): Write[] {
  if (!range(mostModes).includes(bank - 1)) {
    throw new Refusal(`there is no mode ${bank}; modes count from 1 to ${mostModes}`);
  }
  const base = modeBank.first + modeBank.stride * (bank - 1);
  const valid = base + modeBank.stride - 1;
  return [
    writeRegister(valid, 0),
    writeRegister(base, Number(mode.interlaced) + 2 * Number(mode.sequential ?? false)),
    ...modeNumbers.map((name, index) => writeRegister(base + 1 + index, mode[name] ?? 0)),
    writeRegister(valid, 1),
  ];
}
