import { range } from '@ip/common';
import type { Node, OperationNode, WireNode } from '../graph/graph.js';
import type { Operation } from '../graph/operations.js';
import type { Builder } from '../language/builder.js';
import * as nodes from '../language/nodes.js';
import { IntType, uint } from '../language/signal.js';
import type { Cell } from './cells.js';
import { SpanNames } from './names.js';
import { lastReadOf, type Plan } from './plan.js';
import { isRom } from './timing.js';
import { isWiring, piecesOf, sourcesOf, whole, type Span } from './wiring.js';

/** Bits of the planned logic, and the node of the real module that has them in this stage. */
interface Held extends Span {
  readonly value: Node;
}

/** The logic of one stage, over the values that reach it. */
class Stage {
  private readonly made = new Set<Node>();
  private readonly wires = new Map<Node, Node>();

  constructor(
    private readonly m: Builder,
    private readonly held: Map<Node, Held[]>,
  ) {}

  add(node: Node, value: Node): void {
    this.made.add(node);
    this.held.set(node, [{ ...whole(node), value }]);
  }

  compute(node: OperationNode): void {
    const args = node.args.map((arg) => this.read(whole(arg)));
    const operation = { op: node.op, ...('signed' in node && { signed: node.signed }) };
    this.add(node, nodes.operateOnList(operation as Operation, node.width, args));
  }

  read(span: Span): Node {
    const { node, low, width } = span;
    if (width === 0) return nodes.constant(0n, 0);
    if (node.op === 'const') return width === node.width ? node : nodes.slice(node, low, width);
    if (!isWiring(node)) {
      const around = this.held.get(node)!.findLast((part) => part.low <= low)!;
      return nodes.slice(around.value, low - around.low, width);
    }
    if (node.op === 'wire' && this.isMadeHere(node, width)) {
      return nodes.slice(this.named(node), low, width);
    }

    const bits = nodes.concat(piecesOf(span).map((piece) => this.read(piece)));
    return node.op === 'not' ? nodes.not(bits) : nodes.resize(bits, width, true);
  }

  /** A name stays in the stage that works its value out, if every bit of it is to be had there. */
  private isMadeHere(wire: WireNode, widthRead: number): boolean {
    if (this.wires.has(wire)) return true;
    const isNew = sourcesOf(whole(wire)).map(({ node }) => this.made.has(node));
    return isNew.includes(true) && (widthRead === wire.width || !isNew.includes(false));
  }

  private named(wire: WireNode): Node {
    if (!this.wires.has(wire)) {
      const value = new IntType(wire.width, wire.signed).signalOf(this.read(whole(wire.args[0]!)));
      this.wires.set(wire, this.m.name(wire.name, value).node);
    }
    return this.wires.get(wire)!;
  }
}

/** The runs of a cell's bits that a stage after `stage` reads. */
function spansKept(cell: Cell, stage: number, plan: Plan): Span[] {
  const spans: Span[] = [];
  for (const bits of cell.bits.filter((each) => lastReadOf(each, plan) > stage)) {
    const below = spans.at(-1);
    const low =
      below !== undefined && below.low + below.width === bits.low ? spans.pop()!.low : bits.low;
    spans.push({ node: cell.node!, low, width: bits.low + bits.width - low });
  }
  return spans;
}

function readRom(m: Builder, name: string, table: Node, stage: Stage): Node {
  const [index, ...options] = table.args as [Node, ...Node[]];
  const type = uint(table.width);
  const depth = 2 ** index.width;
  const initial = range(depth).map((at) => type.signalOf(options[at] ?? options.at(-1)!));
  const address = uint(index.width).signalOf(stage.read(whole(index)));
  return m.memory(name, { type, depth, initial }).read({ address }).node;
}

/** Builds `count` stages with registers between them. Returns the outputs of the last. */
export function build(
  m: Builder,
  plan: Plan,
  count: number,
  inputs: ReadonlyMap<Node, Node>,
): Node[] {
  const names = new SpanNames(plan.logic);
  const byStage = range(count).map((): Cell[] => []);
  for (const cell of plan.cells.slice(0, -1)) byStage[plan.stages.get(cell)!]!.push(cell);

  let stage = new Stage(m, new Map());
  let living: Cell[] = [];
  for (const [index, cells] of byStage.entries()) {
    for (const cell of cells) {
      const node = cell.node!;
      if (node.op === 'wire') stage.add(node, inputs.get(node)!);
      else if (!isRom(cell, plan.budget)) stage.compute(node as OperationNode);
    }
    if (index === count - 1) break;

    const registers = m.scope(`s${index + 1}`);
    const register = (span: Span): Held => {
      const value = uint(span.width).signalOf(stage.read(span));
      return { ...span, value: registers.delay(names.of(span), value).node };
    };
    const held = new Map<Node, Held[]>();
    living = [...living, ...cells].filter((cell) => {
      const all = whole(cell.node!);
      const kept =
        isRom(cell, plan.budget) && plan.stages.get(cell) === index
          ? [{ ...all, value: readRom(registers, names.of(all), all.node, stage) }]
          : spansKept(cell, index, plan).map(register);
      held.set(all.node, kept);
      return kept.length > 0;
    });
    stage = new Stage(m, held);
  }
  return plan.logic.outputs.map(({ node }) => stage.read(whole(node)));
}
