import type { ByteSink } from '@ip/common';
import { refusalIn, type Frames, type PictureFormat } from '../format.js';
import { interleaved } from '../samples.js';

/** Writes raw pictures one after another. In a PPM, grey fills all three channels. */
export async function writeNetpbm(
  sink: ByteSink,
  format: PictureFormat,
  frames: Frames,
  kind: 'PPM' | 'PGM',
): Promise<void> {
  const { width, height, bits, color, hasAlpha } = format;
  if (color === 'ycbcr') throw refusalIn(sink.name, `${kind} cannot hold YCbCr; write a .y4m`);
  if (hasAlpha) throw refusalIn(sink.name, `${kind} cannot hold alpha; write a .png`);
  if (kind === 'PGM' && color === 'rgb') {
    throw refusalIn(sink.name, 'PGM cannot hold RGB; write a .ppm or a .png');
  }
  const header = `${kind === 'PPM' ? 'P6' : 'P5'}\n${width} ${height}\n${2 ** bits - 1}\n`;
  const triples = kind === 'PPM' && color === 'gray';
  let pixels: Uint8Array | undefined;
  for await (const frame of frames) {
    await sink.write(new TextEncoder().encode(header));
    pixels = interleaved(triples ? [...frame, ...frame, ...frame] : frame, pixels);
    await sink.write(pixels);
  }
}
