// Signal, Bool and Int each return the others, so they and their types share a file.
import { bitsFor, maxOf, minOf, range, wrapTo, type IntFormat } from '@ip/common';
import type { Node } from '../graph/graph.js';
import { expressionFault } from './draft.js';
import * as nodes from './nodes.js';

/** A signal, or a plain value that stands for a constant of its type. */
export type Value<S extends Signal> = S | S['literal'];

/** Told what is wrong with a value, as in `is given sint(19); use truncate or saturate`. */
export type Complain = (problem: string) => void;

/** The kind and width of a signal. Two types are the same if they print the same. */
export abstract class Type<S extends Signal = Signal> {
  abstract readonly width: number;
  abstract toString(): string;
  /** For the library's own use: the signal of this type over a node of the graph. */
  abstract signalOf(node: Node): S;
  protected abstract literalNode(literal: unknown, complain: Complain): Node | undefined;

  /** For the library's own use: the bits of a value, which must have exactly this type. */
  nodeOf(value: unknown, complain: Complain): Node {
    if (!(value instanceof Signal)) {
      const node = this.literalNode(value, complain);
      if (node !== undefined) return node;
      complain(`is given ${Array.isArray(value) ? `a list of ${value.length}` : String(value)}`);
    } else if (value.type.toString() === this.toString()) {
      return nodes.local(value.node);
    } else {
      complain(`is given ${value.type.toString()}; ${cure(this, value.type)}`);
    }
    return nodes.constant(0n, this.width);
  }

  /** A signal of this type from a constant or, for a struct or vector, from its parts. */
  of(value: Value<S>): S {
    const complain: Complain = (problem) => expressionFault(`${this.toString()} ${problem}`);
    return this.signalOf(this.nodeOf(value, complain));
  }

  /** The constant with every bit 0. */
  get zero(): S {
    return this.signalOf(nodes.constant(0n, this.width));
  }
}

function cure(wanted: Type, given: Type): string {
  if (!(wanted instanceof IntType && given instanceof IntType)) return 'convert it with as';
  if (wanted.signed !== given.signed) return 'use toSigned, asSigned or asUnsigned';
  return given.width > wanted.width ? 'use truncate or saturate' : 'use extend';
}

/** A value in a circuit. */
export abstract class Signal {
  /** Only a type: the plain values that may stand for such a signal. */
  declare readonly literal: unknown;
  abstract readonly type: Type;

  constructor(readonly node: Node) {}

  /** The same bits, as an unsigned number. */
  get bits(): UInt {
    return uint(this.type.width).signalOf(this.node);
  }

  /** Its value, if elaboration can tell that it never changes. */
  get constant(): bigint | undefined {
    if (this.node.op !== 'const') return undefined;
    return this.type instanceof IntType ? this.type.wrap(this.node.value) : this.node.value;
  }

  /** The same bits, as another type of the same width. */
  as<S extends Signal>(type: Type<S>): S {
    if (type.width === this.type.width) return type.signalOf(this.node);
    expressionFault(`${this.type.toString()} and ${type.toString()} differ in width`);
    return type.zero;
  }

  eq(other: Signal | this['literal']): Bool {
    return new Bool(nodes.operate({ op: 'eq' }, 1, this.node, this.operand('eq', other)));
  }

  ne(other: Signal | this['literal']): Bool {
    return this.eq(other).not();
  }

  /** The bits of the other operand of an operation that needs equal types. */
  protected operand(operation: string, other: unknown): Node {
    return this.type.nodeOf(other, (problem) =>
      expressionFault(`${operation} on ${this.type.toString()} ${problem}`),
    );
  }

  [Symbol.toPrimitive](): never {
    throw new TypeError('a signal has no value during elaboration; use its methods, such as add');
  }
}

class BoolType extends Type<Bool> {
  readonly width = 1;

  toString(): string {
    return 'bool';
  }

  signalOf(node: Node): Bool {
    return new Bool(node);
  }

  protected literalNode(literal: unknown): Node | undefined {
    return typeof literal === 'boolean' ? nodes.constant(BigInt(literal), 1) : undefined;
  }
}

export const bool: Type<Bool> = new BoolType();

export class Bool extends Signal {
  declare readonly literal: boolean;
  readonly type: Type<Bool> = bool;

  not(): Bool {
    return new Bool(nodes.not(this.node));
  }

  and(other: Value<Bool>): Bool {
    return this.combine('and', other);
  }

  or(other: Value<Bool>): Bool {
    return this.combine('or', other);
  }

  xor(other: Value<Bool>): Bool {
    return this.combine('xor', other);
  }

  private combine(op: 'and' | 'or' | 'xor', other: Value<Bool>): Bool {
    return new Bool(nodes.operate({ op }, 1, this.node, this.operand(op, other)));
  }
}

const isInteger = (value: unknown): value is bigint | number =>
  typeof value === 'bigint' || Number.isSafeInteger(value);

