import { Random } from '@ip/common';
import { describe, expect, it } from 'vitest';
import * as wasm from './index.js';

const { f64, f64x2, i16x8, i32, i32x4, i64, i64x2, i8x16, v128 } = wasm;
const memory = wasm.createMemory(256);
const [A, B, RESULT] = [0, 16, 200];
const zero = i32.const(0);
const bytes = new Uint8Array(memory.buffer);
const random = new Random(1);

function compiled(statement: wasm.Statement) {
  const module = new wasm.ModuleBuilder();
  module.func({ export: 'run' }, () => statement);
  return wasm.instantiate<{ run(): void }>(module.compile(), memory).run;
}

/** Unsigned lane `index` of the vector at `address`. */
function lane(address: number, bits: number, index = 0) {
  const start = address + (index * bits) / 8;
  return bytes.subarray(start, start + bits / 8).reduceRight((n, b) => (n << 8n) | BigInt(b), 0n);
}

/** Runs on random operands, equal ones among them, and compares each lane of the result. */
function check(name: string, code: wasm.Statement, shape: number[], want: (k: number) => bigint) {
  const [bits, lanes] = shape;
  const run = compiled(code);
  for (let trial = 0; trial < 12; trial++) {
    for (let at = A; at < B + 16; at++) bytes[at] = random.int(1, 255);
    if (trial % 4 === 0) bytes.copyWithin(B, A, B);
    run();
    const indices = [...Array(lanes).keys()];
    const expected = indices.map((k) => BigInt.asUintN(bits, want(k)));
    expect(
      indices.map((k) => lane(RESULT, bits, k)),
      name,
    ).toEqual(expected);
  }
}

const reader =
  (name: string, bits: number) =>
  (address: number, index = 0) =>
    name.endsWith('U')
      ? lane(address, bits, index)
      : BigInt.asIntN(bits, lane(address, bits, index));

function clamp(name: string, bits: number, value: bigint) {
  const min = name.endsWith('U') ? 0n : -(1n << BigInt(bits - 1));
  const max = min + (1n << BigInt(bits)) - 1n;
  return value < min ? min : value > max ? max : value;
}

/** The meaning of the instructions that work lane by lane, from their names. */
function meaning(name: string, bits: number, a: bigint, b: bigint) {
  const [size, unsigned] = [BigInt(bits), BigInt.asUintN(bits, a)];
  const digits = unsigned.toString(2).padStart(bits, '0');
  const count = b & (size - 1n);
  const results: Record<string, bigint | boolean> = {
    ...{ eq: a === b, ne: a !== b, lt: a < b, gt: a > b, le: a <= b, ge: a >= b },
    ...{ add: a + b, sub: a - b, mul: a * b, div: a / b, rem: a % b, avgr: (a + b + 1n) / 2n },
    ...{ and: a & b, or: a | b, xor: a ^ b, not: ~a, andnot: a & ~b },
    ...{ shl: a << count, shr: a >> count, abs: a < 0n ? -a : a, neg: -a },
    ...{ min: a < b ? a : b, max: a > b ? a : b },
    rotl: (unsigned << count) | (unsigned >> (size - count)),
    rotr: (unsigned >> count) | (unsigned << (size - count)),
    clz: BigInt(digits.indexOf('1')),
    ctz: BigInt(bits - 1 - digits.lastIndexOf('1')),
    popcnt: BigInt(digits.replaceAll('0', '').length),
    addSat: clamp(name, bits, a + b),
    subSat: clamp(name, bits, a - b),
    q15mulrSat: clamp(name, bits, (a * b + 0x4000n) >> 15n),
    extend8: BigInt.asIntN(8, a),
    extend16: BigInt.asIntN(16, a),
    extend32: BigInt.asIntN(32, a),
  };
  return results[name.replace(/[SU]$/, '')];
}

describe.each([
  ['i32', i32, 32],
  ['i64', i64, 64],
])('%s', (_, type, bits) => {
  const [a, b] = [type.load(zero, A), type.load(zero, B)];

  it('computes, loads and stores', () => {
    for (const [name, make] of Object.entries(type)) {
      const read = reader(name, bits);
      const kind = typeof meaning(name, bits, 1n, 1n);
      const size = Number(/\d+/.exec(name)?.[0] ?? bits);
      if (kind !== 'undefined') {
        const code = (kind === 'boolean' ? i32 : type).store(zero, make(a, b), RESULT);
        const shape = [kind === 'boolean' ? 32 : bits, 1];
        check(name, code, shape, () => BigInt(meaning(name, bits, read(A), read(B))));
      } else if (name.startsWith('load')) {
        check(name, type.store(zero, make(zero, B), RESULT), [bits, 1], () =>
          reader(name, size)(B),
        );
      } else if (name.startsWith('store')) {
        const code = [i64.store(zero, i64.const(0), RESULT), make(zero, a, RESULT)];
        check(name, code, [64, 1], () => lane(A, size));
      }
    }
  });

  it('encodes constants on both sides of every power of two', () => {
    for (let power = 0n; power <= bits; power++) {
      for (const value of [1n << power, (1n << power) - 1n, -(1n << power), ~(1n << power)]) {
        compiled(type.store(zero, type.const(bits === 32 ? Number(value) : value), RESULT))();
        expect(lane(RESULT, bits)).toBe(BigInt.asUintN(bits, value));
      }
    }
  });
});

