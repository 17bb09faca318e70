// For cores that treat each pixel alone, and so take a video packet of any length.
import type { Figure } from '@ip/core';
import { largestSide } from '@ip/pictures';
import type { StimulusOptions } from './bench/stimulus.js';
import type { Size } from './format.js';
import type { Links } from './links.js';
import { sizeParams } from './params.js';

/** Nothing is stored by the row, so they may be as large as any file. */
export const nominalSizeParams = sizeParams(
  'the largest frame that files and the testbench hold; the hardware takes any',
  { width: 640, height: 480, max: largestSide },
);

export function frameClocks({ width, height, links }: Size & { readonly links: Links }): Figure {
  const value = width * height * links.inputs[0]!.format.sequence;
  return { value, doc: 'Clocks for the samples of one frame' };
}

/** One whole row, and then tiny frames. */
export function nominalSizes({ width }: Size): Pick<StimulusOptions, 'size' | 'otherSizes'> {
  const otherSizes = [
    { width: 7, height: 3 },
    { width: 4, height: 5 },
  ];
  return { size: { width, height: 1 }, otherSizes };
}
