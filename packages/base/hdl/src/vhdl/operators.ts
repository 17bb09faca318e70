import { clog2 } from '@ip/common';
import type { Node, OperationNode } from '../graph/graph.js';
import { literal, type TypeMark } from './syntax.js';
import {
  bracketed,
  commonType,
  converted,
  integerOf,
  typed,
  type Choice,
  type Value,
} from './values.js';

/** How an operator gets at its operands. */
export interface Operands {
  value(node: Node): Value;
  /** Like `value`, but a short choice that has no signal yet stays a choice. */
  valueOrChoice(node: Node): Value | Choice;
  /** Some bits of a node, which is given a signal if it has no name. */
  bits(node: Node, low: number, width: number): Value;
}

const associative = new Set(['and', 'or', 'xor', '+']);
const opposites: Readonly<Record<string, string>> = { '?=': '?/=', '?<': '?>=' };
/** These take an integer in place of a vector. */
const numeric = /^[-+?]/;
/** The widest vector that is sure to fit a VHDL integer. */
const integerBits = 30;

function binary(operator: string, operands: readonly Value[], type: TypeMark): Value {
  const areLiterals = operands.every(({ constant }) => constant !== undefined);
  const sides = operands.map((given, index) => {
    const { constant } = given;
    if (constant !== undefined && !areLiterals && type !== 'std_logic' && numeric.test(operator)) {
      const { value, width } = constant;
      const number = type === 'signed' ? BigInt.asIntN(width, value) : value;
      if (number >= 0n && number < 2 ** integerBits) return String(number);
    }
    const side = areLiterals ? typed(given, type) : converted(given, type);
    const joins = index === 0 && side.operator === operator && associative.has(operator);
    return joins || side.operator === 'not' ? side.code : bracketed(side);
  });
  return { code: sides.join(` ${operator} `), type, operator };
}

/** An operator whose operands have one width, and mean the same with either sign. */
function signless(operator: string, operands: readonly Value[]): Value {
  const isBit = operands[0]!.type === 'std_logic';
  return binary(operator, operands, isBit ? 'std_logic' : commonType(operands));
}

export function not(operand: Value): Value {
  return { code: `not ${bracketed(typed(operand))}`, type: operand.type, operator: 'not' };
}

function reduction(operator: string, operand: Value): Value {
  if (operand.type === 'std_logic') return operand;
  const code = `${operator} ${bracketed(typed(operand))}`;
  return { code, type: 'std_logic', operator: 'reduction' };
}

/** The matching operators give a `std_logic`, which is unknown if an operand is. */
function comparison(node: Node, operator: string, x: Operands): Value {
  const sides = node.args.map((arg) => x.value(arg));
  const result =
    node.op === 'lt'
      ? binary(operator, sides, node.signed ? 'signed' : 'unsigned')
      : signless(operator, sides);
  return { ...result, type: 'std_logic' };
}

function concatenation(parts: readonly Value[]): Value {
  const codes = parts.map((part) =>
    bracketed(part.type === 'std_logic' ? part : converted(part, 'unsigned')),
  );
  // Unqualified, it could also be an array of words.
  return { code: `unsigned'(${codes.join(' & ')})`, type: 'unsigned' };
}

function resized(value: Value, type: TypeMark, width: number): Value {
  return { code: `resize(${typed(value, type).code}, ${width})`, type };
}

function shiftCount(amount: Node, width: number, x: Operands): string {
  if (amount.width <= integerBits) return integerOf(x.value(amount));
  const low = clog2(width);
  const isPastTheEnd = reduction('or', x.bits(amount, low, amount.width - low));
  return integerOf(concatenation([isPastTheEnd, x.bits(amount, 0, low)]));
}

function shift(node: Node, x: Operands): Value {
  const [first, amount] = node.args as [Node, Node];
  const signed = node.op === 'shr' && node.signed;
  const value = x.value(first);
  if (node.width === 1) {
    return signed ? value : signless('and', [value, not(reduction('or', x.value(amount)))]);
  }
  const { code, type } = typed(value, signed ? 'signed' : 'unsigned');
  const name = node.op === 'shl' ? 'shift_left' : 'shift_right';
  return { code: `${name}(${code}, ${shiftCount(amount, node.width, x)})`, type };
}

function multiplexer(node: Node, x: Operands): Choice {
  const [condition, ifTrue, ifFalse] = node.args as [Node, Node, Node];
  const arm = { when: typed(x.value(condition)).code, value: x.value(ifTrue) };
  const rest = x.valueOrChoice(ifFalse);
  if (!('arms' in rest)) return { arms: [arm], otherwise: rest };
  return { arms: [arm, ...rest.arms], otherwise: rest.otherwise };
}

function selection(node: Node, x: Operands): Choice {
  const [index, ...options] = node.args as [Node, ...Node[]];
  const values = options.slice(0, 2 ** index.width).map((option) => x.value(option));
  return {
    selector: typed(x.bits(index, 0, index.width)).code,
    arms: values
      .slice(0, -1)
      .map((value, at) => ({ value, when: literal(BigInt(at), index.width) })),
    otherwise: values.at(-1)!,
  };
}

export function operation(
  node: Exclude<OperationNode, { op: 'const' }>,
  x: Operands,
): Value | Choice {
  const first = node.args[0]!;
  const args = (): Value[] => node.args.map((arg) => x.value(arg));

  switch (node.op) {
    case 'not': {
      const opposite = opposites[x.value(first).operator ?? ''];
      const isComparison = opposite !== undefined && (first.op === 'eq' || first.op === 'lt');
      return isComparison ? comparison(first, opposite, x) : not(x.value(first));
    }
    case 'and':
    case 'or':
    case 'xor':
      return signless(node.op, args());
    case 'add':
      return signless(node.width === 1 ? 'xor' : '+', args());
    case 'sub':
      return signless(node.width === 1 ? 'xor' : '-', args());
    case 'mul':
      return binary('*', args(), node.signed ? 'signed' : 'unsigned');
    case 'eq':
      return comparison(node, '?=', x);
    case 'lt':
      return comparison(node, '?<', x);
    case 'shl':
    case 'shr':
      return shift(node, x);
    case 'reduceAnd':
      return reduction('and', x.value(first));
    case 'reduceOr':
      return reduction('or', x.value(first));
    case 'reduceXor':
      return reduction('xor', x.value(first));
    case 'mux':
      return multiplexer(node, x);
    case 'select':
      return selection(node, x);
    case 'concat': {
      const parts = args();
      const isExtension = parts.length === 2 && parts[0]!.constant?.value === 0n;
      return isExtension ? resized(parts[1]!, 'unsigned', node.width) : concatenation(parts);
    }
    case 'slice':
      return x.bits(first, node.low, node.width);
    case 'signExtend':
      return resized(x.value(first), 'signed', node.width);
  }
}
