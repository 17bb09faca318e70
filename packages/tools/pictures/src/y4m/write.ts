import type { ByteSink } from '@ip/common';
import type { Frames, PictureFormat } from '../format.js';
import { bytesOf } from '../samples.js';
import { headerOf } from './header.js';

export async function writeY4m(
  sink: ByteSink,
  format: PictureFormat,
  frames: Frames,
): Promise<void> {
  const encoder = new TextEncoder();
  await sink.write(encoder.encode(headerOf(sink.name, format)));
  for await (const frame of frames) {
    await sink.write(encoder.encode('FRAME\n'));
    for (const plane of frame) await sink.write(bytesOf(plane));
  }
}
