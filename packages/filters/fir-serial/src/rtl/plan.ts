import { ceilDiv, clog2, range } from '@ip/common';
import type { Timing } from '@ip/core';
import { isZeroCentre, type SerialFirConfig } from '../config.js';

/** One product: a coefficient, and the one or two samples that it multiplies, by their age. */
export interface Term {
  readonly tap: number;
  readonly age: number;
  readonly mirrorAge: number | undefined;
}

/** How the products are shared out. A pass is one period of work for every multiplier. */
export interface Plan {
  readonly config: SerialFirConfig;
  readonly passes: number;
  /** For each multiplier, its term in each pass; undefined where it has none. */
  readonly schedule: readonly (readonly (Term | undefined)[])[];
  /** Samples in the tap array. */
  readonly history: number;
  /** Whether a result is summed over several passes. */
  readonly accumulates: boolean;
  /** Clocks from a bit leaving the tap array to that bit of the sum of all products. */
  readonly sumStage: number;
}

function termOf(config: SerialFirConfig, multiplier: number, pass: number): Term | undefined {
  const { taps, loadTaps, symmetry, cycles = 1, decimation, interpolation } = config;
  let tap = multiplier * cycles + pass;
  let age = tap;
  if (interpolation !== undefined) {
    age = multiplier;
    tap = multiplier * interpolation + pass;
  } else if (decimation !== undefined) {
    // Each input adds one arm of the taps to the sum. The first input ends a sum, with arm 0.
    age = multiplier * decimation;
    tap = age + ((decimation - pass) % decimation);
  }

  if (tap >= loadTaps || isZeroCentre(config, tap)) return undefined;
  const mirrorAge = taps - 1 - tap;
  return { tap, age, mirrorAge: symmetry === 'none' || mirrorAge === tap ? undefined : mirrorAge };
}

export function planOf(config: SerialFirConfig): Plan {
  const passes = config.cycles ?? config.decimation ?? config.interpolation ?? 1;
  const schedule = range(ceilDiv(config.loadTaps, passes))
    .map((multiplier) => range(passes).map((pass) => termOf(config, multiplier, pass)))
    .filter((terms) => terms.some((term) => term !== undefined));
  const ages = schedule.flat().map((term) => term?.mirrorAge ?? term?.age ?? 0);

  return {
    config,
    passes,
    schedule,
    history: Math.max(...ages) + 1,
    accumulates: config.cycles !== undefined || config.decimation !== undefined,
    // A register for the operand, the product, each level of the tree, and joining complex parts.
    sumStage: 2 + clog2(schedule.length) + (config.complex ? 1 : 0),
  };
}

/** A complex product takes four real ones, or two in each of two periods. */
export function serialMultipliers({ config, schedule }: Plan): number {
  return (schedule.length * config.parts ** 2) / config.beats;
}

export function timing(config: SerialFirConfig): Timing {
  const { beats, inputPeriod, period, cycles = 1 } = config;
  const forImaginaryPart = (beats - 1) * inputPeriod;
  return {
    latency: forImaginaryPart + cycles * period + planOf(config).sumStage + 1,
    throughput: { beats: 1, clocks: inputPeriod },
  };
}

/** The most clocks from a sample to the last result that it leads to. */
export function drainClocks(config: SerialFirConfig): number {
  return timing(config).latency + config.beats * config.inputPeriod;
}

/** The most words that can leave from the clock of the last input on. */
export function outputBacklog(config: SerialFirConfig): number {
  return ceilDiv(drainClocks(config), config.period) + 1;
}
