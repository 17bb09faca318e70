import { clog2, range } from '@ip/common';
import type { Node } from '../graph/graph.js';
import { select } from './combinators.js';
import * as nodes from './nodes.js';
import { Signal, Type, type Complain, type UInt, type Value } from './signal.js';

export type Fields = Record<string, Signal>;
export type FieldTypes<F extends Fields> = { readonly [K in keyof F]: Type<F[K]> };
export type FieldValues<F extends Fields> = { readonly [K in keyof F]: Value<F[K]> };

/** A signal whose fields are its properties. */
export type Struct<F extends Fields> = StructSignal<F> & Readonly<F>;

export class StructSignal<F extends Fields> extends Signal {
  declare readonly literal: FieldValues<F>;

  constructor(
    node: Node,
    readonly type: StructType<F>,
  ) {
    super(node);
    let low = 0;
    for (const [name, field] of type.entries) {
      Object.assign(this, { [name]: field.signalOf(nodes.slice(node, low, field.width)) });
      low += field.width;
    }
  }

  /** A copy with some fields replaced. */
  with(changes: Partial<FieldValues<F>>): Struct<F> {
    const fields = this as unknown as Fields;
    const kept = Object.fromEntries(this.type.entries.map(([name]) => [name, fields[name]]));
    return this.type.of({ ...kept, ...changes } as Value<Struct<F>>);
  }
}

export class StructType<F extends Fields> extends Type<Struct<F>> {
  readonly width: number;
  readonly entries: readonly (readonly [string, Type])[];

  constructor(readonly fields: FieldTypes<F>) {
    super();
    this.entries = Object.entries<Type>(fields);
    this.width = this.entries.reduce((sum, [, field]) => sum + field.width, 0);
    for (const [name] of this.entries) {
      if (name in StructSignal.prototype || ['node', 'type', 'literal'].includes(name)) {
        throw new TypeError(`a field cannot be called ${name}: every signal has that member`);
      }
    }
  }

  toString(): string {
    const fields = this.entries.map(([name, field]) => `${name}: ${field.toString()}`);
    return `struct(${fields.join(', ')})`;
  }

  signalOf(node: Node): Struct<F> {
    return new StructSignal(node, this) as Struct<F>;
  }

  protected literalNode(literal: unknown, complain: Complain): Node | undefined {
    if (typeof literal !== 'object' || literal === null) return undefined;
    for (const name of Object.keys(literal)) {
      if (!(name in this.fields)) complain(`has no field ${name}`);
    }
    const parts = this.entries.map(([name, field]) =>
      field.nodeOf(Reflect.get(literal, name), (problem) => complain(`its ${name} ${problem}`)),
    );
    return nodes.concat(parts.reverse());
  }
}

/** Named fields packed together, the first in the lowest bits. */
export function struct<F extends Fields>(fields: FieldTypes<F>): StructType<F> {
  return new StructType(fields);
}

export class Vec<S extends Signal> extends Signal {
  declare readonly literal: readonly Value<S>[];
  readonly items: readonly S[];

  constructor(
    node: Node,
    readonly type: VecType<S>,
  ) {
    super(node);
    const { item, length } = type;
    this.items = range(length).map((index) =>
      item.signalOf(nodes.slice(node, index * item.width, item.width)),
    );
  }

  /** The item at `index`; a signal past the end picks the last. */
  at(index: number | UInt): S {
    if (typeof index !== 'number') return select(index, this.items);
    const item = this.items[index];
    if (item === undefined) throw new RangeError(`${this.type.toString()} has no item ${index}`);
    return item;
  }
}

export class VecType<S extends Signal> extends Type<Vec<S>> {
  readonly width: number;

  constructor(
    readonly item: Type<S>,
    readonly length: number,
  ) {
    super();
    this.width = item.width * length;
  }

  toString(): string {
    return `vec(${this.item.toString()}, ${this.length})`;
  }

  signalOf(node: Node): Vec<S> {
    return new Vec(node, this);
  }

  protected literalNode(literal: unknown, complain: Complain): Node | undefined {
    if (!Array.isArray(literal) || literal.length !== this.length) return undefined;
    const parts = literal.map((value, index) =>
      this.item.nodeOf(value, (problem) => complain(`its item ${index} ${problem}`)),
    );
    return nodes.concat(parts.reverse());
  }
}

/** Items of one type packed together, item 0 in the lowest bits. */
export function vec<S extends Signal>(item: Type<S>, length: number): VecType<S> {
  return new VecType(item, length);
}

export class Enum<N extends string> extends Signal {
  declare readonly literal: N;

  constructor(
    node: Node,
    readonly type: EnumType<N>,
  ) {
    super(node);
  }
}

export class EnumType<N extends string> extends Type<Enum<N>> {
  readonly width: number;

  constructor(readonly names: readonly N[]) {
    super();
    this.width = clog2(names.length);
  }

  toString(): string {
    return `enumOf(${this.names.join(', ')})`;
  }

  signalOf(node: Node): Enum<N> {
    return new Enum(node, this);
  }

  protected literalNode(literal: unknown): Node | undefined {
    const code = this.names.indexOf(literal as N);
    if (code < 0) return undefined;
    return nodes.labelledConstant(BigInt(code), this.width, literal as N);
  }
}

/** One of several names, coded as 0, 1, 2... in the order given. */
export function enumOf<const N extends string>(...names: N[]): EnumType<N> {
  return new EnumType(names);
}