export class IntType<G extends boolean = boolean> extends Type<Int<G>> implements IntFormat {
  constructor(
    readonly width: number,
    readonly signed: G,
  ) {
    super();
    if (!Number.isInteger(width) || width < 0) {
      throw new RangeError(`a width is a whole number, 0 or more, not ${width}`);
    }
  }

  get min(): bigint {
    return minOf(this);
  }

  get max(): bigint {
    return maxOf(this);
  }

  /** For models: what is left of `value` in this many bits. */
  wrap(value: bigint): bigint {
    return wrapTo(this, value);
  }

  toString(): string {
    return `${this.signed ? 'sint' : 'uint'}(${this.width})`;
  }

  signalOf(node: Node): Int<G> {
    return new Int(node, this);
  }

  protected literalNode(literal: unknown, complain: Complain): Node | undefined {
    if (!isInteger(literal)) return undefined;
    if (literal < this.min || literal > this.max) {
      complain(`is given ${literal}, which is outside ${this.min} to ${this.max}`);
    }
    return nodes.constant(BigInt(literal), this.width, this.signed);
  }
}

export type UInt = Int<false>;
export type SInt = Int<true>;

export function uint(width: number): IntType<false> {
  return new IntType(width, false);
}

export function sint(width: number): IntType<true> {
  return new IntType(width, true);
}

/** A width, given as such or by a type that has it. */
export type Width = number | { readonly width: number };

const widthOf = (width: Width): number => (typeof width === 'number' ? width : width.width);

/** An integer, signed if `G` is true. Results grow to stay exact, unless the name says not. */
export class Int<G extends boolean = boolean> extends Signal {
  declare readonly literal: bigint | number;

  constructor(
    node: Node,
    readonly type: IntType<G>,
  ) {
    super(node);
  }

  get width(): number {
    return this.type.width;
  }

  get signed(): G {
    return this.type.signed;
  }

  /** One bit wider than the wider operand. */
  add(other: Value<Int<G>>): Int<G> {
    return this.like(this.exactly('add', other));
  }

  /** One bit wider than the wider operand, and signed even if they are not. */
  sub(other: Value<Int<G>>): SInt {
    return this.like(this.exactly('sub', other)).asSigned();
  }

  /** As wide as both operands together. */
  mul(other: Value<Int<G>>): Int<G> {
    const factor = this.anyWidth('mul', other).node;
    const operation = { op: 'mul', signed: this.signed } as const;
    return this.like(nodes.operate(operation, this.width + factor.width, this.node, factor));
  }

  neg(): SInt {
    return this.type.zero.sub(this);
  }

  abs(): UInt {
    if (!this.signed) return this.bits;
    return this.choose(this.lt(0), this.type.zero.subWrap(this), this).bits;
  }

  addWrap(other: Value<Int<G>>): Int<G> {
    return this.inPlace('add', 'addWrap', other);
  }

  subWrap(other: Value<Int<G>>): Int<G> {
    return this.inPlace('sub', 'subWrap', other);
  }

  and(other: Value<Int<G>>): Int<G> {
    return this.inPlace('and', 'and', other);
  }

  or(other: Value<Int<G>>): Int<G> {
    return this.inPlace('or', 'or', other);
  }

  xor(other: Value<Int<G>>): Int<G> {
    return this.inPlace('xor', 'xor', other);
  }

  not(): Int<G> {
    return this.like(nodes.not(this.node));
  }

  /** Comparisons are by value, so the widths may differ. */
  override eq(other: Value<Int<G>>): Bool {
    return new Bool(nodes.operate({ op: 'eq' }, 1, ...this.aligned('eq', other, 0)));
  }

  lt(other: Value<Int<G>>): Bool {
    const [a, b] = this.aligned('lt', other, 0);
    // A test against zero is the sign bit, which synthesis does not always see.
    if (this.signed && this.width > 0 && b.op === 'const' && b.value === 0n) return this.msb;
    return new Bool(nodes.operate({ op: 'lt', signed: this.signed }, 1, a, b));
  }

  gt(other: Value<Int<G>>): Bool {
    return this.anyWidth('gt', other).lt(this);
  }

  le(other: Value<Int<G>>): Bool {
    return this.gt(other).not();
  }

  ge(other: Value<Int<G>>): Bool {
    return this.lt(other).not();
  }

  /** Times 2^count, and that many bits wider. */
  shl(count: number): Int<G> {
    return this.like(nodes.concat([this.node, uint(count).zero.node]));
  }

  /** Divided by 2^count, rounded down, and that many bits narrower. A sign bit stays. */
  shr(count: number): Int<G> {
    const width = Math.max(this.width - count, Math.min(this.width, this.signed ? 1 : 0));
    return this.like(this.slice(this.width - 1, this.width - width).node);
  }

  /** A barrel shift that keeps the width. */
  shiftLeft(amount: UInt): Int<G> {
    return this.like(nodes.operate({ op: 'shl' }, this.width, this.node, unsignedNode(amount)));
  }

