import { Temporaries } from '../emit/temporaries.js';
import type { Node } from '../graph/graph.js';
import type { Logic } from './trace.js';
import { piecesOf, whole, type Span } from './wiring.js';

/** The bits that a span is merely another name for. */
function unaliased(span: Span): Span {
  const isAlias = ['wire', 'slice'].includes(span.node.op) && span.node.args.length > 0;
  return isAlias ? unaliased(piecesOf(span)[0]!) : span;
}

/** Calls a register after the value that it holds. */
export class SpanNames {
  private readonly temporaries = new Temporaries();
  private readonly given = new Map<Node, (Span & { name: string })[]>();

  constructor({ outputs }: Logic) {
    const nodes = outputs.flatMap(({ name, node }) => this.temporaries.visit(node, name));
    for (const wire of nodes) {
      if (wire.op !== 'wire' || wire.width === 0) continue;
      const span = unaliased(whole(wire));
      this.given.set(span.node, [
        ...(this.given.get(span.node) ?? []),
        { ...span, name: wire.name },
      ]);
    }
  }

  of({ node, low, width }: Span): string {
    const around = (this.given.get(node) ?? [])
      .filter((span) => span.low <= low && low + width <= span.low + span.width)
      .toSorted((a, b) => a.width - b.width);
    const named = around[0] ?? { ...whole(node), name: this.temporaries.nameOf(node) };
    if (named.width === width) return named.name;
    const from = low - named.low;
    return width === 1 ? `${named.name}_${from}` : `${named.name}_${from + width - 1}_${from}`;
  }
}
