// Pictures are drawn as clocked video, and what the core makes of that is written as pictures.
import { Refusal } from '@ip/common';
import type { CoreFiles, Panel, PreviewContext } from '@ip/core';
import { clockedPictures, completeTiming, RasterSource } from '@ip/raster';
import { beforeAndAfter, isF1, pictureFiles } from '@ip/video';
import type { Planes, VideoEvent, VideoResult } from '@ip/video';
import type { InputEvent, InputResult } from './events.js';
import { params, type ClockedInputConfig } from './params.js';

const asPictures = clockedPictures<ClockedInputConfig>(params, {
  implied: ({ scan }) => (scan === 'bottomFirst' ? { fieldOrder: 'f1' } : {}),
});

/** Sends the first frame twice, since the core must see a frame to know its size. */
class PictureSender {
  hasClipped = false;
  private source: RasterSource | undefined;
  private isF1First = false;
  private toSkip = 0;

  constructor(private readonly config: ClockedInputConfig) {}

  /** The packets of a frame as lines. Accesses pass. */
  send(events: readonly VideoEvent[]): InputEvent[] {
    const accesses = events.filter((event) => event.kind === 'write');
    const controls = events.filter((event) => event.kind === 'control');
    const videos = events.filter((event) => event.kind === 'video');
    if (videos.length === 0) return accesses;
    const fields = videos.map(({ planes }, index) => ({
      planes: this.clipped(planes),
      isF1: isF1(controls[index]!.interlace),
    }));

    if (this.source === undefined) {
      const { fieldOrder, wiring } = this.config;
      this.isF1First = fields[0]!.isF1;
      const [even, odd] = this.isF1First ? controls.toReversed() : controls;
      const size = { width: even!.width, height: even!.height, heightF1: odd?.height };
      this.source = new RasterSource(wiring, completeTiming({ ...size, interlaced: !!odd }));
      const startsLate = fieldOrder !== 'any' && this.isF1First !== (fieldOrder === 'f1');
      this.toSkip = fields.length - Number(startsLate);
      fields.push(...fields);
    }
    const [first, ...rest] = fields.flatMap((field) => this.source!.field(field));
    const packets = videos.flatMap((video, index) => [controls[index]!, video]);
    return [...accesses, { ...first!, packets }, ...rest];
  }

  end(): InputEvent[] {
    return this.source?.blanking({ isF1: this.isF1First }) ?? [];
  }

  /** Leaves out the first copy of the first frame. */
  receive(results: readonly InputResult[]): VideoResult[] {
    return results
      .filter((result) => result.kind !== 'sync')
      .filter(({ kind }) => kind !== 'video' || this.toSkip-- <= 0);
  }

  /** The extremes are kept for sync codes. */
  private clipped(planes: Planes): Planes {
    const { bits, isEmbedded } = this.config.wiring;
    if (!isEmbedded) return planes;
    const [min, max] = [1 << (bits - 8), (255 << (bits - 8)) - 1];
    return planes.map((plane) => {
      const copy = plane.slice();
      for (let at = 0; at < copy.length; at++) {
        if (copy[at]! >= min && copy[at]! <= max) continue;
        copy[at] = copy[at]! < min ? min : max;
        this.hasClipped = true;
      }
      return copy;
    });
  }
}

export const files: CoreFiles<ClockedInputConfig, readonly InputEvent[], InputResult[]> = {
  doc: 'Pictures and clips: .png, .ppm, .pgm or .y4m. They are played to the core as clocked video, and what it captures is written. Size, scan, depth and planes come from the input unless set',
  async open(sources) {
    if (sources.length !== 1)
      throw new Refusal(`the core takes 1 input file, not ${sources.length}`);
    const job = await pictureFiles(asPictures).open(sources);
    let sender: PictureSender | undefined;
    return {
      implied: job.implied,
      async *read(config) {
        if (!config.hasStream)
          throw new Refusal('with syncOutputs only, the core sends no picture');
        sender = new PictureSender(config);
        for await (const events of job.read(config)) yield sender.send(events);
        yield sender.end();
      },
      async write(config, sink, output, note) {
        async function* received(): AsyncGenerator<VideoResult[]> {
          for await (const results of output) yield sender!.receive(results);
        }
        await job.write(config, sink, received(), note);
        if (sender?.hasClipped === true) note('samples with the values of sync codes were clipped');
      },
    };
  },
};

export async function preview(
  config: ClockedInputConfig,
  context: PreviewContext<readonly InputEvent[], InputResult[]>,
): Promise<Panel[]> {
  const sent = context.input?.flat().flatMap((event): readonly VideoEvent[] => {
    if (event.kind === 'ready') return [];
    return event.kind === 'line' ? (event.packets ?? []) : [event];
  });
  return beforeAndAfter(asPictures, config, {
    core: context.core,
    input: sent && [sent],
    stimulus: () => [],
    async run(input) {
      const sender = new PictureSender(config);
      const events = input.flat();
      const first = events.findIndex(({ kind }) => kind === 'video');
      const isWoven =
        events[first]?.kind === 'video' && events[first].picture?.scan !== 'progressive';
      const frame = events.slice(0, first + (isWoven ? 3 : 1));
      const output = await context.run([sender.send(frame), sender.end()]);
      return output.map((results) => sender.receive(results));
    },
  });
}
