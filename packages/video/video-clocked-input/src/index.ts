/** @module @ip/video-clocked-input */
import { defineCore } from '@ip/core';
import { benchPeriods, clockedDomains, clockedPresets } from '@ip/raster';
import manifest from '../package.json' with { type: 'json' };
import { codec, connect, lines } from './bench.js';
import { files, preview } from './files.js';
import { ClockedInputModel } from './model/index.js';
import { derive, params, randomParams, type ClockedInputConfig } from './params.js';
import { ports } from './ports.js';
import { headingBeats } from './rtl/packets.js';
import { rtl } from './rtl/top.js';
import { stimulus } from './stimulus.js';

export type { InputEvent, InputResult, SyncChange } from './events.js';
export type { ClockedInputConfig, ClockedInputParams } from './params.js';

/** From the vertical sync on the pins to `sof`, with its registers at 0. */
const sofLatency = ({ wiring }: ClockedInputConfig): number => (wiring.isEmbedded ? 6 : 3);

/** With both clocks at one rate. */
function latency(config: ClockedInputConfig): number {
  if (!config.hasStream) return sofLatency(config);
  return sofLatency(config) + headingBeats(config.format) + (config.sameClock ? 2 : 5);
}

export const videoClockedInput = defineCore({
  id: 'video-clocked-input',
  family: 'video',
  summary: 'Clocked video input: turns BT.656, BT.1120 or DVI video into packets, and measures it',
  version: manifest.version,
  params,
  presets: clockedPresets,
  derive,
  timing: (config) => ({ latency: latency(config), throughput: { beats: 1, clocks: 1 } }),
  resources: () => ({ multipliers: 0 }),
  model: (config) => new ClockedInputModel(config),
  domains: (config) => clockedDomains(config),
  ports,
  rtl,
  registerMaps: ({ links }) => links.buses.map(({ map }) => map),
  bench: {
    connect,
    quietClocks: () => 48,
    periods: ({ sameClock }) => benchPeriods(sameClock, 1),
    codec,
    stimulus: (config, random, effort) => stimulus(config, random, effort === 'full'),
    testbenchStimulus: (config, random) => stimulus(config, random, false),
    lines,
    randomParams,
  },
  files,
  preview,
});
