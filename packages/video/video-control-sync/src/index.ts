/** @module @ip/video-control-sync */
import { defineCore } from '@ip/core';
import type { PortSpecs } from '@ip/hdl';
import { beforeAndAfter, frameClocks, frameLatency, pictureFiles } from '@ip/video';
import { quietMargin, videoDomains } from '@ip/video';
import type { Links, PictureSupport, VideoEvent } from '@ip/video';
import manifest from '../package.json' with { type: 'json' };
import { codec, connect, lines, quietClocks } from './bench.js';
import { withoutWrites, type SyncResult } from './events.js';
import { model } from './model.js';
import { derive, params, randomParams, type ControlSyncConfig } from './params.js';
import { ports, rtl } from './rtl.js';
import { stimulus } from './stimulus.js';

export * from './events.js';
export { syncAddresses, type ControlSyncConfig, type ControlSyncParams } from './params.js';

const pictures: PictureSupport<ControlSyncConfig> = {
  maxPlanes: 4,
  input: (config) => ({ samplings: ['444', '422', '420'], largest: config }),
};
const pictureCore = { params, pictures, links: ({ links }: ControlSyncConfig): Links => links };

export const videoControlSync = defineCore<
  typeof params,
  ControlSyncConfig,
  PortSpecs,
  readonly VideoEvent[],
  SyncResult[]
>({
  id: 'video-control-sync',
  family: 'video',
  summary: "Video control synchronizer: writes other cores' registers just before a chosen frame",
  version: manifest.version,
  params,
  presets: {
    'layer-swap': {
      triggerOnWidth: false,
      triggerOnHeight: false,
      triggerOnStart: true,
      requireRearm: true,
    },
  },
  derive,
  timing: () => ({ latency: frameLatency, throughput: { beats: 1, clocks: 1 } }),
  resources: () => ({ multipliers: 0 }),
  figures: (config) => ({ frameClocks: frameClocks(config) }),
  model,
  domains: ({ links }) => videoDomains(links),
  ports,
  rtl,
  registerMaps: ({ map }) => [map],
  bench: {
    connect,
    quietClocks: (config) => quietClocks(config) + quietMargin,
    codec,
    stimulus: (config, random, effort) =>
      stimulus(config, { links: config.links, random, effort, isBrief: false }),
    lines,
    randomParams,
  },
  files: pictureFiles(pictureCore),
  preview: (config, context) =>
    beforeAndAfter(pictureCore, config, {
      ...context,
      run: async (input) => (await context.run(input)).map(withoutWrites),
    }),
});
