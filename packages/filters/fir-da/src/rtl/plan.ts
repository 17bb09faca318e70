import { ceilDiv, clog2, range } from '@ip/common';
import type { Timing } from '@ip/core';
import { serialWidth, type FirDaConfig } from '../config.js';
import { kinds } from '../filter-types.js';
import { isStructuralZero } from '../taps.js';

export const tableInputs = 4;

/** Clocks from choosing a table entry to writing it, in a rebuild. */
export const rebuildStages = 3;

/** One address bit of a table. */
export interface TableInput {
  readonly coefficient: number;
  /** The place of its sample in the history, counted in taps of its arm from the newest. */
  readonly age: number;
  /** That of the sample which is folded onto it. */
  readonly mirrorAge: number | undefined;
  /** The word of a reload that gives its coefficient, or the negative of it. */
  readonly word: number;
  readonly isNegated: boolean;
}

/** Entry n is the sum of the coefficients whose bits are set in n. */
export type Table = readonly TableInput[];

/** The shape of the hardware. */
export interface Plan {
  readonly config: FirDaConfig;
  /** Bits of each sample that are worked on in one clock. */
  readonly lanes: number;
  /** The tables of each phase of an interpolator. Other filters sum all of theirs. */
  readonly arms: readonly (readonly Table[])[];
  /** Whether samples wait in a buffer for their block to fill. */
  readonly isBuffered: boolean;
  /** Whether the top bit of what enters the tables has a negative weight. */
  readonly hasSignBit: boolean;
  /** Clocks taken by each part of the pipeline, and by all from a digit to the accumulator. */
  readonly stages: { fold: number; tree: number; lanes: number; total: number };
  /** The least clocks between two passes. */
  readonly period: number;
  /** Clocks from the input that completes a block to its first output. */
  readonly latency: number;
  /** Clocks from the last word of a reload to the first edge that can take a sample. */
  readonly reloadClocks: number;
}

function armInputs(config: FirDaConfig, phase: number): TableInput[] {
  const { coefficients, taps, interpolation, symmetry, optimizeCoefficients } = config;
  const ageOf = (tap: number): number => Math.floor(tap / interpolation);

  return coefficients.flatMap((coefficient, tap) => {
    const isZero = isStructuralZero(config, tap) || (optimizeCoefficients && coefficient === 0);
    if (tap % interpolation !== phase || isZero) return [];

    const mirror = symmetry === 'none' ? tap : taps - 1 - tap;
    // The mirror image of a tap may lie in another arm, and then the two cannot be folded.
    const isPaired = mirror !== tap && mirror % interpolation === phase;
    if (isPaired && mirror < tap) return [];
    return {
      coefficient,
      age: ageOf(tap),
      mirrorAge: isPaired ? ageOf(mirror) : undefined,
      word: Math.min(tap, mirror),
      isNegated: symmetry === 'antisymmetric' && mirror < tap,
    };
  });
}

function intoTables(inputs: readonly TableInput[]): Table[] {
  return range(ceilDiv(inputs.length, tableInputs)).map((table) =>
    inputs.slice(table * tableInputs, (table + 1) * tableInputs),
  );
}

export function planOf(config: FirDaConfig): Plan {
  const { clocksPerSample, interpolation, rateChange, registerOutput } = config;
  const arms = range(interpolation).map((phase) => intoTables(armInputs(config, phase)));
  const lanes = ceilDiv(serialWidth(config), clocksPerSample);
  const isBuffered = kinds[config.filterType].rate === 'down';

  const fold = Number(arms.flat(2).some(({ mirrorAge }) => mirrorAge !== undefined));
  const tree = Math.max(1, ...arms.map((tables) => clog2(tables.length)));
  const total = fold + 1 + tree + clog2(lanes);
  return {
    config,
    lanes,
    arms,
    isBuffered,
    hasSignBit: config.inputSigned || config.symmetry === 'antisymmetric',
    stages: { fold, tree, lanes: clog2(lanes), total },
    period: Math.max(clocksPerSample, rateChange),
    latency: Number(isBuffered) + clocksPerSample + total + Number(registerOutput),
    reloadClocks: arms.flat().length * 2 ** tableInputs + rebuildStages + 1,
  };
}

/** The most clocks from a sample to the last result that it leads to. */
export function drainClocks(config: FirDaConfig): number {
  const { latency, period } = planOf(config);
  return latency + 2 * period;
}

/** The most results that can come from the clock of the last sample on. */
export function outputBacklog(config: FirDaConfig): number {
  const passes = ceilDiv(drainClocks(config), planOf(config).period) + 1;
  return passes * config.interpolation;
}

export function timing(config: FirDaConfig): Timing {
  const { latency, period } = planOf(config);
  const beats = config.decimation;
  return { latency: beats - 1 + latency, throughput: { beats, clocks: period } };
}
