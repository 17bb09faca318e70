/** @module @ip/video-fir */
import { maxOf, minOf, type Random } from '@ip/common';
import { defineVideoCore, frameLatency, packetStimulus, readRegister } from '@ip/video';
import { windowLatency, writeRegister, type Access } from '@ip/video';
import manifest from '../package.json' with { type: 'json' };
import { model } from './model.js';
import { derive, params, randomParams, registerAddress, type VideoFirConfig } from './params.js';
import { figures, panels } from './report.js';
import { multipliersInLane, rtl, shapeOf } from './rtl.js';

export type { Coefficients } from './coefficients.js';
export type { VideoFirConfig, VideoFirParams } from './params.js';

const latencyOf = (config: VideoFirConfig): number => frameLatency + windowLatency(shapeOf(config));

/** Writes every cell, mostly with values small enough that results are not all clamped. */
function newKernel(config: VideoFirConfig, random: Random): Access[] {
  if (!config.runtimeControl) return [];
  const { coefficientType, quantized } = config;
  const [min, max] = [Number(minOf(coefficientType)), Number(maxOf(coefficientType))];
  const extreme = random.int(0, quantized.length - 1);
  const writes = quantized.map((_, cell) => {
    const modest = Math.trunc(random.int(min, max) / quantized.length);
    const value = cell === extreme ? random.pick([min, max]) : modest;
    return writeRegister(registerAddress(cell), value);
  });
  return [...writes, readRegister(registerAddress(extreme))];
}

export const videoFir = defineVideoCore({
  id: 'video-fir',
  summary: 'Video FIR filter: smooths, sharpens or finds edges with a kernel of up to 7 x 7',
  version: manifest.version,
  params,
  presets: {
    'edge-detect': {
      width: 176,
      height: 144,
      coefficients: [-1, 0, 1, -2, 0, 2, -1, 0, 1],
      coefficientSigned: true,
      integerBits: 2,
      fractionBits: 0,
      negatives: 'absolute',
    },
  },
  derive,
  timing: (config) => ({ latency: latencyOf(config), throughput: { beats: 1, clocks: 1 } }),
  resources: (config) => ({
    multipliers: multipliersInLane(config) * config.links.inputs[0]!.format.parallel,
  }),
  figures,
  model,
  rtl,
  stimulus: (config, context) =>
    packetStimulus(context, { size: config, change: () => newKernel(config, context.random) }),
  bench: (config) => ({ quietClocks: latencyOf(config) + 16 }),
  randomParams,
  pictures: { input: (config) => ({ fixed: config }) },
  panels,
});
