import { ParameterRefusal, type Random } from '@ip/common';
import { choice, flag, type ParamsOf } from '@ip/core';
import { bitsPerSample, filterLinks, planeLayout, sizeParams, streamFormat } from '@ip/video';
import type { Links, Sampling, Size, StreamFormat } from '@ip/video';

const samplings = ['444', '422', '420'] as const;

export const params = {
  ...sizeParams('the largest frame, which is assumed until a control packet comes', {
    width: 256,
    height: 256,
  }),
  bitsPerSample,
  planeLayout,
  inputFormat: choice(samplings, { default: '422', doc: 'The sampling of the input' }),
  outputFormat: choice(samplings, { default: '444', doc: 'The sampling of the output' }),
  algorithm: choice(['filtered', 'nearest'], {
    default: 'filtered',
    doc: 'How rows are resampled, to or from 444; between 422 and 420 they keep their length',
  }),
  lumaAdaptive: flag({
    default: false,
    doc: 'For filtered output to 444: moves chroma edges towards luma edges',
  }),
};

export type ChromaResamplerParams = ParamsOf<typeof params>;

export interface ChromaResamplerConfig extends ChromaResamplerParams {
  /** One side is 4:2:0. */
  readonly pairsRows: boolean;
  readonly links: Links;
}

export const pixelsInPattern = (sampling: Sampling): number => (sampling === '420' ? 2 : 1);

/** The side of a size that subsampling cannot halve, if any. */
export function oddSide({ width, height }: Size, pairsRows: boolean): keyof Size | undefined {
  if (width % 2 !== 0) return 'width';
  return pairsRows && height % 2 !== 0 ? 'height' : undefined;
}

export function derive(p: ChromaResamplerParams): ChromaResamplerConfig {
  const { inputFormat, outputFormat } = p;
  if (inputFormat === outputFormat) {
    const others = samplings.filter((each) => each !== inputFormat).join(' or ');
    const problem = `found ${outputFormat}, as in inputFormat; it must be ${others}`;
    throw new ParameterRefusal('outputFormat', problem);
  }
  if (p.lumaAdaptive && (outputFormat !== '444' || p.algorithm !== 'filtered')) {
    throw new ParameterRefusal('lumaAdaptive', 'it needs outputFormat 444 and algorithm filtered');
  }
  const pairsRows = inputFormat === '420' || outputFormat === '420';
  const side = oddSide(p, pairsRows);
  if (side !== undefined) {
    const sampling = pairsRows ? '4:2:0' : '4:2:2';
    throw new ParameterRefusal(side, `found ${p[side]}, but ${sampling} needs an even ${side}`);
  }
  const format = (sampling: Sampling): StreamFormat =>
    streamFormat({ ...p, planes: sampling === '422' ? 2 : 3 });
  return { ...p, pairsRows, links: filterLinks(format(inputFormat), format(outputFormat)) };
}

export function randomParams(random: Random): Partial<ChromaResamplerParams> {
  const inputFormat = random.pick(samplings);
  const outputFormat = random.pick(samplings.filter((each) => each !== inputFormat));
  const algorithm = random.pick(['filtered', 'filtered', 'nearest'] as const);
  return {
    width: 2 * random.pick([16, 32, random.int(16, 80)]),
    height: 2 * random.pick([16, random.int(16, 1300)]),
    bitsPerSample: random.pick([4, 8, 10, random.int(4, 20)]),
    planeLayout: random.pick(['parallel', 'sequential']),
    inputFormat,
    outputFormat,
    algorithm,
    lumaAdaptive: outputFormat === '444' && algorithm === 'filtered' && random.chance(0.6),
  };
}
