import { binary, Code, family, load, simdPage, store, unary } from './code.js';
import { withImmediate, writeBytes, writeUnsigned } from './code.js';
import type { Binary, I32, Unary, V128, ValueType } from './code.js';

const map = (opcode: number): Unary<'v128'> => unary(simdPage + opcode);
const zip = (opcode: number): Binary<'v128'> => binary(simdPage + opcode);
const test = (opcode: number): Unary<'v128', 'i32'> => unary(simdPage + opcode);
const splat = <T extends ValueType>(opcode: number): Unary<T, 'v128'> => unary(simdPage + opcode);

function shift(opcode: number): (vector: V128, bits: I32) => V128 {
  return (vector, bits) => new Code(simdPage + opcode, vector, bits);
}

function extract<T extends ValueType>(opcode: number): (vector: V128, lane: number) => Code<T> {
  return (vector, lane) => withImmediate(simdPage + opcode, writeUnsigned, lane, vector);
}

function replace<T extends ValueType>(
  opcode: number,
): (vector: V128, lane: number, value: Code<T>) => V128 {
  return (vector, lane, value) =>
    withImmediate(simdPage + opcode, writeUnsigned, lane, vector, value);
}

/** One value for every lane, or a value for each. */
type Lanes<T> = T | readonly T[];

function constant<T extends number | bigint>(
  kind: { BYTES_PER_ELEMENT: number; from(values: T[]): { buffer: ArrayBuffer } },
  lanes: Lanes<T>,
): V128 {
  const count = 16 / kind.BYTES_PER_ELEMENT;
  const values = typeof lanes === 'object' ? [...lanes] : new Array<T>(count).fill(lanes);
  if (values.length !== count) throw new RangeError(`${values.length} values for ${count} lanes`);
  return withImmediate(simdPage + 12, writeBytes, new Uint8Array(kind.from(values).buffer));
}

/** Picks lanes by number: those of `a`, then those of `b`. */
function shuffle(laneBytes: number): (a: V128, b: V128, lanes: readonly number[]) => V128 {
  return (a, b, lanes) => {
    const count = 16 / laneBytes;
    if (lanes.length !== count || lanes.some((lane) => lane < 0 || lane >= 2 * count)) {
      throw new RangeError(`a shuffle takes ${count} lane numbers below ${2 * count}`);
    }
    const bytes = new Uint8Array(16).map(
      (_, byte) => lanes[Math.floor(byte / laneBytes)]! * laneBytes + (byte % laneBytes),
    );
    return withImmediate(simdPage + 13, writeBytes, bytes, a, b);
  };
}

const comparisons = ['eq', 'ne', 'ltS', 'ltU', 'gtS', 'gtU', 'leS', 'leU', 'geS', 'geU'] as const;
const signs = ['abs', 'neg'] as const;
const tests = ['allTrue', 'bitmask'] as const;
const shifts = ['shl', 'shrS', 'shrU'] as const;
const sums = ['add', 'addSatS', 'addSatU', 'sub', 'subSatS', 'subSatU'] as const;
const extremes = ['minS', 'minU', 'maxS', 'maxU'] as const;
const narrowings = ['narrowS', 'narrowU'] as const;
const extensions = ['extendLowS', 'extendHighS', 'extendLowU', 'extendHighU'] as const;
const wideProducts = ['extmulLowS', 'extmulHighS', 'extmulLowU', 'extmulHighU'] as const;
const pairSums = ['extaddPairwiseS', 'extaddPairwiseU'] as const;

export const v128 = {
  ...family(load<'v128'>, simdPage, ['load', 'load8x8S', 'load8x8U', 'load16x4S', 'load16x4U']),
  ...family(load<'v128'>, simdPage + 5, ['load32x2S', 'load32x2U', 'load8Splat', 'load16Splat']),
  ...family(load<'v128'>, simdPage + 9, ['load32Splat', 'load64Splat']),
  ...family(load<'v128'>, simdPage + 92, ['load32Zero', 'load64Zero']),
  store: store<'v128'>(simdPage + 11),
  not: map(77),
  ...family(zip, 78, ['and', 'andnot', 'or', 'xor']),
  /** Bits of `ones` where the mask is set, else of `zeros`. */
  bitselect: (ones: V128, zeros: V128, mask: V128): V128 =>
    new Code(simdPage + 82, [ones, zeros], mask),
  anyTrue: test(83),
};

