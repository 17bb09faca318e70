// Frames as they lie in memory: whole beats in each word, the first lowest, with no gap at a row's end.
import { range } from '@ip/common';
import { beatCount, newSamples, planeCount, planeLength, wordsFor } from '@ip/video';
import type { Planes, Samples, StreamFormat } from '@ip/video';

export interface Packing {
  readonly format: StreamFormat;
  readonly masterWidth: number;
  readonly perWord: number;
}

/** Calls `visit` with the byte, and the bit in it, at which each sample of a plane starts. */
function eachSample(
  { format, masterWidth, perWord }: Packing,
  { plane, length }: { plane: number; length: number },
  visit: (index: number, byte: number, bit: number) => void,
): void {
  const { bits, parallel, sequence } = format;
  let [wordStart, lane] = [0, Math.floor(plane / parallel)];
  for (let index = 0; index < length; index++, lane += sequence) {
    for (; lane >= perWord; lane -= perWord) wordStart += masterWidth / 8;
    const bit = (lane * parallel + (plane % parallel)) * bits;
    visit(index, wordStart + (bit >> 3), bit & 7);
  }
}

/** Whole words, with zeros in their spare bits. */
export function packFrame(packing: Packing, planes: Planes): Uint8Array {
  const { format, masterWidth, perWord } = packing;
  const bytes = new Uint8Array((wordsFor(beatCount(format, planes), perWord) * masterWidth) / 8);
  planes.forEach((samples, plane) =>
    eachSample(packing, { plane, length: samples.length }, (index, byte, bit) => {
      for (let rest = samples[index]! << bit; rest !== 0; rest >>= 8) bytes[byte++]! |= rest & 0xff;
    }),
  );
  return bytes;
}

/** Beats past the end of `bytes` are zeros. */
export function unpackFrame(packing: Packing, bytes: Uint8Array, beats: number): Samples[] {
  const { format } = packing;
  const mask = 2 ** format.bits - 1;
  const padded = new Uint8Array((wordsFor(beats, packing.perWord) * packing.masterWidth) / 8 + 3);
  padded.set(bytes);
  const view = new DataView(padded.buffer);
  return range(planeCount(format)).map((plane) => {
    const samples = newSamples(format.bits, planeLength(format, plane, beats));
    eachSample(packing, { plane, length: samples.length }, (index, byte, bit) => {
      samples[index] = (view.getUint32(byte, true) >>> bit) & mask;
    });
    return samples;
  });
}
