import { binary, family, load, store, unary, withImmediate, writeBytes } from './code.js';
import type { F64, I32, I64 } from './code.js';
import type { Writer } from './writer.js';

const comparisons = ['eq', 'ne', 'ltS', 'ltU', 'gtS', 'gtU', 'leS', 'leU', 'geS', 'geU'] as const;
const bitCounts = ['clz', 'ctz', 'popcnt'] as const;
const arithmetic = ['add', 'sub', 'mul', 'divS', 'divU', 'remS', 'remU'] as const;
const bitwise = ['and', 'or', 'xor', 'shl', 'shrS', 'shrU', 'rotl', 'rotr'] as const;
const narrowLoads = ['load8S', 'load8U', 'load16S', 'load16U'] as const;

const writeSigned = (writer: Writer, value: number): void => writer.signed(value);
const writeSignedBig = (writer: Writer, value: bigint): void => writer.signedBig(value);

export const i32 = {
  /** The value is taken modulo 2^32. */
  const: (value: number): I32 => withImmediate(0x41, writeSigned, value | 0),
  load: load<'i32'>(0x28),
  ...family(load<'i32'>, 0x2c, narrowLoads),
  store: store<'i32'>(0x36),
  ...family(store<'i32'>, 0x3a, ['store8', 'store16']),
  eqz: unary<'i32'>(0x45),
  ...family(binary<'i32'>, 0x46, comparisons),
  ...family(unary<'i32'>, 0x67, bitCounts),
  ...family(binary<'i32'>, 0x6a, [...arithmetic, ...bitwise]),
  wrapI64: unary<'i64', 'i32'>(0xa7),
  ...family(unary<'f64', 'i32'>, 0xaa, ['truncF64S', 'truncF64U']),
  ...family(unary<'i32'>, 0xc0, ['extend8S', 'extend16S']),
};

export const i64 = {
  /** The value is taken modulo 2^64. */
  const: (value: bigint | number): I64 =>
    withImmediate(0x42, writeSignedBig, BigInt.asIntN(64, BigInt(value))),
  load: load<'i64'>(0x29),
  ...family(load<'i64'>, 0x30, [...narrowLoads, 'load32S', 'load32U']),
  store: store<'i64'>(0x37),
  ...family(store<'i64'>, 0x3c, ['store8', 'store16', 'store32']),
  eqz: unary<'i64', 'i32'>(0x50),
  ...family(binary<'i64', 'i32'>, 0x51, comparisons),
  ...family(unary<'i64'>, 0x79, bitCounts),
  ...family(binary<'i64'>, 0x7c, [...arithmetic, ...bitwise]),
  ...family(unary<'i32', 'i64'>, 0xac, ['extendI32S', 'extendI32U']),
  ...family(unary<'f64', 'i64'>, 0xb0, ['truncF64S', 'truncF64U']),
  reinterpretF64: unary<'f64', 'i64'>(0xbd),
  ...family(unary<'i64'>, 0xc2, ['extend8S', 'extend16S', 'extend32S']),
};

export const f64 = {
  const: (value: number): F64 =>
    withImmediate(0x44, writeBytes, new Uint8Array(Float64Array.of(value).buffer)),
  load: load<'f64'>(0x2b),
  store: store<'f64'>(0x39),
  ...family(binary<'f64', 'i32'>, 0x61, ['eq', 'ne', 'lt', 'gt', 'le', 'ge']),
  ...family(unary<'f64'>, 0x99, ['abs', 'neg', 'ceil', 'floor', 'trunc', 'nearest', 'sqrt']),
  ...family(binary<'f64'>, 0xa0, ['add', 'sub', 'mul', 'div', 'min', 'max', 'copysign']),
  ...family(unary<'i32', 'f64'>, 0xb7, ['convertI32S', 'convertI32U']),
  ...family(unary<'i64', 'f64'>, 0xb9, ['convertI64S', 'convertI64U']),
  reinterpretI64: unary<'i64', 'f64'>(0xbf),
};
