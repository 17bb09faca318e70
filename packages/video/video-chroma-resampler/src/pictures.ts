import { Refusal } from '@ip/common';
import type { PictureFormat } from '@ip/pictures';
import { sizeText, type PictureSupport } from '@ip/video';
import type { ChromaResamplerConfig } from './params.js';

function checkColor({ color }: PictureFormat): void {
  if (color === 'gray') throw new Refusal('the input is grey, so it has no chroma to resample');
  if (color === 'rgb') {
    throw new Refusal('the input is RGB; convert it to YCbCr first, with `ipcore run video-csc`');
  }
}

/** The core would drop such frames. */
function checkSize(format: PictureFormat, { pairsRows }: ChromaResamplerConfig): void {
  const rows = !pairsRows ? 1 : format.scan === 'progressive' ? 2 : 4;
  if (format.width % 2 === 0 && format.height % rows === 0) return;
  const needs = `an even width${pairsRows ? ` and a height that ${rows} divides` : ''}`;
  throw new Refusal(`the input is ${sizeText(format)}, but subsampling needs ${needs}`);
}

export const pictures: PictureSupport<ChromaResamplerConfig> = {
  implied([format], usual) {
    if (format === undefined) return usual;
    checkColor(format);
    const { sampling } = format;
    return { ...usual, inputFormat: sampling, outputFormat: sampling === '444' ? '422' : '444' };
  },
  input: (config) => ({ samplings: [config.inputFormat], largest: config, color: 'ycbcr' }),
  output(config, { input, note }) {
    if (input !== undefined) checkSize(input, config);
    if (input?.sampling === '420' && input.siting !== undefined && input.siting !== 'topLeft') {
      note("the input's chroma lies between rows, but is taken to lie on even rows and columns");
    }
    const sampling = config.outputFormat;
    return { sampling, siting: sampling === '420' ? 'topLeft' : undefined };
  },
};
