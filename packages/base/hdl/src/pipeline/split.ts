// A register cannot go inside an operation, so slow ones are rewritten as several quick ones.
import { ceilDiv, clog2, range } from '@ip/common';
import type { Node } from '../graph/graph.js';
import { dependenciesFirst } from '../graph/walk.js';
import { concat, pack, reduceTree } from '../language/combinators.js';
import { withDraft } from '../language/draft.js';
import { bool, IntType, uint, type Int, type UInt } from '../language/signal.js';
import { multiplierWidth } from './cost.js';
import type { Logic } from './trace.js';
import { variableBits } from './wiring.js';

function operandsOf(node: Node): [Int, Int] {
  const signed = 'signed' in node && node.signed;
  const [a, b] = node.args.map((arg) => new IntType(arg.width, signed).signalOf(arg));
  return [a!, b!];
}

interface Part {
  readonly value: Int;
  readonly shift: number;
}

/** Nearly equal parts, lowest first. Only the highest has a sign. */
function partsOf(value: Int, mostBits: number): Part[] {
  const count = ceilDiv(value.width, mostBits);
  const edge = (index: number): number => Math.floor((value.width * index) / count);
  return range(count).map((index) => ({
    value:
      index === count - 1 ? value.shr(edge(index)) : value.slice(edge(index + 1) - 1, edge(index)),
    shift: edge(index),
  }));
}

function pairsOf(a: Int, b: Int, mostBits: number): [Int, Int][] {
  const others = partsOf(b, mostBits);
  return partsOf(a, mostBits).map(({ value }, index) => [value, others[index]!.value]);
}

function splitSum(node: Node, carryBits: number): Node {
  const [a, b] = operandsOf(node);
  let carry = bool.of(node.op === 'sub');
  const parts = pairsOf(a, node.op === 'sub' ? b.not() : b, carryBits).map(([x, y]) => {
    // A spare low bit brings the carry in through the same chain.
    const sum: UInt =
      carry.constant === 0n
        ? x.bits.add(y.bits)
        : concat(x, bool.of(true)).add(concat(y, carry)).shr(1);
    carry = sum.msb;
    return sum.truncate(x);
  });
  return pack(parts).node;
}

function splitComparison(node: Node, carryBits: number): Node {
  const [lowest, ...higher] = pairsOf(...operandsOf(node), carryBits);
  let isLess = lowest![0].lt(lowest![1]);
  for (const [a, b] of higher) {
    const widened = a.shl(1);
    isLess = widened.lt(concat(b, isLess).as(widened.type));
  }
  return isLess.node;
}

/** Two bits of the amount at a time, which is one four-way multiplexer. */
function splitShift(node: Node): Node {
  const amount = uint(node.args[1]!.width).signalOf(node.args[1]!);
  const lastLow = Math.min(amount.width - 1, clog2(node.width));
  let [value] = operandsOf(node);
  for (let low = lastLow - (lastLow % 2); low >= 0; low -= 2) {
    const high = low + 2 > lastLow ? amount.width - 1 : low + 1;
    const step = amount.slice(high, low).shl(low);
    value = node.op === 'shl' ? value.shiftLeft(step) : value.shiftRight(step);
  }
  return value.node;
}

function splitProduct(node: Node): Node {
  const [a, b] = operandsOf(node);
  const tilesOf = (factor: Int): Part[] => {
    if (factor.width <= multiplierWidth) return [{ value: factor, shift: 0 }];
    if (!factor.signed) return partsOf(factor, multiplierWidth);
    const parts = partsOf(factor, multiplierWidth - 1);
    return parts.map(({ value, shift }) => ({ value: value.toSigned(), shift }));
  };
  const products = tilesOf(a).flatMap((x) =>
    tilesOf(b).map((y) => ({ value: x.value.mul(y.value), shift: x.shift + y.shift })),
  );

  const add = (low: Part, high: Part): Part => {
    const gap = high.shift - low.shift;
    const padded = low.value.resize(Math.max(low.value.width, gap + 1));
    const sum = padded.shr(gap).add(high.value);
    const kept = sum.resize(Math.min(sum.width, node.width - high.shift));
    const bits = concat(kept, padded.slice(gap - 1, 0));
    return { value: bits.as(new IntType(bits.width, a.signed)), shift: low.shift };
  };
  const inOrder = products.toSorted((x, y) => x.shift - y.shift);
  return reduceTree(inOrder, add).value.resize(node.width).node;
}

function rewrite(logic: Logic, change: (node: Node) => Node): Logic {
  const changed = new Map<Node, Node>();
  const roots = logic.outputs.map(({ node }) => node);
  for (const node of dependenciesFirst(roots, ({ args }) => args)) {
    const args = node.args.map((arg) => changed.get(arg)!);
    const isSame = args.every((arg, index) => arg === node.args[index]);
    changed.set(node, change(isSame ? node : { ...node, args }));
  }
  const outputs = logic.outputs.map((output) => ({ ...output, node: changed.get(output.node)! }));
  return { ...logic, outputs };
}

/** The same function, with products that each fit a DSP block and no carry past `carryBits`. */
export function split(logic: Logic, carryBits: number): Logic {
  const isLong = (node: Node): boolean => node.args.some((arg) => variableBits(arg) > carryBits);
  return withDraft(logic.draft, () => {
    const tiled = rewrite(logic, (node) => {
      const isWide = node.op === 'mul' && node.args.some(({ width }) => width > multiplierWidth);
      return isWide ? splitProduct(node) : node;
    });
    return rewrite(tiled, (node) => {
      if (node.op === 'add' || node.op === 'sub')
        return isLong(node) ? splitSum(node, carryBits) : node;
      if (node.op === 'lt') return isLong(node) ? splitComparison(node, carryBits) : node;
      const isShift = node.op === 'shl' || node.op === 'shr';
      return isShift && variableBits(node.args[1]!) > 2 ? splitShift(node) : node;
    });
  });
}
