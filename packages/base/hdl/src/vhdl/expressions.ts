import { isTrivial, localArgs, skipPin, Temporaries } from '../emit/temporaries.js';
import type { Node, RegisterNode, WireNode } from '../graph/graph.js';
import { legalName } from '../graph/names.js';
import type { Names } from './names.js';
import { operation, type Operands } from './operators.js';
import { subtype, type TypeMark } from './syntax.js';
import {
  assignment,
  constant,
  converted,
  integerOf,
  typeFor,
  type Choice,
  type Value,
} from './values.js';

/** Longer expressions and chains of `else` get a signal, so that they stay readable. */
const inlineLimit = 72;
const armLimit = 16;

export function portType(width: number): TypeMark {
  return width === 1 ? 'std_logic' : 'std_logic_vector';
}

/** Turns the nodes of one module into expressions, and declares the signals that they need. */
export class Expressions implements Operands {
  readonly constants: string[] = [];
  readonly signals: string[] = [];
  private assignments: string[] = [];
  private readonly inlined = new Map<Node, Value | Choice>();
  private readonly named = new Map<Node, Value>();
  private readonly labels = new Map<string, string>();
  private readonly temporaries = new Temporaries();

  constructor(
    readonly names: Names,
    private readonly useCounts: ReadonlyMap<Node, number>,
  ) {}

  /** The expression for `root`, as it feeds `consumer`. */
  of(root: Node, consumer: string): Value {
    return this.value(this.prepare(root, consumer));
  }

  /** Like `of`, but always a signal. */
  signal(root: Node, consumer: string): Value {
    return this.nameOf(this.prepare(root, consumer));
  }

  /** What drives a port of an instance: a literal or a signal, which every tool takes. */
  actual(root: Node, wanted: string): string {
    const node = this.prepare(root, wanted);
    const type = portType(node.width);
    const source = this.named.get(node) ?? this.inlined.get(node)!;
    if (!('arms' in source)) {
      const fits = source.constant !== undefined || (this.named.has(node) && source.type === type);
      if (fits) return source.code;
    }
    const isPin = root.op === 'wire' && root.role === 'inputPin';
    const code = isPin ? this.names.of(root.name) : this.names.unique(wanted);
    return this.declare({ code, type }, node.width, source).code;
  }

  /** The name and type of a wire or register. */
  declared(node: WireNode | RegisterNode): Value {
    const isPort = node.op === 'wire' && node.role !== 'wire';
    const type = isPort ? portType(node.width) : typeFor(node.width, node.signed);
    return { code: this.names.of(node.name), type };
  }

  /** The assignments that have been needed since the last call. */
  takeAssignments(): string[] {
    const { assignments } = this;
    this.assignments = [];
    return assignments;
  }

  value(given: Node): Value {
    const node = skipPin(given);
    const found = this.named.get(node) ?? this.inlined.get(node)!;
    if ('arms' in found) return this.nameOf(node);
    const isLong = found.code.length > inlineLimit && found.constant === undefined;
    return isLong ? this.nameOf(node) : found;
  }

  valueOrChoice(given: Node): Value | Choice {
    const found = this.named.get(skipPin(given)) ?? this.inlined.get(skipPin(given))!;
    const joins = 'arms' in found && found.selector === undefined && found.arms.length < armLimit;
    return joins ? found : this.value(given);
  }

  bits(given: Node, low: number, width: number): Value {
    const node = skipPin(given);
    if (node.op === 'slice') return this.bits(node.args[0]!, node.low + low, width);
    if (node.op === 'const')
      return constant(BigInt.asUintN(width, node.value >> BigInt(low)), width);
    const whole = this.nameOf(node);
    if (width === node.width) return whole;
    if (width === 1) return { code: `${whole.code}(${low})`, type: 'std_logic' };
    return { code: `${whole.code}(${low + width - 1} downto ${low})`, type: whole.type };
  }

  private prepare(given: Node, consumer: string): Node {
    const root = skipPin(given);
    for (const node of this.temporaries.visit(root, consumer)) this.translate(node);
    return root;
  }

  private translate(node: Node): void {
    if (node.op === 'wire' || node.op === 'reg') {
      const target = this.declared(node);
      const [driver] = localArgs(node);
      const source = driver && (this.named.get(driver) ?? this.inlined.get(driver)!);
      if (source !== undefined && node.op === 'wire' && node.role === 'output') {
        this.assign(target, source);
      } else if (source !== undefined) {
        this.declare(target, node.width, source);
      }
      this.named.set(node, target);
      return;
    }

    this.inlined.set(node, this.compose(node));
    if (this.useCounts.get(node)! > 1 && !isTrivial(node, this.named)) this.nameOf(node);
  }

  private compose(node: Exclude<Node, { op: 'wire' | 'reg' }>): Value | Choice {
    if (node.op === 'const') return this.literalOrLabel(node);
    if (node.op !== 'read') return operation(node, this);
    const address = node.args[0]!;
    const index = address.width === 0 ? '0' : integerOf(this.value(address));
    const { name, isExternal } = node.memory;
    const word = isExternal ? `.get(${index}, ${this.names.writesOf(name)})` : `(${index})`;
    return {
      code: this.names.of(name) + word,
      type: typeFor(node.width, false),
    };
  }

  private literalOrLabel({ value, width, signed, label }: Node & { op: 'const' }): Value {
    const bits = constant(value, width, signed);
    if (label === undefined) return bits;

    const { type } = bits;
    const definition = `${subtype(width, type)} := ${converted(bits, type).code}`;
    const key = `${label} ${definition}`;
    if (!this.labels.has(key)) {
      const name = this.names.unique(legalName(label).toUpperCase());
      this.labels.set(key, name);
      this.constants.push(`constant ${name} : ${definition};`);
    }
    return { code: this.labels.get(key)!, type };
  }

  private nameOf(node: Node): Value {
    if (!this.named.has(node)) {
      const source = this.inlined.get(node)!;
      const { type } = 'arms' in source ? source.otherwise : source;
      const code = this.names.unique(this.temporaries.nameOf(node));
      this.named.set(node, this.declare({ code, type }, node.width, source));
    }
    return this.named.get(node)!;
  }

  private declare(target: Value, width: number, source: Value | Choice): Value {
    this.signals.push(`signal ${target.code} : ${subtype(width, target.type)};`);
    this.assign(target, source);
    return target;
  }

  private assign(target: Value, source: Value | Choice): void {
    for (const line of assignment(target, source)) this.assignments.push(line);
  }
}
