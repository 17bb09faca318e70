import type { Node } from '../graph/graph.js';
import { dependenciesFirst } from '../graph/walk.js';
import { delayOf, isLargeTable } from './cost.js';
import type { Logic } from './trace.js';
import { sourcesOf, whole, type Span } from './wiring.js';

/** Bits of a cell that all go to the same readers, and so are registered together or not at all. */
export interface Bits {
  readonly low: number;
  readonly width: number;
  readonly readers: readonly Cell[];
}

/** An input, an operation that takes time, or the outputs as a whole. */
export interface Cell {
  /** Its place in the list of cells. */
  readonly index: number;
  /** Undefined for the outputs. */
  readonly node: Node | undefined;
  readonly delay: number;
  readonly isLargeTable: boolean;
  readonly sources: readonly Cell[];
  /** Lowest first; bits that nothing reads are left out. */
  readonly bits: Bits[];
}

function bitsOf(reads: readonly { span: Span; reader: Cell }[]): Bits[] {
  const edges = new Set(reads.flatMap(({ span }) => [span.low, span.low + span.width]));
  const sorted = [...edges].sort((a, b) => a - b);
  return sorted.slice(0, -1).flatMap((low, index) => {
    const covering = reads.filter(({ span }) => span.low <= low && low < span.low + span.width);
    const readers = [...new Set(covering.map(({ reader }) => reader))];
    return readers.length === 0 ? [] : [{ low, width: sorted[index + 1]! - low, readers }];
  });
}

/** The logic without its wiring. Each cell follows its sources, and the outputs are the last. */
export function cellsOf(logic: Logic): Cell[] {
  const spans = new Map<Node | undefined, Span[]>();
  const sourceNodes = (node: Node | undefined): Node[] => {
    const args = node?.args ?? logic.outputs.map((output) => output.node);
    spans.set(node, args.map(whole).flatMap(sourcesOf));
    return spans.get(node)!.map((span) => span.node);
  };

  const cells = new Map<Node | undefined, Cell>();
  const reads = new Map<Node | undefined, { span: Span; reader: Cell }[]>();
  for (const node of dependenciesFirst<Node | undefined>([undefined], sourceNodes)) {
    const cell: Cell = {
      index: cells.size,
      node,
      delay: node === undefined ? 0 : Math.round(delayOf(node)),
      isLargeTable: node !== undefined && isLargeTable(node),
      sources: [...new Set(spans.get(node)!.map((span) => cells.get(span.node)!))],
      bits: [],
    };
    cells.set(node, cell);
    reads.set(node, []);
    for (const span of spans.get(node)!) reads.get(span.node)!.push({ span, reader: cell });
  }

  for (const cell of cells.values()) cell.bits.push(...bitsOf(reads.get(cell.node)!));
  return [...cells.values()];
}
