import { cellsOf, type Bits, type Cell } from './cells.js';
import { delays } from './cost.js';
import { place } from './place.js';
import { split } from './split.js';
import { delayIn, stagesNeeded, tightestBudget, type Budget } from './timing.js';
import type { Logic } from './trace.js';

/** The longest carry chains that are tried, after the logic as it was written. */
const carryLimits = [Infinity, 34, 24, 17, 10];

/** Splitting costs logic, so it must shorten the period by this much. */
const worthSplitting = 0.92;

/** A ROM saves logic, so it may lengthen the period by this much. */
const worthRoms = 1.25;

interface Version {
  readonly logic: Logic;
  readonly cells: readonly Cell[];
}

interface Choice extends Version {
  readonly budget: Budget;
  /** Picoseconds from one clock edge to the next. */
  readonly clockPeriod: number;
}

/** Logic, with a stage for each of its cells. */
export interface Plan extends Choice {
  readonly stages: ReadonlyMap<Cell, number>;
}

export function lastReadOf({ readers }: Bits, { stages }: Plan): number {
  return readers.reduce((last, reader) => Math.max(last, stages.get(reader)!), 0);
}

function timed(version: Version, count: number, usesRoms: boolean): Choice | undefined {
  const budget = tightestBudget(version.cells, count, usesRoms);
  if (budget === undefined) return undefined;
  const slowest = version.cells.reduce((most, cell) => Math.max(most, delayIn(cell, budget)), 0);
  return { ...version, budget, clockPeriod: delays.register + Math.max(budget.period, slowest) };
}

function fastest(version: Version, count: number): Choice {
  const plain = timed(version, count, false)!;
  const hasTables = version.cells.some((cell) => cell.isLargeTable);
  const withRoms = hasTables ? timed(version, count, true) : undefined;
  const isWorthIt = withRoms !== undefined && withRoms.clockPeriod <= plain.clockPeriod * worthRoms;
  return isWorthIt ? withRoms : plain;
}

/** Chooses how to cut one piece of logic, for any number of stages. */
export class Planner {
  private readonly written: Version;
  private splitVersions: Version[] | undefined;

  constructor(logic: Logic) {
    this.written = { logic, cells: cellsOf(logic) };
  }

  /** The number of stages past which more only delay. */
  get mostUsefulStages(): number {
    const { cells } = this.splits.at(-1)!;
    return stagesNeeded(cells, { period: delays.lut, usesRoms: true });
  }

  choose(count: number): Choice {
    let best = fastest(this.written, count);
    for (const version of count > 1 ? this.splits : []) {
      const finer = fastest(version, count);
      if (finer.clockPeriod < best.clockPeriod * worthSplitting) best = finer;
    }
    return best;
  }

  plan(count: number): Plan {
    const choice = this.choose(count);
    return { ...choice, stages: place(choice.cells, choice.budget, count) };
  }

  private get splits(): Version[] {
    this.splitVersions ??= carryLimits.map((limit) => {
      const logic = split(this.written.logic, limit);
      return { logic, cells: cellsOf(logic) };
    });
    return this.splitVersions;
  }
}