describe('vectors', () => {
  const [a, b] = [v128.load(zero, A), v128.load(zero, B)];
  const keep = (vector: wasm.V128) => v128.store(zero, vector, RESULT);

  it.each([
    [8, i8x16],
    [16, i16x8],
    [32, i32x4],
    [64, i64x2],
  ])('runs every instruction on %i-bit lanes', (bits, type) => {
    const lanes = 128 / bits;
    const scalar = bits === 64 ? i64 : i32;
    const order = [...Array(lanes).keys()].map((k) => (5 * k + 3) % (2 * lanes));
    for (const [name, make] of Object.entries(type)) {
      const [read, half, wide] = [bits, bits / 2, bits * 2].map((size) => reader(name, size));
      const from = name.includes('High') ? lanes : 0;
      const gives = (vector: wasm.V128, want: (k: number) => bigint) =>
        check(name, keep(vector), [bits, lanes], want);
      const givesOne = (value: wasm.I32, want: () => bigint) =>
        check(name, i32.store(zero, value, RESULT), [32, 1], want);
      const byLane = (second: (k: number) => bigint) => (k: number) => {
        const result = meaning(name, bits, read(A, k), second(k));
        return typeof result === 'boolean' ? -BigInt(result) : result;
      };

      if (/^sh[lr]/.test(name))
        gives(
          make(a, i32.const(3)),
          byLane(() => 3n),
        );
      else if (name.startsWith('extend')) gives(make(a), (k) => half(A, from + k));
      else if (name.startsWith('extmul')) {
        gives(make(a, b), (k) => half(A, from + k) * half(B, from + k));
      } else if (name.startsWith('extadd')) {
        gives(make(a), (k) => half(A, 2 * k) + half(A, 2 * k + 1));
      } else if (name.startsWith('dot')) {
        const product = (k: number) => half(A, k) * half(B, k);
        gives(make(a, b), (k) => product(2 * k) + product(2 * k + 1));
      } else if (name.startsWith('narrow')) {
        gives(make(a, b), (k) => clamp(name, bits, BigInt.asIntN(2 * bits, wide(A, k))));
      } else if (name.startsWith('extract')) {
        givesOne(bits === 64 ? i32.wrapI64(make(a, 1)) : make(a, 1), () => read(A, 1));
      } else if (name === 'replaceLane') {
        gives(make(a, 1, scalar.const(7)), (k) => (k === 1 ? 7n : read(A, k)));
      } else if (name === 'bitmask') {
        const sign = (k: number) => BigInt(read(A, k) < 0n) << BigInt(k);
        givesOne(make(a), () => order.reduce((mask, _, k) => mask | sign(k), 0n));
      } else if (name === 'allTrue') {
        const holed = type.replaceLane(a, 1, scalar.const(0));
        givesOne(i32.sub(make(a), make(holed)), () => 1n);
      } else if (name === 'const') {
        gives(make(order.map(bits === 64 ? BigInt : Number)), (k) => BigInt(order[k]));
      } else if (name === 'splat') gives(make(scalar.load(zero, B)), () => read(B));
      else if (name === 'shuffle') gives(make(a, b, order), (k) => read(A, order[k]));
      else if (name === 'swizzle') {
        gives(make(a, i8x16.const(order)), (k) => (order[k] < 16 ? read(A, order[k]) : 0n));
      } else if (name.startsWith('truncSat')) {
        const expected = name.includes('2U') ? [0n, 9n, 0n, 0n] : [-2n, 9n, 0n, 0n];
        gives(make(f64x2.const([-2.5, 9.9])), (k) => expected[k]);
      } else
        gives(
          make(a, b),
          byLane((k) => read(B, k)),
        );
    }
  });

  it('loads and combines whole vectors', () => {
    for (const [name, make] of Object.entries(v128)) {
      const [, digits, form] = /^load(\d+)(x|Splat|Zero)/.exec(name) ?? [];
      const [size, read] = [Number(digits), reader(name, Number(digits))];
      if (form === 'x') check(name, keep(make(zero)), [2 * size, 64 / size], (k) => read(A, k));
      if (form === 'Splat') check(name, keep(make(zero)), [size, 128 / size], () => read(A));
      if (form === 'Zero') check(name, keep(make(zero)), [128, 1], () => lane(A, size));
      if (meaning(name, 128, 1n, 1n) === undefined) continue;
      check(name, keep(make(a, b)), [128, 1], () => meaning(name, 128, lane(A, 128), lane(B, 128)));
    }
    const mixed = v128.bitselect(a, b, i64x2.const([-1n, 0n]));
    check('bitselect', keep(mixed), [64, 2], (k) => lane([A, B][k], 64, k));
    const differ = i32.store(zero, v128.anyTrue(v128.xor(a, b)), RESULT);
    check('anyTrue', differ, [32, 1], () => BigInt(lane(A, 128) !== lane(B, 128)));
    expect(() => i32x4.const([1, 2])).toThrow('2 values for 4 lanes');
    expect(() => i32x4.shuffle(a, b, [0, 1, 2, 8])).toThrow('4 lane numbers below 8');
  });
});

