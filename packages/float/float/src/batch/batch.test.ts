import { Random, range } from '@ip/common';
import { describe, expect, it } from 'vitest';
import { bf16, e4m3, f16, f32, f64, Flag, roundingModes, widthOf } from '../format.js';
import { floatAdd, floatDivide, floatMultiply, floatSqrt, floatSubtract } from '../model/index.js';
import { batchOperator } from './index.js';

const models = {
  add: floatAdd,
  subtract: floatSubtract,
  multiply: floatMultiply,
  divide: floatDivide,
  sqrt: floatSqrt,
};
const formatOf = (exponentWidth, mantissaWidth) => ({ exponentWidth, mantissaWidth });

function arrayOf(format, patterns) {
  const width = widthOf(format);
  if (width > 32) return BigUint64Array.from(patterns);
  const kind = width > 16 ? Uint32Array : width > 8 ? Uint16Array : Uint8Array;
  return kind.from(patterns, Number);
}

/** Exponents at the ends and the middle, and fractions of long runs, where rounding is hard. */
function hardOperand({ exponentWidth, mantissaWidth }, random) {
  const top = 2 ** exponentWidth - 1;
  const near = random.pick([0, top, top >>> 1, top >>> 1, top >>> 2, random.int(0, top)]);
  const offset = random.pick([0, random.int(-2, 2), random.int(-mantissaWidth, mantissaWidth)]);
  const exponent = Math.min(Math.max(near + offset, 0), top);
  const run = () =>
    (1n << BigInt(random.pick([0, mantissaWidth, random.int(0, mantissaWidth)]))) - 1n;
  const fraction = random.chance(0.3) ? random.bits(mantissaWidth) : run() ^ run();
  const signed = (random.bits(1) << BigInt(exponentWidth)) | BigInt(exponent);
  return (signed << BigInt(mantissaWidth)) | fraction;
}

function expectModelResults(format, pairs) {
  const columns = [0, 1].map((column) =>
    arrayOf(
      format,
      pairs.map((pair) => pair[column]),
    ),
  );
  for (const [operation, model] of Object.entries(models)) {
    for (const subnormals of ['flush', 'ieee']) {
      for (const rounding of roundingModes) {
        const options = { format, subnormals, rounding };
        const operands = operation === 'sqrt' ? columns.slice(0, 1) : columns;
        const { bits, flags } = batchOperator(operation, options)(operands);
        const wrong = pairs.find(([a, b], index) => {
          const wanted = model(options, a, b);
          return wanted.bits !== BigInt(bits[index]) || wanted.flags !== flags[index];
        });
        expect(wrong, `${operation} ${subnormals} ${rounding}`).toBeUndefined();
      }
    }
  }
}

describe('batch arithmetic', () => {
  it('equals the model on every pair of a 6-bit format', () => {
    const pairs = range(4096).map((index) => [BigInt(index >> 6), BigInt(index & 63)]);
    expectModelResults(formatOf(3, 2), pairs);
  });

  const odd = [
    formatOf(6, 13),
    formatOf(8, 30),
    formatOf(9, 31),
    formatOf(31, 32),
    formatOf(3, 52),
  ];
  it.each([f16, bf16, f32, f64, ...odd])('equals the model in %o', (format) => {
    const random = new Random(widthOf(format));
    const count = 600 * Number(process.env.IPCORE_FUZZ ?? 1);
    const pairs = range(count).map(() => [
      hardOperand(format, random),
      hardOperand(format, random),
    ]);
    expectModelResults(format, pairs);
  });

  it("equals the processor's own doubles, across several chunks and in place", () => {
    const random = new Random(1);
    const doubles = () =>
      Float64Array.from(range(9000), () => random.int(1, 1e6) / random.int(1, 1e6));
    const [a, b] = [doubles(), doubles()];
    const native = { add: (x, y) => x + y, multiply: (x, y) => x * y, divide: (x, y) => x / y };
    for (const [operation, compute] of Object.entries(native)) {
      const bits = new BigUint64Array(a.slice().buffer);
      const into = { bits, flags: new Uint8Array(a.length) };
      batchOperator(operation, { format: f64 })([bits, new BigUint64Array(b.buffer)], into);
      expect(new Float64Array(bits.buffer)).toEqual(a.map((x, index) => compute(x, b[index])));
      expect(into.flags.subarray(8500)).toContain(Flag.inexact);
    }
  });

  it('refuses what does not fit', () => {
    const add = batchOperator('add', { format: formatOf(6, 13) });
    const two = Uint32Array.of(1, 2);
    expect(() => add([two, Uint32Array.of(0, 1 << 20)])).toThrow(
      'item 1 of operand 1 is wider than 20 bits',
    );
    expect(() => add([two, new Float32Array(2)])).toThrow(
      'operand 1 is Float32Array; it must be Uint32Array',
    );
    expect(() => add([two, two.subarray(1)])).toThrow('operand 1 has 1 items, not 2');
    expect(() => add([two])).toThrow('add takes a list of 2, not 1');
    expect(() => batchOperator('add', { format: e4m3 })).toThrow('and an infinity');
    expect(() => batchOperator('add', { format: f32, rounding: 'dynamic' })).toThrow(
      'rounding is dynamic',
    );
  });
});
