import { ceilDiv, intArray, type IntArray } from '@ip/common';
import { Kernel } from './kernel.js';
import { checkPush, settingsOf } from './options.js';
import type { Convolver, ConvolverOptions, Settings } from './options.js';
import { outputRows } from './polyphase.js';

/** A convolver on WebAssembly SIMD code that is generated for these options. */
export function createConvolver(options: ConvolverOptions): Convolver {
  return new ChunkedConvolver(settingsOf(options));
}

/** The bank tags of a push, and the index among them of the chunk's first sample. */
interface ChunkTags {
  readonly tags: ArrayLike<number>;
  readonly origin: number;
}

/** Cuts the stream into chunks for the kernel. A chunk always starts with a frame. */
class ChunkedConvolver implements Convolver {
  private readonly kernel: Kernel;
  private readonly laneBanks: Int32Array;
  /** The rows of an unfinished frame, which wait at the start of the chunk. */
  private heldRows = 0;
  private reusable: IntArray = [];

  constructor(private readonly settings: Settings) {
    this.kernel = new Kernel(settings);
    this.laneBanks = new Int32Array(this.kernel.plan.layout.chunkFrames * settings.channels);
  }

  push(samples: IntArray, bankTags?: ArrayLike<number>): IntArray {
    const { settings, kernel } = this;
    const { channels } = settings;
    const { frameRows, historyFrames } = kernel.plan.polyphase;
    checkPush(channels, samples, bankTags);
    const numbers = Array.isArray(samples) ? Float64Array.from(samples, Number) : samples;
    const tags = settings.banks.length > 1 ? bankTags : undefined;
    const lastRow = outputRows(settings, this.heldRows + samples.length / channels);
    const results = this.resultArray((lastRow - outputRows(settings, this.heldRows)) * channels);

    for (let read = 0, written = 0; read < numbers.length;) {
      const held = this.heldRows * channels;
      const start = historyFrames * frameRows * channels + held;
      const count = Math.min(numbers.length - read, kernel.samples.length - start);
      kernel.samples.set(numbers.subarray(read, read + count), start);

      const rows = this.heldRows + count / channels;
      const [first, end] = [outputRows(settings, this.heldRows), outputRows(settings, rows)];
      if (end > first) {
        kernel.deal(ceilDiv(rows, frameRows));
        this.sumRows(first, end, tags === undefined ? undefined : { tags, origin: read - held });
        kernel.finish(first * channels, (end - first) * channels, results, written);
      }

      this.heldRows = rows % frameRows;
      kernel.samples.copyWithin(0, (rows - this.heldRows) * channels, start + count);
      read += count;
      written += (end - first) * channels;
    }
    return results;
  }

  private resultArray(length: number): IntArray {
    const { output, reuseOutput } = this.settings;
    if (!reuseOutput) return intArray(output.format, length);
    if (Array.isArray(this.reusable) || this.reusable.length < length) {
      this.reusable = intArray(output.format, length);
    }
    return Array.isArray(this.reusable) ? this.reusable : this.reusable.subarray(0, length);
  }

  /** Sums the chunk's output rows from `first` up to `end`. */
  private sumRows(first: number, end: number, tags?: ChunkTags): void {
    const { kernel } = this;
    const { channels } = this.settings;
    const armCount = kernel.plan.polyphase.arms.length;
    for (let row = first; row < Math.min(end, first + armCount); row++) {
      const arm = row % armCount;
      const firstFrame = Math.floor(row / armCount);
      const endFrame = ceilDiv(end - arm, armCount);
      if (tags === undefined) {
        kernel.sum(arm, 0, firstFrame * channels, endFrame * channels);
      } else {
        this.findBanks(arm, firstFrame, endFrame, tags);
        kernel.sumMixed(arm, this.laneBanks, firstFrame * channels, endFrame * channels);
      }
      kernel.interleave(arm, firstFrame, endFrame);
    }
  }

  /** An output is made as soon as its newest input comes, so no tag of an earlier push is needed. */
  private findBanks(arm: number, firstFrame: number, endFrame: number, chunk: ChunkTags): void {
    const { laneBanks } = this;
    const { tags, origin } = chunk;
    const { channels, banks } = this.settings;
    const { arms, frameRows } = this.kernel.plan.polyphase;
    const { newestRow } = arms[arm]!;
    const bankCount = banks.length;
    // With one row a frame, the tags of all frames adjoin.
    const step = frameRows === 1 ? endFrame - firstFrame : 1;
    for (let frame = firstFrame; frame < endFrame; frame += step) {
      let newest = origin + (frame * frameRows + newestRow) * channels;
      for (let lane = frame * channels, end = lane + step * channels; lane < end; lane++) {
        const tag = tags[newest++]!;
        laneBanks[lane] = tag > 0 && tag < bankCount ? tag : 0;
      }
    }
  }
}
