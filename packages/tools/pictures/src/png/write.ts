import { zlibSync } from 'fflate';
import type { ByteSink } from '@ip/common';
import { refusalIn, type Frame, type Frames, type PictureFormat } from '../format.js';
import { interleaved, rescaled } from '../samples.js';
import { encodeChunk, pngSignature, viewOf } from './chunks.js';
import { filtered } from './filters.js';

function encode(
  { width, height, bits, color, hasAlpha }: PictureFormat,
  frame: Frame,
): Uint8Array[] {
  const depth = bits > 8 ? 16 : 8;
  const header = new Uint8Array(13);
  viewOf(header).setUint32(0, width);
  viewOf(header).setUint32(4, height);
  header.set([depth, (color === 'rgb' ? 2 : 0) + (hasAlpha ? 4 : 0)], 8);

  const pixelBytes = (frame.length * depth) / 8;
  const pixels = interleaved(frame.map((plane) => rescaled(plane, 2 ** bits - 1, 2 ** depth - 1)));
  const trueDepths = frame.map(() => bits);
  return [
    Uint8Array.from(pngSignature, (character) => character.charCodeAt(0)),
    encodeChunk('IHDR', header),
    ...(bits === depth ? [] : [encodeChunk('sBIT', trueDepths)]),
    encodeChunk('IDAT', zlibSync(filtered(pixels, width * pixelBytes, pixelBytes), { level: 3 })),
    encodeChunk('IEND', []),
  ];
}

export async function writePng(
  sink: ByteSink,
  format: PictureFormat,
  frames: Frames,
): Promise<void> {
  if (format.color === 'ycbcr') throw refusalIn(sink.name, 'PNG cannot hold YCbCr; write a .y4m');
  let isWritten = false;
  for await (const frame of frames) {
    if (isWritten) {
      const clip = format.color === 'rgb' ? '.ppm' : '.y4m or a .pgm';
      throw refusalIn(sink.name, `a PNG holds one picture, but there are more; write a ${clip}`);
    }
    for (const part of encode(format, frame)) await sink.write(part);
    isWritten = true;
  }
}
