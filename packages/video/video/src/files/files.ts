import { counted, Refusal, type ByteSource } from '@ip/common';
import type { CoreFiles, ParamShape } from '@ip/core';
import { openPictures, type PictureFormat, type Pictures } from '@ip/pictures';
import { setGo, type VideoEvent, type VideoResult } from '../events.js';
import type { Links } from '../links.js';
import { carriedFormat, changesOf, impliedBy, picturePackets } from './read.js';
import type { PictureSupport, SourcePicture } from './support.js';
import { outputFormat, picturesOf, writeAll } from './write.js';

type Clip = Pictures & { readonly name: string };

/** What `files` and `preview` need of a core. */
export interface PictureCore<Config> {
  readonly params: ParamShape;
  readonly pictures: PictureSupport<Config>;
  links(config: Config): Links;
}

export function setupEvents<Config>(
  core: PictureCore<Config>,
  config: Config,
  formats: readonly PictureFormat[],
): readonly VideoEvent[] {
  const hasBus = core.links(config).buses.length > 0;
  return core.pictures.setup?.(config, formats) ?? (hasBus ? [setGo(true)] : []);
}

export function frameEvents<Config>(
  core: PictureCore<Config>,
  config: Config,
  pictures: readonly SourcePicture[],
  index = 0,
): VideoEvent[] {
  if (core.pictures.feed !== undefined) return core.pictures.feed(config, pictures, index);
  const { inputs } = core.links(config);
  if (pictures.length !== inputs.length) {
    throw new Refusal(
      `the core takes ${counted(inputs.length, 'input file')}, not ${pictures.length}`,
    );
  }
  return pictures.flatMap((picture, port) =>
    picturePackets(picture, inputs[port]!.format, { ...core.pictures.input?.(config, port), port }),
  );
}

/** A frame of each clip at a time, until the first ends. One that ends sooner keeps its last. */
async function* inStep(clips: readonly Clip[]): AsyncGenerator<SourcePicture[]> {
  const readers = clips.map(({ frames }) => frames[Symbol.asyncIterator]());
  const pictures: SourcePicture[] = [];
  do {
    for (const [index, { name, format }] of clips.entries()) {
      const next = await readers[index]!.next();
      if (next.done !== true) pictures[index] = { name, format, frame: next.value };
      else if (pictures[index] === undefined) throw new Refusal(`${name} holds no picture`);
      else if (index === 0) return;
    }
    yield [...pictures];
  } while (clips.length > 0);
}

async function openClip(source: ByteSource): Promise<Clip> {
  const name = source.name === '-' ? 'standard input' : source.name;
  return { ...(await openPictures(source, { reusesFrames: true })), name };
}

export function pictureFiles<Config>(
  core: PictureCore<Config>,
): CoreFiles<Config, readonly VideoEvent[], VideoResult[]> {
  const { pictures } = core;
  return {
    doc: 'Pictures and clips: .png, .ppm, .pgm or .y4m. Size, depth and planes come from the input unless set',
    async open(sources) {
      const clips: Clip[] = [];
      for (const source of sources) clips.push(await openClip(source));
      const formats = clips.map(({ format }) => format);
      const [first] = clips;
      const usual = first ? impliedBy(first.format, core.params, pictures.maxPlanes ?? 3) : {};
      return {
        implied: pictures.implied?.(formats, usual) ?? usual,
        async *read(config) {
          yield setupEvents(core, config, formats);
          let index = 0;
          for await (const frames of inStep(clips))
            yield frameEvents(core, config, frames, index++);
          if (pictures.finish !== undefined) yield pictures.finish(config, formats);
        },
        async write(config, sink, results, note) {
          const { inputs, outputs } = core.links(config);
          let input = first?.format;
          if (first !== undefined && inputs[0] !== undefined) {
            input = carriedFormat(first, inputs[0].format, pictures.input?.(config, 0));
            changesOf(first.name, first.format, input).forEach(note);
          }
          const stream = outputs[0]!.format;
          const changes = pictures.output?.(config, {
            input,
            fileName: sink.name,
            note,
          });
          const base = outputFormat(stream, input, changes);
          await writeAll(sink, picturesOf(results, stream, { base, note }));
        },
      };
    },
  };
}
