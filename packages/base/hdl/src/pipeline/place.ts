import type { Cell } from './cells.js';
import { sinkSide, Vertex } from './min-cut.js';
import { latestStages, readyAt, type Budget } from './timing.js';

/** Those of the waiting cells that there is time for in the next stage. */
function withinReach(waiting: readonly Cell[], budget: Budget): Cell[] {
  const ready = new Map<Cell, number>();
  return waiting.filter((cell) => {
    const start = cell.sources.reduce((time, source) => Math.max(time, ready.get(source) ?? 0), 0);
    const end = readyAt(cell, start, budget);
    ready.set(cell, end ?? Infinity);
    return end !== undefined;
  });
}

/** Those of the optional cells that, added to the placed ones, leave the fewest bits to register. */
function narrowestCut(optional: readonly Cell[], isPlaced: (cell: Cell) => boolean): Cell[] {
  const [before, after] = [new Vertex(), new Vertex()];
  const vertices = new Map(optional.map((cell) => [cell, new Vertex()]));
  const vertexOf = (cell: Cell): Vertex => vertices.get(cell) ?? (isPlaced(cell) ? before : after);

  for (const cell of new Set(optional.flatMap((each) => [each, ...each.sources]))) {
    for (const source of cell.sources) {
      if (vertices.has(source)) vertexOf(cell).connect(vertexOf(source), Infinity);
    }
    for (const { width, readers } of cell.bits) {
      // One register serves every later reader, so the bits are paid for at a vertex between.
      const register = new Vertex();
      vertexOf(cell).connect(register, width);
      for (const reader of readers) register.connect(vertexOf(reader), Infinity);
    }
  }
  const later = sinkSide(before, after);
  return optional.filter((cell) => !later.has(vertexOf(cell)));
}

/** A stage for each cell, from 0 to `count - 1`. The cells must fit. */
export function place(cells: readonly Cell[], budget: Budget, count: number): Map<Cell, number> {
  const latest = latestStages(cells, budget, count);
  const inputs = cells.filter(({ node }) => node?.op === 'wire');
  const stages = new Map(inputs.map((cell) => [cell, 0]));
  const isPlaced = (cell: Cell): boolean => stages.has(cell);

  for (let stage = 0; stage < count; stage++) {
    const waiting = cells.filter((cell) => !isPlaced(cell));
    const reachable = withinReach(waiting, budget);
    for (const cell of reachable) {
      if (latest[cell.index] === stage) stages.set(cell, stage);
    }
    const optional = reachable.filter((cell) => !isPlaced(cell) && cell.node !== undefined);
    for (const cell of narrowestCut(optional, isPlaced)) stages.set(cell, stage);
  }
  return stages;
}
