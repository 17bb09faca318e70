import { bitsFor, clog2 } from '@ip/common';
import type { Node } from '../graph/graph.js';
import { expressionFault } from './draft.js';
import * as nodes from './nodes.js';
import {
  bool,
  Signal,
  typeOf,
  uint,
  unsignedNode,
  type Bool,
  type IntType,
  type Type,
  type UInt,
  type Value,
} from './signal.js';

function sharedType<S extends Signal>(operation: string, options: readonly Value<S>[]): Type<S> {
  const signal = options.find((option): option is S => option instanceof Signal);
  if (signal !== undefined) return typeOf(signal);
  throw new TypeError(`${operation} of constants has no type; make one a signal with type.of`);
}

function nodesOf(operation: string, type: Type, options: readonly unknown[]): Node[] {
  const complain = (problem: string): void =>
    expressionFault(`${operation} of ${type.toString()} ${problem}`);
  return options.map((option) => type.nodeOf(option, complain));
}

export function mux<S extends Signal>(condition: Bool, ifTrue: S, ifFalse: NoInfer<Value<S>>): S;
export function mux<S extends Signal>(condition: Bool, ifTrue: NoInfer<Value<S>>, ifFalse: S): S;
export function mux<S extends Signal>(condition: Bool, ...options: Value<S>[]): S {
  const type = sharedType<S>('mux', options);
  const args = [bool.of(condition).node, ...nodesOf('mux', type, options)];
  return type.signalOf(nodes.operateOnList({ op: 'mux' }, type.width, args));
}

/** The option at `index`. An index past the end picks the last. */
export function select<S extends Signal>(index: UInt, options: readonly S[]): S {
  const type = sharedType<S>('select', options);
  if (clog2(options.length) > index.width) {
    expressionFault(`${index.type.toString()} cannot select among ${options.length} options`);
    return type.zero;
  }
  const args = [unsignedNode(index), ...nodesOf('select', type, options)];
  return type.signalOf(nodes.operateOnList({ op: 'select' }, type.width, args));
}

/** The bits side by side, most significant part first, as in Verilog. */
export function concat(...parts: readonly Signal[]): UInt {
  return pack(parts.toReversed());
}

/** The bits side by side, with the first part in the lowest bits. */
export function pack(parts: readonly Signal[]): UInt {
  const node = nodes.concat(parts.map((part) => part.node).reverse());
  return uint(node.width).signalOf(node);
}

/** Combines neighbours level by level, so that the logic is only log2 deep. */
export function reduceTree<T>(items: readonly T[], combine: (a: T, b: T) => T): T {
  if (items.length === 0) throw new RangeError('reduceTree needs at least one item');
  if (items.length === 1) return items[0]!;
  const half = Math.ceil(items.length / 2);
  return combine(reduceTree(items.slice(0, half), combine), reduceTree(items.slice(half), combine));
}

export function allOf(conditions: readonly Bool[]): Bool {
  return reduceTree([bool.of(true), ...conditions], (a, b) => a.and(b));
}

export function anyOf(conditions: readonly Bool[]): Bool {
  return reduceTree([bool.of(false), ...conditions], (a, b) => a.or(b));
}

/** The narrowest unsigned type that holds `max`. */
export function uintUpTo(max: number | bigint): IntType<false> {
  return uint(bitsFor(BigInt(max), false));
}
