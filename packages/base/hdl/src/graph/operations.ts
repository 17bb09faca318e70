/**
 * What a combinational node computes from its arguments, which are plain bit vectors.
 *
 * - `not`, `and`, `or`, `xor`, `add`, `sub`: arguments and result have one width; sums wrap.
 * - `mul`: the result is as wide as both arguments together.
 * - `eq`, `lt`: two arguments of one width give a bit, as do the `reduce` operations of one.
 * - `shl`, `shr`: value and unsigned amount; an amount past the width shifts everything out.
 * - `mux`: condition, value if 1, value if 0.
 * - `select`: index, then the options; an index past the end picks the last option.
 * - `concat`: most significant part first.
 */
export type Operation =
  | {
      readonly op: 'const';
      readonly value: bigint;
      readonly signed: boolean;
      readonly label?: string;
    }
  | { readonly op: 'slice'; readonly low: number }
  | { readonly op: 'mul' | 'lt' | 'shr'; readonly signed: boolean }
  | { readonly op: 'not' | 'and' | 'or' | 'xor' | 'add' | 'sub' | 'eq' | 'shl' }
  | { readonly op: 'mux' | 'select' | 'concat' | 'signExtend' }
  | { readonly op: 'reduceAnd' | 'reduceOr' | 'reduceXor' };

export interface Sized {
  readonly width: number;
}

type Shape = Operation & Sized & { readonly args: readonly Sized[] };

function parity(value: bigint): boolean {
  return value.toString(2).replaceAll('0', '').length % 2 === 1;
}

function unwrapped(node: Shape, values: readonly bigint[]): bigint | boolean {
  const [a = 0n, b = 0n] = values;
  const widthOf = (index: number): number => node.args[index]!.width;
  const read = (index: number, signed: boolean): bigint =>
    signed ? BigInt.asIntN(widthOf(index), values[index]!) : values[index]!;

  switch (node.op) {
    case 'const':
      return node.value;
    case 'slice':
      return a >> BigInt(node.low);
    case 'not':
      return ~a;
    case 'and':
      return a & b;
    case 'or':
      return a | b;
    case 'xor':
      return a ^ b;
    case 'add':
      return a + b;
    case 'sub':
      return a - b;
    case 'mul':
      return read(0, node.signed) * read(1, node.signed);
    case 'eq':
      return a === b;
    case 'lt':
      return read(0, node.signed) < read(1, node.signed);
    case 'shl':
      return b >= node.width ? 0n : a << b;
    case 'shr':
      return read(0, node.signed) >> (b > node.width ? BigInt(node.width) : b);
    case 'mux':
      return values[a === 1n ? 1 : 2]!;
    case 'select':
      return values[Math.min(Number(a) + 1, values.length - 1)]!;
    case 'concat':
      return values.reduce((high, part, index) => (high << BigInt(widthOf(index))) | part, 0n);
    case 'signExtend':
      return read(0, true);
    case 'reduceAnd':
      return BigInt.asUintN(widthOf(0), ~a) === 0n;
    case 'reduceOr':
      return a !== 0n;
    case 'reduceXor':
      return parity(a);
  }
}

/** The one definition of every operation. Values in and out are unsigned bit patterns. */
export function evaluate(node: Shape, values: readonly bigint[]): bigint {
  return BigInt.asUintN(node.width, BigInt(unwrapped(node, values)));
}
