import { Refusal, toAsync, type ByteSink } from '@ip/common';
import { writePictures, type Frame, type PictureFormat } from '@ip/pictures';
import { fieldOf, type VideoResult } from '../events.js';
import { fitPlanes, isF1, isInterlaced, pixelFormat, planeCount } from '../format.js';
import type { StreamFormat } from '../format.js';
import { fromPattern, patternCount, patternLength, regrouped, weave } from './patterns.js';
import { sizeText } from './read.js';

export interface Picture {
  readonly format: PictureFormat;
  readonly frame: Frame;
}

/** A frame, or a field with its parity. */
type Part = Picture & { readonly parity?: number };

type Results = Iterable<readonly VideoResult[]> | AsyncIterable<readonly VideoResult[]>;

/** The format of an output's pictures, but for size and scan. */
export function outputFormat(
  stream: StreamFormat,
  input: PictureFormat | undefined,
  changes: Partial<PictureFormat> = {},
): PictureFormat {
  const blank = { width: 0, height: 0, color: 'rgb', sampling: '444', hasAlpha: false } as const;
  const format = {
    ...blank,
    ...input,
    scan: 'progressive',
    bits: stream.bits,
    ...changes,
  } as const;
  const count = planeCount(pixelFormat(stream));
  if (patternLength(format) === count) return format;
  if (count > 4) throw new Refusal(`no picture file holds the ${count} planes of the output`);
  const color = count === 1 ? 'gray' : count === 2 || format.color === 'ycbcr' ? 'ycbcr' : 'rgb';
  return { ...format, color, sampling: count === 2 ? '422' : '444', hasAlpha: count === 4 };
}

async function* partsOf(
  results: Results,
  stream: StreamFormat,
  base: PictureFormat,
): AsyncGenerator<Part> {
  let field = { width: base.width, height: base.height, interlace: 0 };
  for await (const chunk of results) {
    for (const result of chunk) {
      if (result.kind === 'reply' || (result.port ?? 0) !== 0) continue;
      if (result.kind !== 'video') {
        field = fieldOf(result, stream.parallel) ?? field;
        continue;
      }
      const format = { ...base, width: field.width, height: field.height };
      if (format.sampling !== '444' && format.width % 2 !== 0) {
        throw new Refusal(
          `the output is ${sizeText(format)}, but subsampled video needs an even width`,
        );
      }
      const planes = regrouped(result.planes, planeCount(pixelFormat(stream)), stream.bits);
      const frame = fromPattern(format, fitPlanes(stream, planes, patternCount(format)));
      const { interlace } = field;
      yield { format, frame, ...(isInterlaced(interlace) && { parity: Number(isF1(interlace)) }) };
    }
  }
}

function woven(first: Part, second: Part): Picture {
  const [even, odd] = first.parity === 0 ? [first, second] : [second, first];
  const surplus = even.format.height - odd.format.height;
  if (even.format.width !== odd.format.width || (surplus !== 0 && surplus !== 1)) {
    const sizes = `${sizeText(even.format)} and ${sizeText(odd.format)}`;
    throw new Refusal(`the output has fields of ${sizes}, which make no frame`);
  }
  const height = even.format.height + odd.format.height;
  const format = {
    ...first.format,
    height,
    scan: first.parity === 0 ? 'topFirst' : 'bottomFirst',
  } as const;
  return { format, frame: weave(format, even.frame, odd.frame) };
}

/** A field that has no partner stands in for it, in a frame as high as the one before. */
function doubled(field: Part, { height }: PictureFormat): Picture {
  const rows = height - field.format.height;
  const frame = field.frame.map((plane) => {
    const length = (plane.length / field.format.height) * rows;
    const other = new (plane.constructor as Uint8ArrayConstructor)(length);
    other.set(
      plane.subarray(Math.max(plane.length - length, 0)),
      Math.max(length - plane.length, 0),
    );
    if (length > plane.length) other.set(plane.subarray(0, length - plane.length));
    return other;
  });
  return woven(field, { format: { ...field.format, height: rows }, frame });
}

/** The pictures in a stream of packets. Pairs of fields are woven into frames. */
export async function* picturesOf(
  results: Results,
  stream: StreamFormat,
  { base, note }: { base: PictureFormat; note: (message: string) => void },
): AsyncGenerator<Picture> {
  let waiting: Part | undefined;
  let latest: Picture | undefined;
  for await (const part of partsOf(results, stream, base)) {
    if (waiting !== undefined) {
      if (part.parity !== 1 - waiting.parity!) {
        throw new Refusal('a field of the output is not followed by the other field of its frame');
      }
      yield (latest = woven(waiting, part));
      waiting = undefined;
    } else if (part.parity === undefined) yield (latest = part);
    // A model may reuse its output's memory.
    else waiting = { ...part, frame: part.frame.map((plane) => plane.slice()) };
  }
  if (waiting === undefined) return;
  if (latest === undefined)
    note('the output is one field, which is written as a picture of its own');
  else note('the last field has no partner, so its rows are doubled');
  yield latest === undefined ? waiting : doubled(waiting, latest.format);
}

/** Writes pictures, which must all be like the first. */
export async function writeAll(sink: ByteSink, pictures: AsyncIterable<Picture>): Promise<void> {
  const rest = toAsync(pictures);
  const first = await rest.next();
  if (first.done === true) throw new Refusal('with these parameters the core sent no picture');
  const { format, frame } = first.value;

  async function* frames(): AsyncGenerator<Frame> {
    yield frame;
    for await (const next of rest) {
      if (sizeText(next.format) !== sizeText(format)) {
        const sizes = `from ${sizeText(format)} to ${sizeText(next.format)}`;
        throw new Refusal(`the output changes ${sizes}, but a file holds one size`);
      }
      yield next.frame;
    }
  }
  await writePictures(sink, format, frames());
}
