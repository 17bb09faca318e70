// For cores that treat each pixel alone, and so take a video packet of any length.
import type { Figure } from '@ip/core';
import type { StimulusOptions } from './bench/stimulus.js';
import type { Size } from './format.js';
import type { Links } from './links.js';
import { sizeParams } from './params.js';

export const nominalSizeParams = sizeParams(
  'the frames that figures and tests assume; the hardware takes any',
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
