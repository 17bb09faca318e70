import type { Writer } from './writer.js';

export type ValueType = 'i32' | 'i64' | 'f64' | 'v128';
export type CodeType = ValueType | 'void';

export const typeCodes = { i32: 0x7f, i64: 0x7e, f64: 0x7c, v128: 0x7b, void: 0x40 } as const;

/** An instruction with the code for its operands. Using it twice evaluates it twice. */
export class Code<T extends CodeType = CodeType> {
  /** For the type checker only. */
  declare readonly yields: T;

  constructor(
    readonly opcode: number,
    readonly first?: Operands,
    readonly second?: Operands,
    readonly writeImmediate?: (writer: Writer, immediate: never) => void,
    readonly immediate?: unknown,
  ) {}
}

type Operands = Code | readonly Operands[];

export type I32 = Code<'i32'>;
export type I64 = Code<'i64'>;
export type F64 = Code<'f64'>;
export type V128 = Code<'v128'>;

/** Code that leaves no value. Lists may nest, and `[]` does nothing. */
export type Statement = Code<'void'> | readonly Statement[];

/** Added to an opcode of the SIMD page. */
export const simdPage = 0x100;
const simdPrefix = 0xfd;

export function withImmediate<T extends CodeType, Immediate>(
  opcode: number,
  write: (writer: Writer, immediate: Immediate) => void,
  immediate: Immediate,
  first?: Operands,
  second?: Operands,
): Code<T> {
  return new Code(opcode, first, second, write, immediate);
}

export const writeUnsigned = (writer: Writer, value: number): void => writer.unsigned(value);
export const writeBytes = (writer: Writer, bytes: ArrayLike<number>): void => writer.bytes(bytes);

function writeOffset(writer: Writer, offset: number): void {
  if (offset !== offset >>> 0) throw new RangeError(`${offset} is not a memory offset`);
  // Alignment is only a hint, and engines make no use of it.
  writer.byte(0);
  writer.unsigned(offset);
}

export type Unary<In extends ValueType, Out extends ValueType = In> = (a: Code<In>) => Code<Out>;
export type Binary<In extends ValueType, Out extends ValueType = In> = (
  a: Code<In>,
  b: Code<In>,
) => Code<Out>;
export type Load<T extends ValueType> = (address: I32, offset?: number) => Code<T>;
export type Store<T extends ValueType> = (
  address: I32,
  value: Code<T>,
  offset?: number,
) => Code<'void'>;

export function unary<In extends ValueType, Out extends ValueType = In>(
  opcode: number,
): Unary<In, Out> {
  return (a) => new Code(opcode, a);
}

export function binary<In extends ValueType, Out extends ValueType = In>(
  opcode: number,
): Binary<In, Out> {
  return (a, b) => new Code(opcode, a, b);
}

export function load<T extends ValueType>(opcode: number): Load<T> {
  return (address, offset = 0) => withImmediate(opcode, writeOffset, offset, address);
}

export function store<T extends ValueType>(opcode: number): Store<T> {
  return (address, value, offset = 0) => withImmediate(opcode, writeOffset, offset, address, value);
}

/** Instructions of one shape whose opcodes count up from `firstOpcode`. */
export function family<const Name extends string, Instruction>(
  shape: (opcode: number) => Instruction,
  firstOpcode: number,
  names: readonly Name[],
): Record<Name, Instruction> {
  const entries = names.map((name, index) => [name, shape(firstOpcode + index)]);
  return Object.fromEntries(entries) as Record<Name, Instruction>;
}

function writeInstruction(writer: Writer, code: Code): void {
  if (code.opcode >= simdPage) {
    writer.byte(simdPrefix);
    writer.unsigned(code.opcode - simdPage);
  } else {
    writer.byte(code.opcode);
  }
  code.writeImmediate?.(writer, code.immediate as never);
}

/** Keeps a stack of its own, since generated expressions can nest deeper than calls can. */
export function writeCode(writer: Writer, root: Operands): void {
  const operandsDone = null;
  const pending: (Operands | typeof operandsDone)[] = [root];
  while (pending.length > 0) {
    const next = pending.pop() as Operands | typeof operandsDone;
    if (next === operandsDone) {
      writeInstruction(writer, pending.pop() as Code);
    } else if (!(next instanceof Code)) {
      for (let index = next.length - 1; index >= 0; index--) pending.push(next[index]!);
    } else if (next.first === undefined) {
      writeInstruction(writer, next);
    } else {
      pending.push(next, operandsDone);
      if (next.second !== undefined) pending.push(next.second);
      pending.push(next.first);
    }
  }
}