export const i8x16 = {
  const: (lanes: Lanes<number>): V128 => constant(Int8Array, lanes),
  shuffle: shuffle(1),
  swizzle: zip(14),
  splat: splat<'i32'>(15),
  ...family(extract<'i32'>, 21, ['extractLaneS', 'extractLaneU']),
  replaceLane: replace<'i32'>(23),
  ...family(zip, 35, comparisons),
  ...family(map, 96, [...signs, 'popcnt']),
  ...family(test, 99, tests),
  ...family(zip, 101, narrowings),
  ...family(shift, 107, shifts),
  ...family(zip, 110, sums),
  ...family(zip, 118, extremes),
  avgrU: zip(123),
};

export const i16x8 = {
  const: (lanes: Lanes<number>): V128 => constant(Int16Array, lanes),
  shuffle: shuffle(2),
  splat: splat<'i32'>(16),
  ...family(extract<'i32'>, 24, ['extractLaneS', 'extractLaneU']),
  replaceLane: replace<'i32'>(26),
  ...family(zip, 45, comparisons),
  ...family(map, 124, pairSums),
  ...family(map, 128, signs),
  q15mulrSatS: zip(130),
  ...family(test, 131, tests),
  ...family(zip, 133, narrowings),
  ...family(map, 135, extensions),
  ...family(shift, 139, shifts),
  ...family(zip, 142, sums),
  ...family(zip, 149, ['mul', ...extremes]),
  ...family(zip, 155, ['avgrU', ...wideProducts]),
};

export const i32x4 = {
  const: (lanes: Lanes<number>): V128 => constant(Int32Array, lanes),
  shuffle: shuffle(4),
  splat: splat<'i32'>(17),
  extractLane: extract<'i32'>(27),
  replaceLane: replace<'i32'>(28),
  ...family(zip, 55, comparisons),
  ...family(map, 126, pairSums),
  ...family(map, 160, signs),
  ...family(test, 163, tests),
  ...family(map, 167, extensions),
  ...family(shift, 171, shifts),
  add: zip(174),
  sub: zip(177),
  ...family(zip, 181, ['mul', ...extremes, 'dotI16x8S']),
  ...family(zip, 188, wideProducts),
  ...family(map, 252, ['truncSatF64x2SZero', 'truncSatF64x2UZero']),
};

export const i64x2 = {
  const: (lanes: Lanes<bigint>): V128 => constant<bigint>(BigInt64Array, lanes),
  shuffle: shuffle(8),
  splat: splat<'i64'>(18),
  extractLane: extract<'i64'>(29),
  replaceLane: replace<'i64'>(30),
  ...family(map, 192, signs),
  ...family(test, 195, tests),
  ...family(map, 199, extensions),
  ...family(shift, 203, shifts),
  add: zip(206),
  sub: zip(209),
  ...family(zip, 213, ['mul', 'eq', 'ne', 'ltS', 'gtS', 'leS', 'geS', ...wideProducts]),
};

export const f64x2 = {
  const: (lanes: Lanes<number>): V128 => constant(Float64Array, lanes),
  splat: splat<'f64'>(20),
  extractLane: extract<'f64'>(33),
  replaceLane: replace<'f64'>(34),
  ...family(zip, 71, ['eq', 'ne', 'lt', 'gt', 'le', 'ge']),
  ...family(map, 116, ['ceil', 'floor']),
  trunc: map(122),
  nearest: map(148),
  ...family(map, 236, signs),
  sqrt: map(239),
  ...family(zip, 240, ['add', 'sub', 'mul', 'div', 'min', 'max', 'pmin', 'pmax']),
  ...family(map, 254, ['convertLowI32x4S', 'convertLowI32x4U']),
};