describe('doubles', () => {
  function evaluate(value: wasm.F64) {
    compiled(f64.store(zero, value, RESULT))();
    return new Float64Array(memory.buffer, RESULT)[0];
  }

  it.each([
    [-2.5, 4],
    [2.75, -1],
    [9, 9],
  ])('computes with %d and %d, alone and in lanes', (a, b) => {
    const numbers = {
      ...{ add: a + b, sub: a - b, mul: a * b, div: a / b, neg: -a, nearest: Math.round(a) },
      ...{ abs: Math.abs(a), ceil: Math.ceil(a), floor: Math.floor(a), trunc: Math.trunc(a) },
      ...{ sqrt: Math.sqrt(a), min: Math.min(a, b), max: Math.max(a, b) },
    };
    const truths = { eq: a === b, ne: a !== b, lt: a < b, gt: a > b, le: a <= b, ge: a >= b };
    const scalars = [f64.const(a), f64.const(b)];
    const vectors = [f64x2.splat(scalars[0]), f64x2.replaceLane(f64x2.const(0), 1, scalars[1])];
    for (const [name, expected] of Object.entries(numbers)) {
      expect(evaluate(f64[name](...scalars)), name).toBe(expected);
      expect(evaluate(f64x2.extractLane(f64x2[name](...vectors), 1)), name).toBe(expected);
    }
    for (const [name, expected] of Object.entries(truths)) {
      const mask = i32x4.extractLane(f64x2[name](...vectors), 2);
      expect(evaluate(f64.convertI32S(f64[name](...scalars))), name).toBe(Number(expected));
      expect(evaluate(f64.convertI32S(mask)), name).toBe(expected ? -1 : 0);
    }
  });

  it('converts and runs the remaining instructions', () => {
    const [minusTwo, lanes] = [i32.const(-2), i32x4.const(-2)];
    const cases = [
      [f64.convertI32U(minusTwo), 2 ** 32 - 2],
      [f64.convertI64S(i64.extendI32S(minusTwo)), -2],
      [f64.convertI64S(i64.extendI32U(minusTwo)), 2 ** 32 - 2],
      [f64.convertI64U(i64.const(-1)), 2 ** 64],
      [f64.convertI32S(i32.truncF64S(f64.const(-2.9))), -2],
      [f64.convertI32U(i32.truncF64U(f64.const(3e9))), 3e9],
      [f64.convertI64S(i64.truncF64S(f64.const(-3e9))), -3e9],
      [f64.convertI64U(i64.truncF64U(f64.const(1e19))), 1e19],
      [f64.reinterpretI64(i64.add(i64.reinterpretF64(f64.const(1)), i64.const(2 ** 52))), 2],
      [f64.convertI32S(i64.eqz(i64.const(0))), 1],
      [f64x2.extractLane(f64x2.pmin(f64x2.const(1), f64x2.const(2)), 0), 1],
      [f64x2.extractLane(f64x2.pmax(f64x2.const(1), f64x2.const(2)), 0), 2],
      [f64.copysign(f64.const(3), f64.const(-1)), -3],
      [wasm.after(f64.store(zero, f64.const(1.5), B), f64.load(zero, B)), 1.5],
      [f64x2.extractLane(f64x2.convertLowI32x4S(lanes), 1), -2],
      [f64x2.extractLane(f64x2.convertLowI32x4U(lanes), 1), 2 ** 32 - 2],
    ];
    expect(cases.map(([code]) => evaluate(code))).toEqual(cases.map(([, expected]) => expected));
  });
});
