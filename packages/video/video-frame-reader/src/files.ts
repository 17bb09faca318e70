import { Refusal, type ByteSource } from '@ip/common';
import { extensionOf, joined, refusalIn } from '@ip/formats';
import { planeCount, type VideoEvent, type VideoFiles, type VideoResult } from '@ip/video';
import type { FrameReaderConfig } from './params.js';
import { checkFrameSizes, readScript, type Step } from './script.js';

type Chunks<T> = AsyncIterable<readonly T[]>;

const isScript = ({ name }: ByteSource): boolean => extensionOf(name) === '.jsonl';
const isRaw = ({ name }: ByteSource): boolean => ['.raw', '.bin'].includes(extensionOf(name));

const mostRawBytes = 2 ** 29;

async function* rawImage(source: ByteSource): AsyncGenerator<Uint8Array> {
  const pieces: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of source.chunks) {
    length += chunk.length;
    if (Math.max(length, source.size ?? 0) > mostRawBytes) {
      throw refusalIn(source.name, `an image of memory may have ${mostRawBytes} bytes at most`);
    }
    pieces.push(Uint8Array.from(chunk));
  }
  yield joined(pieces);
}

/** Each frame or field, as it is put in memory when there is no script. */
async function* packedPictures(chunks: Chunks<VideoEvent>): AsyncGenerator<Uint8Array> {
  for await (const events of chunks) {
    for (const event of events) if (event.kind === 'load') yield event.bytes;
  }
}

async function* scripted(
  name: string,
  steps: readonly Step[],
  images: AsyncGenerator<Uint8Array>,
): AsyncGenerator<VideoEvent[]> {
  for (const step of steps) {
    if (step.kind !== 'place') {
      yield [step];
      continue;
    }
    const image = await images.next();
    if (image.done === true) throw refusalIn(name, 'it loads more pictures than the input has');
    yield [{ kind: 'load', address: step.address, bytes: image.value }];
  }
  if ((await images.next()).done === true) return;
  throw refusalIn(
    name,
    'it loads fewer pictures than the input has; give each frame or field a load',
  );
}

/** Tells the replies, and leaves out all planes but the first `planes`. */
async function* reported(
  chunks: Chunks<VideoResult>,
  { planes, note }: { planes: number; note: (message: string) => void },
): AsyncGenerator<VideoResult[]> {
  let reads = 0;
  for await (const results of chunks) {
    for (const result of results) {
      if (result.kind !== 'reply') continue;
      note(
        `read ${++reads} gave ${result.data}${result.interrupt === true ? ', with the interrupt high' : ''}`,
      );
    }
    yield results.map((result) =>
      result.kind === 'video' ? { ...result, planes: result.planes.slice(0, planes) } : result,
    );
  }
}

/** The same core as files see it, when its fourth plane is only padding. */
function withoutSparePlane(config: FrameReaderConfig): FrameReaderConfig {
  const outputs = [{ name: 'dout', format: { ...config.format, parallel: 3, sequence: 1 } }];
  return { ...config, links: { ...config.links, outputs } };
}

export function files(usual: VideoFiles<FrameReaderConfig>): VideoFiles<FrameReaderConfig> {
  return {
    doc: `${usual.doc}. With a .jsonl script of write, read, load and take, also a .raw or .bin image of memory`,
    async open(sources) {
      const [script, ...moreScripts] = sources.filter(isScript);
      const [content, ...more] = sources.filter((source) => !isScript(source));
      if (content === undefined || more.length + moreScripts.length > 0) {
        throw new Refusal(
          'the core takes one file to put in memory, and at most one .jsonl script',
        );
      }
      if (isRaw(content) && script === undefined) {
        throw refusalIn(
          content.name,
          'an image of memory needs a .jsonl script that sets the registers',
        );
      }
      const steps = script && (await readScript(script));
      const job = await usual.open(isRaw(content) ? [] : [content]);
      const hasAlpha = job.implied.planesInParallel === 4;
      return {
        implied: job.implied,
        read(config) {
          if (steps === undefined) return job.read(config);
          checkFrameSizes(script!.name, steps, config);
          const images = isRaw(content) ? rawImage(content) : packedPictures(job.read(config));
          return scripted(script!.name, steps, images);
        },
        write(config, sink, results, note) {
          const count = planeCount(config.format);
          const isPadded = count === 4 && !hasAlpha;
          if (isPadded) note('the fourth plane is taken as padding, and is not written');
          const shown = reported(results, { planes: isPadded ? 3 : count, note });
          return job.write(isPadded ? withoutSparePlane(config) : config, sink, shown, note);
        },
      };
    },
  };
}
