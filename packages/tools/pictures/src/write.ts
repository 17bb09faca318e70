import { quoted, type ByteSink } from '@ip/common';
import { checkSize, planeSizes, refusalIn } from './format.js';
import type { Frame, Frames, PictureFormat } from './format.js';
import { writeNetpbm } from './netpbm/write.js';
import { writePng } from './png/write.js';
import { sampleAbove } from './samples.js';
import { writeY4m } from './y4m/write.js';

export type PictureKind = 'png' | 'ppm' | 'pgm' | 'y4m';

/** What `writePictures` makes of a name. One with no extension, as a pipe's, follows the colour. */
export function pictureKindOf(name: string, color: PictureFormat['color']): PictureKind {
  const extension = /\.([^./\\]*)$/.exec(name)?.[1]?.toLowerCase();
  if (extension === undefined) return color === 'rgb' ? 'ppm' : 'y4m';
  if (extension === 'pnm') return color === 'gray' ? 'pgm' : 'ppm';
  const kind = (['png', 'ppm', 'pgm', 'y4m'] as const).find((known) => known === extension);
  if (kind !== undefined) return kind;
  const found = `pictures cannot be written as ${quoted(`.${extension}`)}`;
  throw refusalIn(name, `${found}; use .png, .ppm, .pgm or .y4m`);
}

async function* checked(
  name: string,
  format: PictureFormat,
  frames: Frames,
): AsyncGenerator<Frame> {
  const { bits } = format;
  const wanted = planeSizes(format).map(({ width, height }) => width * height);
  let number = 0;
  for await (const frame of frames) {
    number++;
    const found = frame.map((plane) => plane.length).join(', ');
    if (found !== wanted.join(', ')) {
      const sizes = `planes of ${found} samples, not ${wanted.join(', ')}`;
      throw refusalIn(name, `frame ${number} has ${sizes}`);
    }
    yield frame.map((plane) => {
      const excess = sampleAbove(plane, 2 ** bits - 1);
      if (excess !== undefined) {
        throw refusalIn(name, `frame ${number} has a sample of ${excess}, past ${bits} bits`);
      }
      const Samples = bits > 8 ? Uint16Array : Uint8Array;
      return plane.BYTES_PER_ELEMENT === Samples.BYTES_PER_ELEMENT ? plane : new Samples(plane);
    });
  }
  if (number === 0) throw refusalIn(name, 'there is no picture to write');
}

/**
 * Writes frames as the sink's extension asks. It converts no colours: what the file cannot hold is
 * refused. A frame's memory is free again once the next is asked for.
 */
export async function writePictures(
  sink: ByteSink,
  format: PictureFormat,
  frames: Frames,
): Promise<void> {
  const kind = pictureKindOf(sink.name, format.color);
  const named = sink.name === '-' ? renamed(sink, 'standard output') : sink;
  checkSize(named.name, format);
  if (format.bits > 16) {
    throw refusalIn(
      named.name,
      `a picture file holds samples of up to 16 bits, not ${format.bits}`,
    );
  }
  const sound = checked(named.name, format, frames);
  if (kind === 'y4m') await writeY4m(named, format, sound);
  else if (kind === 'png') await writePng(named, format, sound);
  else await writeNetpbm(named, format, sound, kind === 'ppm' ? 'PPM' : 'PGM');
}

function renamed(sink: ByteSink, name: string): ByteSink {
  return { name, write: (bytes) => sink.write(bytes) };
}
