import { ceilDiv } from '@ip/common';
import { resultBytesOf } from './finish.js';
import type { Settings } from './options.js';
import type { Polyphase } from './polyphase.js';
import { sumBytes, tileLanes, type Scheme } from './scheme.js';

/** Byte addresses in the kernel's memory, in the order that data passes through them. */
export interface Layout {
  /** The frames worked on at once. */
  readonly chunkFrames: number;
  /** The history, then the chunk, as they came. */
  readonly samples: number;
  readonly planes: number;
  readonly planeStride: number;
  /** One arm's sums, by lane. This and the next two areas repeat for each limb. */
  readonly armSums: number;
  /** One tile's sums, where its lanes differ in bank. */
  readonly tileSums: number;
  /** The sums of all arms, in the order of output. */
  readonly sums: number;
  readonly limbStride: number;
  readonly results: number;
  readonly tables: number;
}

// Small chunks stay in the cache, and let the engine switch to optimised code between calls.
const chunkSamples = 2048;
const leastChunkTiles = 4;

export function layoutOf(settings: Settings, polyphase: Polyphase, scheme: Scheme): Layout {
  const { channels, output } = settings;
  const { arms, frameRows, historyFrames } = polyphase;
  const frameSamples = channels * Math.max(arms.length, frameRows);
  const tiles = Math.max(leastChunkTiles, ceilDiv(chunkSamples, frameSamples * tileLanes));
  const chunkFrames = tiles * tileLanes;
  const planeLanes = (historyFrames + chunkFrames) * channels;
  const outputs = chunkFrames * arms.length * channels;
  const sampleBytes = scheme.Samples.BYTES_PER_ELEMENT;

  // Vector loops run up to a tile past the end of their data.
  const padded = (count: number, bytes: number): number =>
    64 * ceilDiv((count + tileLanes) * bytes, 64);
  let free = padded(channels, sampleBytes); // a scheme may read the row before the first
  const reserve = (bytes: number): number => (free += bytes) - bytes;

  const samples = reserve(padded(planeLanes * frameRows, sampleBytes));
  const planeStride = padded(planeLanes, scheme.elementBytes);
  const planes = reserve(planeStride * frameRows);
  const armSums = reserve(padded(chunkFrames * channels, sumBytes));
  const tileSums = reserve(padded(0, sumBytes));
  const sums = arms.length === 1 ? armSums : reserve(padded(outputs, sumBytes));
  const limbStride = free - armSums;
  reserve((scheme.limbs - 1) * limbStride);
  const results = reserve(padded(outputs, resultBytesOf(output)));
  const areas = { samples, planes, armSums, tileSums, sums, results, tables: free };
  return { chunkFrames, planeStride, limbStride, ...areas };
}
