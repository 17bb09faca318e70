import type { Cell } from './cells.js';
import { delays } from './cost.js';

/** What one stage may hold. */
export interface Budget {
  /** Picoseconds of logic. An operation that takes longer has a stage to itself. */
  readonly period: number;
  /** Large tables are ROMs, whose read register ends the stage. */
  readonly usesRoms: boolean;
}

export function isRom(cell: Cell, { usesRoms }: Pick<Budget, 'usesRoms'>): boolean {
  return usesRoms && cell.isLargeTable;
}

export function delayIn(cell: Cell, budget: Pick<Budget, 'usesRoms'>): number {
  return isRom(cell, budget) ? delays.rom : cell.delay;
}

/** When a cell's value is ready if it starts at `start`; undefined if the stage is over by then. */
export function readyAt(cell: Cell, start: number, budget: Budget): number | undefined {
  const end = start + Math.min(delayIn(cell, budget), budget.period);
  if (end > budget.period) return undefined;
  return isRom(cell, budget) ? Infinity : end;
}

/** The fewest stages that hold the cells. */
export function stagesNeeded(cells: readonly Cell[], budget: Budget): number {
  const stages = new Int32Array(cells.length);
  const ready = new Float64Array(cells.length);
  for (const cell of cells) {
    let [stage, start] = [0, 0];
    for (const { index } of cell.sources) {
      if (stages[index]! > stage) [stage, start] = [stages[index]!, 0];
      if (stages[index] === stage) start = Math.max(start, ready[index]!);
    }
    const end = readyAt(cell, start, budget);
    stages[cell.index] = end === undefined ? stage + 1 : stage;
    ready[cell.index] = end ?? readyAt(cell, 0, budget)!;
  }
  return stages.at(-1)! + 1;
}

/** For each cell, the last stage that leaves room for what reads it. */
export function latestStages(cells: readonly Cell[], budget: Budget, count: number): Int32Array {
  const stages = new Int32Array(cells.length).fill(count - 1);
  /** The time that a cell's readers in its own stage take. */
  const after = new Float64Array(cells.length);
  for (const cell of cells.toReversed()) {
    const { index } = cell;
    const delay = Math.min(delayIn(cell, budget), budget.period);
    if (isRom(cell, budget) || after[index]! + delay > budget.period) {
      stages[index]!--;
      after[index] = 0;
    }
    for (const source of cell.sources) {
      if (stages[index]! < stages[source.index]!) {
        stages[source.index] = stages[index]!;
        after[source.index] = 0;
      }
      if (stages[index] === stages[source.index]) {
        after[source.index] = Math.max(after[source.index]!, after[index]! + delay);
      }
    }
  }
  return stages;
}

/** The shortest period at which the cells fit `count` stages, if ROMs let them fit at all. */
export function tightestBudget(
  cells: readonly Cell[],
  count: number,
  usesRoms: boolean,
): Budget | undefined {
  const fits = (period: number): boolean => stagesNeeded(cells, { period, usesRoms }) <= count;
  if (!fits(Number.MAX_SAFE_INTEGER)) return undefined;

  let [tooShort, enough]: [number, number] = [delays.lut - 1, delays.lut];
  while (!fits(enough)) [tooShort, enough] = [enough, enough * 2];
  while (enough - tooShort > 1) {
    const middle = Math.floor((tooShort + enough) / 2);
    if (fits(middle)) enough = middle;
    else tooShort = middle;
  }
  return { period: enough, usesRoms };
}
