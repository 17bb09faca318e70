import { Random, range } from '@ip/common';
import { lacks, python } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { floatPort, randomOperation } from '../family/index.js';
import { e4m3, f16, f32, f64, Flag } from '../format.js';
import * as model from './index.js';
import knownAnswers from './known-answers.json' with { type: 'json' };
import { mpfrPrelude } from './mpfr.testing.js';

const operations = {
  add: model.floatAdd,
  sub: model.floatSubtract,
  mul: model.floatMultiply,
  div: model.floatDivide,
  sqrt: model.floatSqrt,
  inv: model.floatReciprocal,
  mulAdd: model.floatFma,
};
const nearest = (format, subnormals = 'ieee') => ({ format, subnormals, rounding: 'nearestEven' });

function operandsFor(format, count, seed) {
  const [port, random] = [floatPort(format), new Random(seed)];
  const signature = { clock: 'clock', inputs: { a: port, b: port, c: port }, outputs: { q: port } };
  return range(count).map(() => Object.values(randomOperation(signature, random)));
}

describe('bit patterns', () => {
  it.each([
    [f32, 0x80000000n, 'zero'],
    [f32, 0x007fffffn, 'subnormal'],
    [f32, 0x7f7fffffn, 'normal'],
    [f32, 0xff800000n, 'infinite'],
    [f32, 0x7f800001n, 'nan'],
    [f64, 0x0010000000000000n, 'normal'],
    [f64, 0x7ff0000000000000n, 'infinite'],
    [e4m3, 0x7en, 'normal'],
    [e4m3, 0xffn, 'nan'],
  ])('classifies %j %s as %s, and packs its fields again', (format, bits, kind) => {
    expect(model.classOf(format, bits)).toBe(kind);
    expect(model.packFields(format, model.fieldsOf(format, bits))).toBe(bits);
  });

  it('unpacks -1.5, and a flushed subnormal as a zero of its sign', () => {
    const value = { negative: true, significand: 3n << 22n, exponent: -23 };
    expect(model.unpackFloat(f32, 0xbfc00000n)).toMatchObject(value);
    const zero = { kind: 'zero', negative: true, significand: 0n };
    expect(model.unpackFloat(f32, 0x80000001n, 'flush')).toMatchObject(zero);
  });
});

describe('arithmetic', () => {
  it.each(knownAnswers)('gives %s, with subnormals and then flushed', (line) => {
    const [[name, format, rounding, ...operands], answers] = line
      .split(' = ')
      .map((part) => part.split(' '));
    const found = ['ieee', 'flush'].flatMap((subnormals) => {
      const arithmetic = { format: { f16, f32, f64 }[format], subnormals, rounding };
      const { bits, flags } = operations[name](
        arithmetic,
        ...operands.map((hex) => BigInt(`0x${hex}`)),
      );
      return [bits, BigInt(flags)];
    });
    expect(found).toEqual(answers.map((hex) => BigInt(`0x${hex}`)));
  });

  it('works across the two billion binades of a 31-bit exponent', () => {
    const format = { exponentWidth: 31, mantissaWidth: 32 };
    const [largest, one] = [model.largestOf(format), model.oneOf(format)];
    const down = { ...nearest(format), rounding: 'down' };
    expect(model.floatSubtract(down, largest, 1n)).toEqual({ bits: largest - 1n, flags: 1 });
    expect(model.floatFma(down, 1n, 1n, one)).toEqual({ bits: one, flags: 1 });
    expect(model.floatDivide(nearest(format), 1n, largest)).toEqual({ bits: 0n, flags: 3 });
    const to = { width: 8, fractionWidth: 0, signed: true };
    expect(model.floatToFixed({ ...down, to }, largest).bits).toBe(127n);
    expect(model.floatToFixed({ ...down, to }, model.signBit(format) | 1n).bits).toBe(255n);
  });

  it('cuts a faithful result toward zero, but overflows to infinity', () => {
    const faithful = { ...nearest(f32), rounding: 'faithful' };
    expect(model.floatReciprocal(faithful, 0x40400000n).bits).toBe(0x3eaaaaaan);
    expect(model.floatAdd(faithful, 0x7f7fffffn, 0x7f7fffffn).bits).toBe(0x7f800000n);
  });

  it.skipIf(lacks('python:numpy'))('agrees with numpy in f16, f32 and f64', () => {
    for (const [width, format] of Object.entries({ 16: f16, 32: f32, 64: f64 })) {
      const operands = operandsFor(format, 2000, 1);
      const expected = python(
        `import numpy as np
np.seterr(all='ignore')
bits, real = 'uint${width}', 'float${width}'
a, b = (np.array([int(row[i]) for row in given], dtype=bits).view(real) for i in (0, 1))
results = [a + b, a - b, a * b, a / b, np.sqrt(np.abs(a))]
print(json.dumps([['nan' if v != v else str(v.view(bits)) for v in r] for r in results]))`,
        operands.map((row) => row.map(String)),
      );
      const shown = ({ bits }) => (model.classOf(format, bits) === 'nan' ? 'nan' : String(bits));
      const found = ['add', 'sub', 'mul', 'div', 'sqrt'].map((name) =>
        operands.map(([a, b]) =>
          shown(
            operations[name](
              nearest(format),
              name === 'sqrt' ? model.withSign(format, false, a) : a,
              b,
            ),
          ),
        ),
      );
      expect(found).toEqual(expected);
    }
  });

  it.skipIf(lacks('python:gmpy2')).each([
    [3, 2],
    [4, 3],
    [6, 13],
    [3, 40],
    [11, 31],
    [29, 34],
  ])('agrees with MPFR on results and flags at (%i, %i)', (exponentWidth, mantissaWidth) => {
    const format = { exponentWidth, mantissaWidth };
    const random = new Random(2);
    const cases = operandsFor(format, 4000, 3).map((operands) => ({
      operands,
      name: random.pick(Object.keys(operations)),
      rounding: random.pick(['nearestEven', 'towardZero', 'down', 'up', 'nearestAway']),
      subnormals: random.pick(['ieee', 'flush']),
    }));
    const expected = python(
      `${mpfrPrelude(format)}
functions = {
  'add': lambda a, b, c: a + b, 'sub': lambda a, b, c: a - b, 'mul': lambda a, b, c: a * b,
  'div': lambda a, b, c: a / b, 'sqrt': lambda a, b, c: g.sqrt(a), 'inv': lambda a, b, c: 1 / a,
  'mulAdd': g.fma,
}
def answer(case):
  flush = case['subnormals'] == 'flush'
  values = [decode(int(bits), flush) for bits in case['operands']]
  return rounded(lambda: functions[case['name']](*values), case['rounding'], flush)
print(json.dumps([answer(case) for case in given]))`,
      cases.map((each) => ({ ...each, operands: each.operands.map(String) })),
    );
    const found = cases.map(({ name, operands, ...rules }) => {
      const { bits, flags } = operations[name]({ format, ...rules }, ...operands);
      return [String(bits), flags];
    });
    expect(found).toEqual(expected);
    for (const flag of Object.values(Flag))
      expect(found.some(([, flags]) => flags & flag)).toBe(true);
  });
});
