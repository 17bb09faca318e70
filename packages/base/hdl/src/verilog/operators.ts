import { clog2 } from '@ip/common';
import type { Node, OperationNode } from '../graph/graph.js';

/** Verilog for a value, exactly as wide as its node. */
export interface Text {
  readonly code: string;
  /** Its outermost operator; undefined if it needs no brackets as an operand. */
  readonly operator?: string;
}

/** How an operator gets at its operands. */
export interface Operands {
  text(node: Node): Text;
  /** Some bits of a node, which is given a wire if it has no name. */
  bits(node: Node, low: number, width: number): string;
  /** Declares an array of wires that hold the options, and returns its name. */
  array(node: Node, options: readonly string[]): string;
}

const associative = new Set(['&&', '||', '&', '|', '^', '+']);
const opposites: Readonly<Record<string, string>> = { '==': '!=', '<': '>=' };

function bracketed({ code, operator }: Text): string {
  return operator === undefined ? code : `(${code})`;
}

function binary(operator: string, left: Text, right: Text): Text {
  const joins = left.operator === operator && associative.has(operator);
  const side = (text: Text): string => (text.operator === 'unary' ? text.code : bracketed(text));
  return { code: `${joins ? left.code : side(left)} ${operator} ${side(right)}`, operator };
}

function unary(operator: string, operand: Text): Text {
  // A reduction next to a binary operator reads as another operator, so it keeps its brackets.
  const isPlain = operator === '!' || operator === '~';
  return { code: operator + bracketed(operand), operator: isPlain ? 'unary' : 'reduction' };
}

function conditional(condition: Text, ifTrue: Text, ifFalse: Text): Text {
  const arm = (text: Text): string => (text.operator === '?' ? `(${text.code})` : text.code);
  return { code: `${arm(condition)} ? ${arm(ifTrue)} : ${ifFalse.code}`, operator: '?' };
}

function signedIf(signed: boolean, text: Text): Text {
  return signed ? { code: `$signed(${text.code})` } : text;
}

/** Whether Verilog would compute it wrongly, or at another width, inside a larger expression. */
export function needsOwnWire(node: Node): boolean {
  return node.op === 'mul' || (node.op === 'shr' && node.signed);
}

function selection(node: OperationNode, operands: Operands): Text {
  const [index, ...options] = node.args as [Node, ...Node[]];
  const texts = options.map((option) => operands.text(option));
  const last = texts.at(-1)!;
  const indexBits = clog2(options.length);
  const low = operands.bits(index, 0, indexBits);

  let picked: Text;
  if (options.length === 2) {
    picked = conditional({ code: low }, last, texts[0]!);
  } else {
    // Padding with the last option keeps an index past the end from giving X.
    const padded = Array.from({ length: 2 ** indexBits }, (_, at) => (texts[at] ?? last).code);
    picked = { code: `${operands.array(node, padded)}[${low}]` };
  }
  if (index.width === indexBits) return picked;
  const high = operands.bits(index, indexBits, index.width - indexBits);
  return conditional(unary('|', { code: high }), last, picked);
}

function negation(operand: Node, operands: Operands): Text {
  const text = operands.text(operand);
  const opposite = opposites[text.operator ?? ''];
  if (opposite === undefined) return unary(operand.width === 1 ? '!' : '~', text);
  return comparison(operand, opposite, operands);
}

function comparison(node: Node, operator: string, operands: Operands): Text {
  const signed = node.op === 'lt' && node.signed;
  const [left, right] = node.args.map((arg) => signedIf(signed, operands.text(arg)));
  return binary(operator, left!, right!);
}

/**
 * Operands and result have equal widths wherever Verilog lets the context decide a width, and
 * everything is declared unsigned, so an expression means the same wherever it stands.
 */
export function operatorText(
  node: Exclude<OperationNode, { op: 'const' }>,
  operands: Operands,
): Text {
  const first = node.args[0]!;
  const arg = (index: number): Text => operands.text(node.args[index]!);
  const isBit = node.width === 1;

  switch (node.op) {
    case 'not':
      return negation(first, operands);
    case 'and':
      return binary(isBit ? '&&' : '&', arg(0), arg(1));
    case 'or':
      return binary(isBit ? '||' : '|', arg(0), arg(1));
    case 'xor':
      return binary('^', arg(0), arg(1));
    case 'add':
      return binary('+', arg(0), arg(1));
    case 'sub':
      return binary('-', arg(0), arg(1));
    case 'mul':
      return binary('*', signedIf(node.signed, arg(0)), signedIf(node.signed, arg(1)));
    case 'eq':
      return comparison(node, '==', operands);
    case 'lt':
      return comparison(node, '<', operands);
    case 'shl':
      return binary('<<', arg(0), arg(1));
    case 'shr':
      return binary(node.signed ? '>>>' : '>>', signedIf(node.signed, arg(0)), arg(1));
    case 'reduceAnd':
      return unary('&', arg(0));
    case 'reduceOr':
      return unary('|', arg(0));
    case 'reduceXor':
      return unary('^', arg(0));
    case 'mux':
      return conditional(arg(0), arg(1), arg(2));
    case 'select':
      return selection(node, operands);
    case 'concat':
      return { code: `{${node.args.map((part) => operands.text(part).code).join(', ')}}` };
    case 'slice':
      return { code: operands.bits(first, node.low, node.width) };
    case 'signExtend': {
      const sign = operands.bits(first, first.width - 1, 1);
      const count = node.width - first.width;
      const whole = operands.bits(first, 0, first.width);
      return { code: `{${count === 1 ? sign : `{${count}{${sign}}}`}, ${whole}}` };
    }
  }
}
