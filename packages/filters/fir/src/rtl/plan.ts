import { adderTreeLatency, fifoLatency, type RamStyle } from '@ip/blocks';
import { ceilDiv, ParameterRefusal } from '@ip/common';
import type { Resources, Timing } from '@ip/core';
import { slowerInput, type FirConfig } from '../config.js';
import { Schedule } from './schedule.js';

/**
 * Where old samples are kept.
 * - `ring`: each operand reads a RAM of its own at a moving address. It suits many steps.
 * - `window`: registers hold a job's samples side by side, and other channels wait in delay lines.
 */
export type HistoryKind = 'ring' | 'window';

/** Pipeline stages, in clocks after the sequencer issues a step. */
export interface Stages {
  /** New samples are ready to enter the window. */
  readonly arrivals: number;
  readonly operands: number;
  /** Both inputs of the multipliers are ready. */
  readonly factors: number;
  readonly products: number;
  readonly sum: number;
  readonly total: number;
  readonly rounded: number;
  readonly result: number;
}

/** The shape of the hardware, from which both the RTL and its reported timing follow. */
export interface Plan {
  readonly config: FirConfig;
  readonly schedule: Schedule;
  readonly history: HistoryKind;
  /** For a window: whether samples wait for their job in RAM, or in registers. */
  readonly arrivalsInRam: boolean;
  readonly adderLevelsPerStage: number;
  readonly stages: Stages;
}

export const outputFifo = { depth: 4 };

const maxMultipliers = 16_384;
const maxWindowRegisters = 131_072;

/** Whether a delay of this many input samples belongs in RAM. */
export function isRamDelay({ inputWidth, delayRamThreshold }: FirConfig, depth: number): boolean {
  return depth >= 3 && depth * inputWidth > delayRamThreshold;
}

export function ramStyle(config: FirConfig, bits: number): RamStyle {
  if (bits > config.largeRamThreshold) return 'large';
  return bits > config.dualPortRamThreshold ? 'block' : 'distributed';
}

function stagesOf(plan: Omit<Plan, 'stages'>): Stages {
  const { config, schedule } = plan;
  const { pipelineLevel: level } = config;
  const one = (isThere: boolean): number => (isThere ? 1 : 0);
  const rounds = config.outputLsbDrop > 0 && config.outputLsbRounding !== 'truncate';
  const saturates = config.outputMsbRounding === 'saturate' && (rounds || config.outputMsbDrop > 0);

  const arrivals = plan.arrivalsInRam ? 2 : 0;
  const isSelected = schedule.steps > 1 || schedule.rounds > 1;
  const operands = plan.history === 'ring' ? 3 : arrivals + 1 + one(isSelected);
  // The bank comes out of the history with the operands, and its coefficient takes a clock more.
  const waitsForBank = config.bankBits > 0;
  const preAdds = one(waitsForBank || (level >= 1 && schedule.hasPreAdders));
  const factors = operands + preAdds + one(level >= 3);
  const products = factors + 1 + one(level >= 2);
  const sum = products + adderTreeLatency(schedule.multipliers, plan.adderLevelsPerStage);
  const total = sum + one(schedule.steps > 1);
  const rounded = total + one(rounds && (level >= 1 || !saturates));
  const result = rounded + one(saturates);
  return { arrivals, operands, factors, products, sum, total, rounded, result };
}

export function planOf(config: FirConfig): Plan {
  const { sink, source } = config;
  const schedule = new Schedule(config);
  // A ring takes one sample of a wire on a clock.
  const mayUseRing = sink.lanes === 1;
  const isRing = schedule.steps >= 3 && isRamDelay(config, schedule.steps * source.perWire);
  const history = mayUseRing && isRing ? 'ring' : 'window';
  const shape = {
    config,
    schedule,
    history,
    arrivalsInRam: history === 'window' && isRamDelay(config, sink.perWire),
    adderLevelsPerStage: config.pipelineLevel === 0 ? 3 : 1,
  } as const;
  return { ...shape, stages: stagesOf(shape) };
}

export function timing(config: FirConfig): Timing {
  const { schedule, stages } = planOf(config);
  const { sink, clocksPerSample } = config;
  const framesBefore = Math.floor(schedule.newest(0) / sink.lanes);
  const lastBeatNeeded = framesBefore * clocksPerSample + sink.perWire - 1;
  const queue = config.backpressure ? fifoLatency(outputFifo) : 0;
  return {
    latency: lastBeatNeeded + schedule.steps + stages.result + queue,
    throughput: { beats: sink.perWire, clocks: clocksPerSample },
  };
}

/** The most output beats that can come from the clock of the last input beat on. */
export function outputBacklog(config: FirConfig): number {
  const { schedule, stages } = planOf(config);
  const { sink, source, interpolation, decimation, clocksPerSample } = config;
  // A frame's jobs may wait for those of the frame before, and a frame with gaps may end late.
  const frames = ceilDiv(source.perWire * schedule.steps + stages.result, clocksPerSample) + 2;
  const jobs = ceilDiv(frames * sink.lanes * interpolation, source.lanes * decimation);
  return (jobs + 1) * source.perWire;
}

export function resources(config: FirConfig): Resources {
  return { multipliers: config.source.wires * new Schedule(config).multipliers };
}

/** Refuses hardware far beyond any device. The model has no such limit. */
export function checkSize({ config, history }: Plan): void {
  const { source, taps, interpolation } = config;
  const windows = history === 'window' ? source.groups * ceilDiv(taps, interpolation) : 0;
  const sizes = [
    ['multipliers', resources(config).multipliers, maxMultipliers],
    ['sample registers', windows, maxWindowRegisters],
  ] as const;
  for (const [what, count, limit] of sizes) {
    if (count <= limit) continue;
    const found = `${taps} taps on ${source.wires} output wires need ${count} ${what}`;
    const reason = `${found}, but the limit is ${limit}; ${slowerInput(config)}`;
    throw new ParameterRefusal('coefficients', reason);
  }
}
