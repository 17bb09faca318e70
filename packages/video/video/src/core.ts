import { defineCore, type Core, type CoreDeclaration, type Panel } from '@ip/core';
import type { CoreFiles, ModelOptions, ParamShape, ParamsOf } from '@ip/core';
import type { Random } from '@ip/common';
import type { Builder, PortSpecs } from '@ip/hdl';
import { connectVideo, quietMargin, videoCodec, videoLines } from './bench/index.js';
import type { BenchOptions, StimulusContext } from './bench/index.js';
import type { VideoEvent, VideoResult } from './events.js';
import { pictureFiles, type PictureSupport } from './files/index.js';
import type { Links } from './links.js';
import { masterDomains } from './memory/index.js';
import type { VideoModel } from './model/index.js';
import { beforeAndAfter } from './preview.js';
import { videoDomains, videoIo, videoPorts, type VideoIo } from './rtl/index.js';

export interface VideoConfig {
  readonly links: Links;
}

type Events = readonly VideoEvent[];
type Declaration<Shape extends ParamShape, Config> = CoreDeclaration<
  Shape,
  Config,
  PortSpecs,
  Events,
  VideoResult[]
>;
export type VideoFiles<Config> = CoreFiles<Config, Events, VideoResult[]>;
type OwnParts =
  | 'id'
  | 'summary'
  | 'version'
  | 'params'
  | 'presets'
  | 'derive'
  | 'timing'
  | 'resources'
  | 'figures'
  | 'extraFiles';

/** What sets one video core apart. Its ports, bench, files and preview follow from its links. */
export interface VideoCoreDefinition<Shape extends ParamShape, Config> extends Pick<
  Declaration<Shape, Config>,
  OwnParts
> {
  model(config: Config, options: ModelOptions): VideoModel;
  rtl(m: Builder, io: VideoIo, config: Config): void;
  /** The first chunk is one good frame, on whose samples `timing` is measured. */
  stimulus(config: Config, context: StimulusContext): Events[];
  /** By default 16 quiet clocks, and measuring from the third beat, which no header holds up. */
  bench?(config: Config): Partial<BenchOptions>;
  /** Events that undo what the stimulus does to state that a reset keeps, such as a table. */
  wipe?(config: Config): Events[];
  randomParams(random: Random): Partial<ParamsOf<Shape>>;
  readonly pictures: PictureSupport<Config>;
  /** For a core that reads more than pictures: what to make of the usual handling of files. */
  files?(usual: VideoFiles<Config>): VideoFiles<Config>;
  /** More for the editor to show, after the pictures. */
  panels?(config: Config): Panel[];
}

export type VideoCore<Shape extends ParamShape, Config> = Core<
  Shape,
  Config,
  PortSpecs,
  Events,
  VideoResult[]
>;

export function defineVideoCore<
  Shape extends ParamShape,
  Config extends ParamsOf<Shape> & VideoConfig,
>(definition: VideoCoreDefinition<Shape, Config>): VideoCore<Shape, Config> {
  const { params, pictures } = definition;
  const pictureCore = { params, pictures, links: (config: Config): Links => config.links };
  const files = pictureFiles(pictureCore);
  const benchOf = (config: Config): BenchOptions => ({
    quietClocks: 16,
    marksFrom: { input: 2, output: 2 },
    ...definition.bench?.(config),
  });
  return defineCore<Shape, Config, PortSpecs, Events, VideoResult[]>({
    ...definition,
    family: 'video',
    domains: ({ links }) => videoDomains(links),
    ports: ({ links }) => videoPorts(links),
    rtl: (m, io, config) => definition.rtl(m, videoIo(config.links, io), config),
    registerMaps: ({ links }) => links.buses.map(({ map }) => map),
    bench: {
      connect: (h, dut, config) => connectVideo(h, dut, config.links, benchOf(config)),
      quietClocks: (config) => benchOf(config).quietClocks + quietMargin,
      periods(config) {
        const names = Object.keys(masterDomains(config.links.masters));
        return Object.fromEntries(names.map((name) => [name, benchOf(config).memoryPeriod ?? 10]));
      },
      codec: ({ links }) => videoCodec(links),
      stimulus: (config, random, effort) =>
        definition.stimulus(config, { links: config.links, random, effort, isBrief: false }),
      testbenchStimulus: (config, random, effort) =>
        definition.stimulus(config, { links: config.links, random, effort, isBrief: true }),
      wipe: definition.wipe?.bind(definition),
      lines: (output, { links }) => videoLines(links, output.flat()),
      randomParams: (random) => definition.randomParams(random),
    },
    files: definition.files?.(files) ?? files,
    preview: async (config, context) => [
      ...(await beforeAndAfter(pictureCore, config, context)),
      ...(definition.panels?.(config) ?? []),
    ],
  });
}
