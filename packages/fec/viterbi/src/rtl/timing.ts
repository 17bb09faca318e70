import { fifoLatency } from '@ip/blocks';
import { ceilDiv } from '@ip/common';
import type { Timing } from '@ip/core';
import type { ViterbiConfig } from '../config.js';
import { hybridLatency } from './hybrid.js';
import { intakeLatency } from './intake.js';
import { outputLatency } from './output.js';
import { parallelLatency } from './parallel.js';
import { planOf, type Plan } from './plan.js';
import { queueDepth } from './traceback.js';
import { tracerLatency } from './tracer.js';

const queueLatency = fifoLatency({ depth: queueDepth, style: 'block' });

const trellisLatency = (plan: Plan): number =>
  plan.isHybrid ? hybridLatency(plan) : parallelLatency(plan);

/** Clocks from a word on the sink until the status ports show its step. Not for tail-biting. */
export function statusLatency(config: ViterbiConfig): number {
  return intakeLatency + trellisLatency(planOf(config)) + 1;
}

/** From a traceback's being ordered to its first bit, given the steps that each tracer takes. */
function tracebackLatency(plan: Plan, converging: number, decoding: number): number {
  const waiting = 1 + (plan.isContinuous ? 0 : queueLatency);
  const first = plan.tracers === 2 ? tracerLatency + converging : 0;
  return waiting + first + tracerLatency + decoding - 1 + outputLatency;
}

/** The clock, from `sink_sop`, on which the trellis gets a tail-biting block's last step. */
function replayEnd({ clocksPerStep }: Plan, steps: number, depth: number): number {
  const stored = (steps - 1) * clocksPerStep + intakeLatency + queueLatency;
  const rewound = stored + ceilDiv(depth, steps) + 2;
  return (ceilDiv(rewound + 1, clocksPerStep) + steps + 2 * depth - 1) * clocksPerStep;
}

/**
 * Clocks from `sink_sop` to `source_sop` in an idle core, for a packet of `steps` that comes at
 * full rate with `tb_length` at `depth`.
 */
export function latencyOf(config: ViterbiConfig, steps: number, depth = config.traceback): number {
  const plan = planOf(config);
  const outcomeOf = (count: number): number =>
    (count - 1) * plan.clocksPerStep + intakeLatency + trellisLatency(plan);

  if (plan.isTailBiting) {
    const ordered = replayEnd(plan, steps, depth) + trellisLatency(plan) + 1;
    return ordered + tracebackLatency(plan, 0, steps + depth);
  }
  const window = depth + (plan.isHybrid ? plan.chunk : depth);
  if (plan.isContinuous || (plan.slides && steps > window)) {
    return outcomeOf(window) + tracebackLatency(plan, depth, plan.isHybrid ? window : depth);
  }
  return outcomeOf(steps) + 1 + tracebackLatency(plan, 1, steps);
}

/** For a long packet, which in a core that stores blocks is one of `maxBlock` steps. */
export function timing(config: ViterbiConfig): Timing {
  return {
    latency: latencyOf(config, config.holdsBlock ? config.maxBlock : Infinity),
    throughput: { beats: 1, clocks: config.clocksPerBit },
  };
}

/** The longest that one packet takes from its last word to its first bit. */
export function finishingClocks(config: ViterbiConfig): number {
  const steps = config.holdsBlock ? config.maxBlock : config.traceback + config.chunk;
  return latencyOf(config, steps) - (steps - 1) * config.clocksPerBit;
}

/** The most clocks that `sink_rdy` is held back for a final traceback, if the output flows. */
export function packetGap(config: ViterbiConfig): number {
  // A place that the output frees takes some clocks to come round as a permit.
  return config.holdsBlock ? finishingClocks(config) + 2 * config.clocksPerBit + 8 : 0;
}
