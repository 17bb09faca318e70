/** @module @ip/video-clocked-output */
import { defineCore } from '@ip/core';
import { benchPeriods, clockedDomains, clockedPresets, clocksPerSample } from '@ip/raster';
import { totalLines, totalSamples } from '@ip/raster';
import manifest from '../package.json' with { type: 'json' };
import { clockRatio, connect } from './bench.js';
import { codec, lines } from './codec.js';
import { files, preview } from './files.js';
import { ClockedOutputModel } from './model/index.js';
import { derive, params, randomParams, type ClockedOutputConfig } from './params.js';
import { ports } from './ports.js';
import { rtl } from './rtl/top.js';
import { stimulus } from './stimulus.js';

export { runLines } from './events.js';
export type { Lines, OutputEvent, OutputResult, Reference } from './events.js';
export { modeWrites, type Mode } from './mode.js';
export type { ClockedOutputConfig, ClockedOutputParams } from './params.js';

/** From rest: the FIFO fills to its threshold, and a line of blanking goes before the picture. */
function latency(config: ClockedOutputConfig): number {
  const { mode, wiring, startLevel } = config;
  const leadIn = (totalSamples(mode) + mode.hBlanking) * clocksPerSample(wiring);
  if (config.sameClock) return leadIn + Math.max(startLevel - 1, 1);
  return clockRatio * (leadIn + Math.max(Math.floor(startLevel / clockRatio), 1) + 3);
}

export const videoClockedOutput = defineCore({
  id: 'video-clocked-output',
  family: 'video',
  summary: 'Clocked video output: turns packets into BT.656, BT.1120 or DVI video, with genlock',
  version: manifest.version,
  params,
  presets: clockedPresets,
  derive,
  timing: (config) => ({ latency: latency(config), throughput: { beats: 1, clocks: 1 } }),
  resources: () => ({ multipliers: 0 }),
  figures: ({ mode, wiring }) => ({
    totalSamples: { value: totalSamples(mode), doc: 'Pixels in a line, with its blanking' },
    totalLines: { value: totalLines(mode), doc: 'Lines in a frame, with its blanking' },
    frameClocks: {
      value: totalSamples(mode) * totalLines(mode) * clocksPerSample(wiring),
      doc: 'Clocks of vid_clk in a frame',
    },
  }),
  model: (config) => new ClockedOutputModel(config),
  domains: (config) => clockedDomains(config),
  ports,
  rtl,
  registerMaps: ({ links }) => links.buses.map(({ map }) => map),
  bench: {
    connect,
    keepsPace: true,
    quietClocks: () => 64,
    periods: ({ sameClock }) => benchPeriods(sameClock, clockRatio),
    codec,
    stimulus: (config, random, effort) => stimulus(config, random, { effort, isBrief: false }),
    testbenchStimulus: (config, random, effort) =>
      stimulus(config, random, { effort, isBrief: true }),
    lines,
    randomParams,
  },
  files,
  preview,
});
