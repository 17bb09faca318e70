import type { Figure } from '@ip/core';
import type { ViterbiConfig } from '../config.js';
import { noteType } from './estimator.js';
import { entryType } from './output.js';
import { planOf, type Plan } from './plan.js';
import { waitingPlaces } from './replay.js';
import { jobType } from './scheduler.js';
import { stepType } from './step.js';
import { packetGap, statusLatency } from './timing.js';
import { queueDepth } from './traceback.js';

function memoryBits(plan: Plan): number {
  const states = 2 ** plan.stateBits;
  const step = stepType(plan);
  const inRing =
    plan.tracers * states + entryType(plan).width + (plan.hasEstimator ? noteType(plan).width : 0);
  const jobs = plan.isContinuous ? 0 : queueDepth * jobType(plan).width;
  const metrics = plan.isHybrid ? 2 * states * plan.metricBits : 0;
  const block = waitingPlaces * step.width + plan.maxBlock * step.fields.received.width;
  return plan.ring * inRing + jobs + metrics + (plan.isTailBiting ? block : 0);
}

export function hardwareFigures(config: ViterbiConfig): Record<string, Figure> {
  const plan = planOf(config);
  const status = { value: statusLatency(config), doc: 'Clocks from a word to its status' };
  return {
    survivorSteps: { value: plan.ring, doc: 'Steps that the survivor memory holds' },
    memoryBits: { value: memoryBits(plan), doc: 'Bits of RAM' },
    packetGap: {
      value: packetGap(config),
      doc: 'Clocks that input may wait for a final traceback',
    },
    ...(config.isTailBiting ? {} : { statusLatency: status }),
  };
}
