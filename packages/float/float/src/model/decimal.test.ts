import { Random, range } from '@ip/common';
import { lacks, python } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { bf16, biasOf, e4m3, f16, f32, f64 } from '../format.js';
import { classOf, decimalToFloat, floatToDecimal, largestOf } from './index.js';
import { mpfrPrelude } from './mpfr.testing.js';

const widest = { exponentWidth: 31, mantissaWidth: 32 };
const digits = (random, count) =>
  range(count)
    .map(() => random.int(0, 9))
    .join('');

describe('reading decimals', () => {
  it.each([
    ['-0', 0x80000000n, 0],
    ['+.5', 0x3f000000n, 0],
    ['1.', 0x3f800000n, 0],
    ['0.1', 0x3dcccccdn, 1],
    ['1E-45', 1n, 3],
    ['-Infinity', 0xff800000n, 0],
    ['NaN', 0x7fc00000n, 0],
    ['0e99999999999999999999999', 0n, 0],
    ['1e99999999999999999999999', 0x7f800000n, 5],
    ['-1e-99999999999999999999999', 0x80000000n, 3],
    // Through f64, this would first become a tie, and then round down.
    ['1.00000005960464477539062500000000000001', 0x3f800001n, 1],
    ['1.000000059604644775390625', 0x3f800000n, 1],
  ])('reads %s', (text, bits, flags) => {
    expect(decimalToFloat(f32, text)).toEqual({ bits, flags });
  });

  it.each(['', '.', '-', 'e5', '1e', '1.2.3', '0x10', '1 ', 'infinite'])('declines %j', (text) => {
    expect(decimalToFloat(f32, text)).toBeUndefined();
  });

  it('lets the millionth digit break a tie', () => {
    const [zeros, nines] = ['0', '9'].map((digit) => digit.repeat(1e6));
    expect(decimalToFloat(f32, `16777217.${zeros}`).bits).toBe(0x4b800000n);
    expect(decimalToFloat(f32, `16777217.${zeros}1`).bits).toBe(0x4b800001n);
    expect(decimalToFloat(f32, `16777218.${nines}`).bits).toBe(0x4b800001n);
    expect(decimalToFloat(f32, `0.${zeros}1e1000001`)).toEqual({ bits: 0x3f800000n, flags: 0 });
  });

  it('sees the tie at half the least subnormal of f64, which has 752 digits', () => {
    expect(decimalToFloat(f64, `${5n ** 1075n}e-1075`).bits).toBe(0n);
    expect(decimalToFloat(f64, `${5n ** 1075n + 1n}e-1075`).bits).toBe(1n);
  });

  it('reads E4M3 up to 448', () => {
    const read = ['448', '464', '465', 'inf'].map((text) => decimalToFloat(e4m3, text).bits);
    expect(read).toEqual([0x7en, 0x7en, 0x7fn, 0x7fn]);
  });

  it.skipIf(lacks('python:gmpy2')).each([
    [3, 2],
    [6, 13],
    [11, 52],
    [29, 34],
  ])('agrees with MPFR at (%i, %i)', (exponentWidth, mantissaWidth) => {
    const [format, random] = [{ exponentWidth, mantissaWidth }, new Random(1)];
    const reach = Math.ceil((biasOf(format) + mantissaWidth) * Math.log10(2)) + 1;
    const cases = range(1000).map(() => [
      `${random.pick(['', '-'])}${random.int(1, 9)}.${digits(random, random.pick([0, 2, 17, 90]))}0e${random.int(-reach, reach)}`,
      random.pick(['nearestEven', 'towardZero', 'down', 'up']),
    ]);
    const expected = python(
      `${mpfrPrelude(format)}
print(json.dumps([rounded(lambda: g.mpfr(text), mode, False)[0] for text, mode in given]))`,
      cases,
    );
    const found = cases.map(([text, rounding]) => decimalToFloat(format, text, { rounding }).bits);
    expect(found.map(String)).toEqual(expected);
  });
});

describe('writing decimals', () => {
  it('writes an f64 as JavaScript does', () => {
    const random = new Random(1);
    const patterns = BigUint64Array.from(range(1500), (index) => {
      const bits = random.bits(64);
      return [bits, (bits >> 52n) << 52n, (BigInt(random.int(990, 1100)) << 52n) | (bits >> 12n)][
        index % 3
      ];
    });
    new Float64Array(patterns.buffer).forEach((value, index) => {
      if (Number.isFinite(value) && value !== 0)
        expect(floatToDecimal(f64, patterns[index])).toBe(String(value));
    });
  });

  it.skipIf(lacks('python:numpy'))('gives the digits that numpy gives an f16', () => {
    const patterns = range(0x7c00).filter((bits) => bits % 13 === 0 || bits % 1024 === 0);
    const script = `import numpy as np
print(json.dumps([float(str(v)) for v in np.array(given, dtype='uint16').view('float16')]))`;
    const found = patterns.map((bits) => Number(floatToDecimal(f16, BigInt(bits))));
    expect(found).toEqual(python(script, patterns));
  });

  it('writes what reads back, in any format', () => {
    const random = new Random(2);
    for (const format of [e4m3, bf16, widest]) {
      const width = 1 + format.exponentWidth + format.mantissaWidth;
      for (const bits of [0n, 1n, largestOf(format), ...range(100).map(() => random.bits(width))]) {
        if (classOf(format, bits) === 'nan') continue;
        expect(decimalToFloat(format, floatToDecimal(format, bits)).bits).toBe(bits);
      }
    }
  });

  it('names what is not a plain number', () => {
    const written = [0x8000n, 0xfc00n, 0x7c01n].map((bits) => floatToDecimal(f16, bits));
    expect(written).toEqual(['-0', '-inf', 'nan']);
  });
});
