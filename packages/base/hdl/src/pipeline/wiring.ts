import type { Node } from '../graph/graph.js';

/** Some neighbouring bits of a node. */
export interface Span {
  readonly node: Node;
  readonly low: number;
  readonly width: number;
}

export function whole(node: Node): Span {
  return { node, low: 0, width: node.width };
}

/** Costs no logic, so each stage can have its own copy and no register need hold it. */
export function isWiring(node: Node): boolean {
  if (node.op === 'wire') return node.args.length > 0;
  return ['slice', 'concat', 'signExtend', 'not'].includes(node.op);
}

/** The bits of its arguments that a span of wiring shows, most significant first. */
export function piecesOf({ node, low, width }: Span): Span[] {
  const first = node.args[0]!;
  if (node.op === 'slice') return [{ node: first, low: low + node.low, width }];
  if (node.op === 'signExtend') {
    const from = Math.min(low, first.width - 1);
    return [{ node: first, low: from, width: Math.min(low + width, first.width) - from }];
  }

  const pieces: Span[] = [];
  let partLow = node.width;
  for (const part of node.args) {
    partLow -= part.width;
    const from = Math.max(low, partLow);
    const to = Math.min(low + width, partLow + part.width);
    if (to > from) pieces.push({ node: part, low: from - partLow, width: to - from });
  }
  return pieces;
}

/** The bits of real logic, or of inputs, behind a span. Constants are left out. */
export function sourcesOf(span: Span): Span[] {
  if (span.node.op === 'const' || span.width === 0) return [];
  return isWiring(span.node) ? piecesOf(span).flatMap(sourcesOf) : [span];
}

/** How many of a node's lowest `width` bits are not constant. */
export function variableBits(node: Node, width = node.width): number {
  return sourcesOf({ node, low: 0, width }).reduce((sum, span) => sum + span.width, 0);
}
