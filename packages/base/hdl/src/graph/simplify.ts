import { evaluate, type Operation, type Sized } from './operations.js';

interface Foldable<N> extends Sized {
  readonly op: string;
  readonly args: readonly N[];
  readonly value?: bigint;
}

const isZero = (node: Foldable<unknown>): boolean => node.value === 0n;
const isOnes = (node: Foldable<unknown>): boolean => node.value === (1n << BigInt(node.width)) - 1n;

/**
 * A constant or an existing node that an operation is equal to, if there is one. Generators lean
 * on this: they describe the general circuit, and a special case loses what it does not need.
 */
export function simplify<N extends Foldable<N>>(
  operation: Operation,
  width: number,
  args: readonly N[],
): N | bigint | undefined {
  if (width === 0) return 0n;
  if (args.every((arg) => arg.op === 'const')) {
    const values = args.map((arg) => arg.value!);
    return evaluate({ ...operation, width, args }, values);
  }

  const [a, b, c] = args as readonly [N, N, N];
  switch (operation.op) {
    case 'not':
      return a.op === 'not' ? a.args[0] : undefined;
    case 'and':
      if (isZero(a) || isOnes(b) || a === b) return a;
      return isZero(b) || isOnes(a) ? b : undefined;
    case 'or':
      if (isOnes(a) || isZero(b) || a === b) return a;
      return isOnes(b) || isZero(a) ? b : undefined;
    case 'xor':
    case 'add':
      if (isZero(b)) return a;
      return isZero(a) ? b : undefined;
    case 'sub':
    case 'shl':
    case 'shr':
      return isZero(b) ? a : undefined;
    case 'mul':
      return isZero(a) || isZero(b) ? 0n : undefined;
    case 'eq':
      if (a === b) return 1n;
      return a.width === 1 && isOnes(b) ? a : undefined;
    case 'lt':
      return a === b || (!operation.signed && (isZero(b) || isOnes(a))) ? 0n : undefined;
    case 'mux':
      if (isOnes(a) || isSame(b, c)) return b;
      if (isZero(a)) return c;
      return width === 1 && isOnes(b) && isZero(c) ? a : undefined;
    case 'select':
      if (a.value !== undefined) return args[Math.min(Number(a.value) + 1, args.length - 1)];
      return args.slice(2).every((option) => isSame(option, b)) ? b : undefined;
    case 'reduceAnd':
    case 'reduceOr':
    case 'reduceXor':
    case 'slice':
    case 'signExtend':
    case 'concat':
      return args.length === 1 && a.width === width ? a : undefined;
    case 'const':
      return undefined;
  }
}

function isSame<N extends Foldable<N>>(a: N, b: N): boolean {
  return a === b || (a.op === 'const' && a.value === b.value);
}
