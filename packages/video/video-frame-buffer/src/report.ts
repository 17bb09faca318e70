import type { Figure, Timing } from '@ip/core';
import { hexAddress, wordsFor } from '@ip/video';
import type { FrameBufferConfig } from './params.js';

/** From a frame's last beat but one to the first beat of its control packet at the output. */
export function timing(config: FrameBufferConfig): Timing {
  const crossings = config.separateMemoryClock ? 8 : 0;
  const latency = config.writeBurstTarget + 12 + Number(config.hasSpare) + crossings;
  return { latency, throughput: { beats: 1, clocks: 1 } };
}

export function figures(config: FrameBufferConfig): Record<string, Figure> {
  const { plan, masterWidth, width, height, format, interlacedSupport } = config;
  const bytesOf = (rows: number): number =>
    (wordsFor(width * rows * format.sequence, plan.perWord) * masterWidth) / 8;
  const pairBytes = bytesOf(Math.ceil(height / 2)) + bytesOf(Math.floor(height / 2));
  return {
    delayFrames: { value: 1, doc: 'Frames of delay; the latency counts from the end of one' },
    stores: { value: plan.stores, doc: 'Frame stores in memory' },
    memoryBytes: {
      value: plan.bytes,
      doc: `Bytes of memory that it uses, from ${hexAddress(plan.base)}`,
    },
    frameWriteBytes: {
      value: bytesOf(height),
      doc: 'Bytes written for each frame of the largest size that comes, even if it is dropped',
    },
    frameReadBytes: {
      value: bytesOf(height),
      doc: 'Bytes read for each such frame that leaves, repeats too',
    },
    ...(interlacedSupport && {
      pairBytes: { value: pairBytes, doc: 'Bytes each way for such a frame as two fields' },
    }),
    ...(plan.packetsPerFrame > 0 && {
      packetBytes: {
        value: (wordsFor(plan.packetBeats, plan.perWord) * masterWidth) / 8,
        doc: 'Bytes each way for a stored packet of the longest length',
      },
    }),
  };
}
