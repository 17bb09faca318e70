/** @module @ip/video-clocked-input */
import { defineCore, type Figure } from '@ip/core';
import { benchPeriods, clockedDomains, clockedPresets } from '@ip/raster';
import manifest from '../package.json' with { type: 'json' };
import { connect } from './bench.js';
import { codec, lines } from './codec.js';
import { files, preview } from './files.js';
import { ClockedInputModel } from './model/index.js';
import { derive, params, randomParams, type ClockedInputConfig } from './params.js';
import { ports } from './ports.js';
import { headingBeats } from './rtl/packets.js';
import { rtl } from './rtl/top.js';
import { stimulus } from './stimulus.js';

export { setReady } from './events.js';
export type { InputEvent, InputResult, Ready, SyncChange } from './events.js';
export type { ClockedInputConfig, ClockedInputParams } from './params.js';

/** From the vertical sync on the pins to `sof`, with its registers at 0. */
const sofLatency = ({ wiring }: ClockedInputConfig): number => (wiring.isEmbedded ? 6 : 3);

/** With both clocks at one rate. */
const rowLatency = (config: ClockedInputConfig): number =>
  sofLatency(config) + (config.sameClock ? 2 : 5);

/** A field's first row waits for the control packet. */
function latency(config: ClockedInputConfig): number {
  return config.hasStream ? rowLatency(config) + headingBeats(config.format) : sofLatency(config);
}

function figures(config: ClockedInputConfig): Record<string, Figure> {
  const doc = "Clocks that a sample takes after a field's first row, which has the full latency";
  return config.hasStream ? { rowLatency: { value: rowLatency(config), doc } } : {};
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
  figures,
  model: (config) => new ClockedInputModel(config),
  domains: (config) => clockedDomains(config),
  ports,
  rtl,
  registerMaps: ({ links }) => links.buses.map(({ map }) => map),
  bench: {
    connect,
    keepsPace: true,
    quietClocks: () => 48,
    periods: ({ sameClock }) => benchPeriods(sameClock, 1),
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
