/** @module @ip/video-csc */
import { wrapTo } from '@ip/common';
import type { Figure } from '@ip/core';
import { defineVideoCore, frameClocks, frameLatency, nominalSizes } from '@ip/video';
import { packetStimulus, readRegister, writeRegister } from '@ip/video';
import type { Access, StimulusContext, VideoEvent } from '@ip/video';
import manifest from '../package.json' with { type: 'json' };
import { derive, registerOffsets, sumRange, type Constants, type CscConfig } from './config.js';
import { model } from './model/index.js';
import { params, randomParams } from './params.js';
import { pictures } from './pictures.js';
import { datapathLatency, rtl } from './rtl.js';

export type { CscConfig } from './config.js';
export type { CscParams } from './params.js';

function figures(config: CscConfig): Record<string, Figure> {
  const { constants, types, input, fractionBits, binaryPointShift } = config;
  const real = (value: bigint): number => Number(value) / 2 ** fractionBits;
  return {
    coefficientsInUse: { value: constants.coefficients.map(real), doc: 'After rounding' },
    summandsInUse: { value: constants.summands.map(real), doc: 'After rounding' },
    coefficientBits: { value: types.coefficients.width, doc: 'With sign and fraction' },
    summandBits: { value: types.summands.width, doc: 'With sign and fraction' },
    resultRange: {
      value: sumRange(input, constants).map((end) => real(end) * 2 ** binaryPointShift),
      doc: 'Before rounding and clamping',
    },
    frameClocks: frameClocks(config),
  };
}

function stimulus(config: CscConfig, context: StimulusContext): VideoEvent[][] {
  const { random } = context;
  // Mostly near the parameters' values, since wild ones make every result saturate.
  const writes = (kind: keyof Constants): Access[] =>
    config.constants[kind].map((value, index) => {
      const type = config.types[kind];
      const near = wrapTo(type, value + BigInt(random.int(-9, 9)));
      return writeRegister(
        registerOffsets[kind] + index,
        Number(random.chance(0.15) ? random.value(type) : near),
      );
    });
  const change = (): Access[] =>
    config.runtimeControl
      ? [...writes('coefficients'), ...writes('summands'), readRegister(random.int(2, 15))]
      : [];
  return packetStimulus(context, { ...nominalSizes(config), change });
}

export const videoCsc = defineVideoCore({
  id: 'video-csc',
  summary: 'Video colour space converter: RGB, YCbCr, YUV, YIQ or any 3 x 3 matrix',
  version: manifest.version,
  params,
  presets: {
    'hd-to-rgb': {
      conversion: 'ycbcrHdToComputerRgb',
      fractionBits: 12,
      width: 1920,
      height: 1080,
    },
  },
  derive,
  timing: (config) => ({
    latency: frameLatency + datapathLatency(config),
    throughput: { beats: 1, clocks: 1 },
  }),
  resources: ({ planeLayout }) => ({ multipliers: planeLayout === 'parallel' ? 9 : 3 }),
  figures,
  model,
  rtl,
  stimulus,
  randomParams,
  pictures,
});
