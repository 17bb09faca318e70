import type { Node } from '../graph/graph.js';
import type { Operation } from '../graph/operations.js';
import { simplify } from '../graph/simplify.js';
import { pathOf } from '../graph/walk.js';
import { currentDraft, expressionFault } from './draft.js';

/** `signed` only says how to print it. */
export function constant(value: bigint, width: number, signed = false): Node {
  const pattern = BigInt.asUintN(width, value);
  return { op: 'const', value: pattern, signed, width, args: [], owner: undefined };
}

/** A constant that Verilog shows by name, such as the state of a machine. */
export function labelledConstant(value: bigint, width: number, label: string): Node {
  return { op: 'const', value, signed: false, label, width, args: [], owner: undefined };
}

/** The node, if the current module may read it. */
export function local(node: Node): Node {
  if (node.owner === undefined || node.owner === currentDraft()) return node;
  const what = 'name' in node ? pathOf(node) : `a value of ${node.owner.path}`;
  expressionFault(`${what} belongs to another module; pass it through a port`);
  return constant(0n, node.width);
}

export function operate(operation: Operation, width: number, ...operands: readonly Node[]): Node {
  return operateOnList(operation, width, operands);
}

export function operateOnList(
  operation: Operation,
  width: number,
  operands: readonly Node[],
): Node {
  const args = operands.map(local);
  const simpler = simplify<Node>(operation, width, args);
  if (typeof simpler === 'bigint') return constant(simpler, width);
  return simpler ?? { width, args, owner: currentDraft(), ...operation };
}

export function not(node: Node): Node {
  return operate({ op: 'not' }, node.width, node);
}

/** The conjunction of conditions, of which an undefined one always holds. */
export function allOf(...conditions: (Node | undefined)[]): Node {
  return conditions
    .filter((condition) => condition !== undefined)
    .reduce((a, b) => operate({ op: 'and' }, 1, a, b), constant(1n, 1));
}

export function slice(node: Node, low: number, width: number): Node {
  if (node.op === 'slice') return slice(node.args[0]!, node.low + low, width);
  if (node.op === 'signExtend' && low + width <= node.args[0]!.width) {
    return slice(node.args[0]!, low, width);
  }
  if (node.op === 'concat') {
    // Reading a field back out of a struct should give the field.
    let partLow = node.width;
    for (const part of node.args) {
      partLow -= part.width;
      const isInside = low >= partLow && low + width <= partLow + part.width;
      if (isInside) return slice(part, low - partLow, width);
    }
  }
  return operate({ op: 'slice', low }, width, node);
}

/** Most significant part first. */
export function concat(parts: readonly Node[]): Node {
  const present = parts.filter((part) => part.width > 0);
  const width = present.reduce((sum, part) => sum + part.width, 0);
  return operateOnList({ op: 'concat' }, width, present);
}

/** Extends, or drops high bits. */
export function resize(node: Node, width: number, signed: boolean): Node {
  if (width <= node.width) return slice(node, 0, width);
  if (!signed) return concat([constant(0n, width - node.width), node]);
  if (node.op === 'const') return constant(BigInt.asIntN(node.width, node.value), width, true);
  return operate({ op: 'signExtend' }, width, node.op === 'signExtend' ? node.args[0]! : node);
}
