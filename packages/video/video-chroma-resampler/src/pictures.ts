import { Refusal } from '@ip/common';
import type { PictureFormat } from '@ip/pictures';
import { checkSubsampledSize, type PictureSupport } from '@ip/video';
import type { ChromaResamplerConfig } from './params.js';

function checkColor({ color }: PictureFormat): void {
  if (color === 'gray') throw new Refusal('the input is grey, so it has no chroma to resample');
  if (color === 'rgb') {
    throw new Refusal('the input is RGB; convert it to YCbCr first, with `ipcore run video-csc`');
  }
}

const evenUp = (side: unknown): number => 2 * Math.ceil(Number(side) / 2);

export const pictures: PictureSupport<ChromaResamplerConfig> = {
  implied([format], usual) {
    if (format === undefined) return usual;
    checkColor(format);
    const { sampling } = format;
    // With even maxima, an odd size is blamed on the file and not on the parameters.
    const largest = { width: evenUp(usual.width), height: evenUp(usual.height) };
    return {
      ...usual,
      ...largest,
      inputFormat: sampling,
      outputFormat: sampling === '444' ? '422' : '444',
    };
  },
  input: (config) => ({ samplings: [config.inputFormat], largest: config, color: 'ycbcr' }),
  output(config, { input, note }) {
    if (input !== undefined) checkSubsampledSize('the input', input, config.outputFormat);
    if (input?.sampling === '420' && input.siting !== undefined && input.siting !== 'topLeft') {
      note("the input's chroma lies between rows, but is taken to lie on even rows and columns");
    }
    const sampling = config.outputFormat;
    return { sampling, siting: sampling === '420' ? 'topLeft' : undefined };
  },
};
