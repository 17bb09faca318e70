import type { Figure, Timing } from '@ip/core';
import { bobSteps, largestField, memoryFigures, wordsOf } from '@ip/deinterlacing';
import { frameLatency, type BenchOptions } from '@ip/video';
import { masterNames, type DeinterlacerConfig } from './derive.js';
import { timedSize } from './stimulus.js';

/** With buffering, timing is measured on the last beats of the field that completes a frame. */
const markedBeats = 2;

/** From there to the frame's control packet: a burst is written, and the job changes hands. */
function bufferedLatency(config: DeinterlacerConfig): number {
  const words = wordsOf(config.plans!.fields, timedSize(config));
  const isShort = words !== config.writeBurstTarget;
  return 13 + words + Number(isShort) + (config.separateMemoryClock ? 8 : 0);
}

export function timing(config: DeinterlacerConfig): Timing {
  if (config.buffering !== 'none')
    return { latency: bufferedLatency(config), throughput: { beats: 1, clocks: 1 } };
  const rowBeats = config.width * config.planesInSequence;
  return {
    latency: frameLatency + bobSteps,
    throughput: { beats: rowBeats, clocks: 2 * rowBeats },
  };
}

export function bench(config: DeinterlacerConfig): Partial<BenchOptions> {
  if (config.buffering === 'none') return {};
  const { width, height } = timedSize(config);
  const beats = config.span * width * height * config.planesInSequence;
  return {
    quietClocks: 64,
    marksFrom: { input: beats - markedBeats, output: 0 },
    marksHeader: true,
  };
}

export function figures(config: DeinterlacerConfig): Record<string, Figure> {
  const { plans, links, masterWidth, span, wantsF1 } = config;
  if (plans === undefined) return {};
  const field = wordsOf(plans.fields, largestField(config));
  const motion = plans.motion && wordsOf(plans.motion, largestField(config));
  const words = {
    [masterNames.write]: field * (span > 1 && wantsF1 !== undefined ? 2 : 1),
    [masterNames.read]: field * Math.min(span, 2),
    ...(span > 2 && { [masterNames.olderRead]: 2 * field }),
    ...(motion !== undefined && {
      [masterNames.motionWrite]: motion,
      [masterNames.motionRead]: motion,
    }),
  };
  return {
    frameStores: { value: plans.fields.stores, doc: 'Stores in memory' },
    ...memoryFigures({ bytes: links.memory!.bytes, masterWidth }, words),
  };
}
