import type { Node } from '../graph/graph.js';
import { legalName, type Namespace } from '../graph/names.js';
import { isTrivial, localArgs, skipPin, Temporaries } from '../emit/temporaries.js';
import { needsOwnWire, operatorText, type Operands, type Text } from './operators.js';
import { bitRange, literal } from './syntax.js';

/** Longer expressions get a wire, so that lines stay readable. */
const inlineLimit = 64;

/** Turns the nodes of one module into expressions, and declares the wires that they need. */
export class Expressions implements Operands {
  readonly localparams: string[] = [];
  private declarations: string[] = [];
  private readonly texts = new Map<Node, Text>();
  private readonly wireNames = new Map<Node, string>();
  private readonly labels = new Map<string, string>();
  private readonly usedBits = new Map<string, boolean[]>();
  private readonly temporaries = new Temporaries();

  constructor(
    private readonly names: Namespace,
    private readonly useCounts: ReadonlyMap<Node, number>,
  ) {}

  /** The expression for `root`, as it feeds `consumer`. */
  code(root: Node, consumer: string): string {
    return this.text(this.prepare(root, consumer)).code;
  }

  /** Like `code`, but always a plain name. */
  name(root: Node, consumer: string): string {
    const node = this.prepare(root, consumer);
    if (!this.wireNames.has(node)) this.declare(node, this.texts.get(node)!);
    return this.text(node).code;
  }

  /** The wires that have been needed since the last call. */
  takeDeclarations(): string[] {
    const { declarations } = this;
    this.declarations = [];
    return declarations;
  }

  /** Starts to track which bits of a declaration are read. */
  watch(name: string, width: number): void {
    this.usedBits.set(name, new Array<boolean>(width).fill(false));
  }

  /** The bits that nothing reads, as operands. */
  unusedBits(): string[] {
    return [...this.usedBits].flatMap(([name, used]) => {
      const runs = used.map((isUsed) => (isUsed ? ' ' : 'x')).join('');
      return Array.from(runs.matchAll(/x+/g), (run) =>
        partSelect(name, used.length, run.index, run[0].length),
      );
    });
  }

  text(given: Node): Text {
    const node = skipPin(given);
    if (this.wireNames.has(node)) return { code: this.bits(node, 0, node.width) };
    return this.texts.get(node)!;
  }

  bits(given: Node, low: number, width: number): string {
    const node = skipPin(given);
    if (node.op === 'slice') return this.bits(node.args[0]!, node.low + low, width);
    if (node.op === 'const')
      return literal(BigInt.asUintN(width, node.value >> BigInt(low)), width);
    const name = this.wireNames.get(node) ?? this.declare(node, this.texts.get(node)!);
    this.usedBits.get(name)?.fill(true, low, low + width);
    return partSelect(name, node.width, low, width);
  }

  array(node: Node, options: readonly string[]): string {
    const name = this.names.unique(this.temporaries.nameOf(node, 'options'));
    this.declarations.push(`wire ${bitRange(node.width)}${name} [0:${options.length - 1}];`);
    options.forEach((code, index) => this.declarations.push(`assign ${name}[${index}] = ${code};`));
    return name;
  }

  private prepare(given: Node, consumer: string): Node {
    const root = skipPin(given);
    for (const node of this.temporaries.visit(root, consumer)) this.translate(node);
    return root;
  }

  private translate(node: Node): void {
    if (node.op === 'wire' || node.op === 'reg') {
      const [driver] = localArgs(node);
      if (driver !== undefined) this.drive(node, this.text(driver));
      this.wireNames.set(node, node.name);
      return;
    }

    const text = this.compose(node);
    this.texts.set(node, text);
    if (node.op === 'const') return;
    const isShared = this.useCounts.get(node)! > 1 && !isTrivial(node, this.wireNames);
    if (isShared) this.declare(node, text);
  }

  private compose(node: Exclude<Node, { op: 'wire' | 'reg' }>): Text {
    if (node.op === 'const') return this.constant(node);

    for (const arg of localArgs(node)) {
      if (this.wireNames.has(arg)) continue;
      const text = this.texts.get(arg)!;
      // A product or an index would widen an expression before it could wrap.
      const isWidened = ['mul', 'read'].includes(node.op) && text.operator !== undefined;
      const isLong = arg.op !== 'const' && text.code.length > inlineLimit;
      if (needsOwnWire(arg) || isLong || isWidened) this.declare(arg, text);
    }
    if (node.op !== 'read') return operatorText(node, this);
    return { code: `${node.memory.name}[${this.text(node.args[0]!).code}]` };
  }

  private constant({ value, width, signed, label }: Node & { op: 'const' }): Text {
    const code = literal(value, width, signed);
    if (label === undefined) return { code, operator: code.startsWith('-') ? '-' : undefined };

    const key = `${label} ${code}`;
    if (!this.labels.has(key)) {
      const name = this.names.unique(legalName(label).toUpperCase());
      this.labels.set(key, name);
      this.localparams.push(`localparam ${bitRange(width)}${name} = ${code};`);
    }
    return { code: this.labels.get(key)! };
  }

  private drive(node: Node & { name: string }, { code }: Text): void {
    if (node.op === 'wire' && node.role === 'output') {
      this.declarations.push(`assign ${node.name} = ${code};`);
    } else {
      this.declareWire(node.name, node.width, code);
    }
  }

  private declare(node: Node, { code }: Text): string {
    const name = this.names.unique(this.temporaries.nameOf(node));
    this.wireNames.set(node, name);
    this.declareWire(name, node.width, code);
    return name;
  }

  private declareWire(name: string, width: number, code: string): void {
    this.watch(name, width);
    this.declarations.push(`wire ${bitRange(width)}${name} = ${code};`);
  }
}

function partSelect(name: string, fullWidth: number, low: number, width: number): string {
  if (width === fullWidth) return name;
  return width === 1 ? `${name}[${low}]` : `${name}[${low + width - 1}:${low}]`;
}