  /** A barrel shift that keeps the width and the sign. */
  shiftRight(amount: UInt): Int<G> {
    const operation = { op: 'shr', signed: this.signed } as const;
    return this.like(nodes.operate(operation, this.width, this.node, unsignedNode(amount)));
  }

  /** The same value in at least as many bits. */
  extend(width: Width): Int<G> {
    if (widthOf(width) < this.width) this.refuseWidth('extend', width, 'truncate or saturate');
    return this.resize(width);
  }

  /** Drops high bits. */
  truncate(width: Width): Int<G> {
    if (widthOf(width) > this.width) this.refuseWidth('truncate', width, 'extend');
    return this.resize(width);
  }

  /** Extends or truncates, for where parameters decide which. */
  resize(width: Width): Int<G> {
    return this.like(nodes.resize(this.node, widthOf(width), this.signed));
  }

  /** The nearest value that fits the width. */
  saturate(width: Width): Int<G> {
    const target = new IntType(widthOf(width), this.signed);
    if (target.width >= this.width || target.width === 0) return this.resize(target);

    const high = this.slice(this.width - 1, target.width - (this.signed ? 1 : 0));
    const fits = this.signed ? high.any().not().or(high.all()) : high.any().not();
    const limit = this.choose(this.lt(0), target.of(target.min), target.of(target.max));
    return this.choose(fits, this.resize(target), limit);
  }

  /** The same value as a signed number, which costs an unsigned one a bit. */
  toSigned(): SInt {
    return this.resize(this.width + (this.signed ? 0 : 1)).asSigned();
  }

  /** The same bits, read as two's complement. */
  asSigned(): SInt {
    return this.as(sint(this.width));
  }

  asUnsigned(): UInt {
    return this.bits;
  }

  /** Bits `high` down to `low`; none if `high` is `low - 1`. */
  slice(high: number, low: number): UInt {
    const width = high - low + 1;
    if (low >= 0 && width >= 0 && high < this.width) {
      return uint(width).signalOf(nodes.slice(this.node, low, width));
    }
    expressionFault(`${this.type.toString()} has no bits ${high} to ${low}`);
    return uint(Math.max(width, 0)).zero;
  }

  bit(index: number): Bool {
    return this.slice(index, index).as(bool);
  }

  get msb(): Bool {
    return this.bit(this.width - 1);
  }

  /** Least significant first. */
  toBools(): Bool[] {
    return range(this.width).map((index) => this.bit(index));
  }

  /** Some bit is 1. */
  any(): Bool {
    return new Bool(nodes.operate({ op: 'reduceOr' }, 1, this.node));
  }

  /** Every bit is 1. */
  all(): Bool {
    return new Bool(nodes.operate({ op: 'reduceAnd' }, 1, this.node));
  }

  /** An odd number of bits are 1. */
  parity(): Bool {
    return new Bool(nodes.operate({ op: 'reduceXor' }, 1, this.node));
  }

  private like(node: Node): Int<G> {
    return new Int(node, new IntType(node.width, this.signed));
  }

  private choose(condition: Bool, a: Int<G>, b: Int<G>): Int<G> {
    return this.like(nodes.operate({ op: 'mux' }, a.width, condition.node, a.node, b.node));
  }

  private inPlace(op: 'add' | 'sub' | 'and' | 'or' | 'xor', name: string, other: unknown): Int<G> {
    return this.like(nodes.operate({ op }, this.width, this.node, this.operand(name, other)));
  }

  private exactly(op: 'add' | 'sub', other: unknown): Node {
    const [a, b] = this.aligned(op, other, 1);
    return nodes.operate({ op }, a.width, a, b);
  }

  /** The other operand of an operation that needs only equal signedness. */
  private anyWidth(operation: string, other: unknown): Int<G> {
    let width = this.width;
    if (other instanceof Int) width = other.width;
    if (isInteger(other)) width = bitsFor(BigInt(other), this.signed);
    const type = new IntType(width, this.signed);
    const complain: Complain = (problem) =>
      expressionFault(`${operation} on ${this.type.toString()} ${problem}`);
    return type.signalOf(type.nodeOf(other, complain));
  }

  private aligned(operation: string, other: unknown, growth: number): [Node, Node] {
    const operand = this.anyWidth(operation, other);
    const width = Math.max(this.width, operand.width) + growth;
    return [this.resize(width).node, operand.resize(width).node];
  }

  private refuseWidth(operation: string, width: Width, instead: string): void {
    const type = this.type.toString();
    expressionFault(`cannot ${operation} ${type} to ${widthOf(width)} bits; use ${instead}`);
  }
}

/** The bits of a shift amount or an index. */
export function unsignedNode(amount: Int): Node {
  if (amount.signed) expressionFault('a shift amount or an index must be unsigned; use asUnsigned');
  return amount.node;
}

/** The type of any signal, for generic code. */
export function typeOf<S extends Signal>(signal: S): Type<S> {
  return signal.type as Type<S>;
}
