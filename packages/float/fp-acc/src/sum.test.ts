import { Random } from '@ip/common';
import { lacks, python } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { fpAcc } from './index.js';
import { highFlags, setOf, single, totalsOf } from './pins.testing.js';
import { stimulus } from './stimulus.js';

const plain = fpAcc.configure();
const sums = (core, terms) => totalsOf(core, terms).map(({ r }) => r);
const flags = (core, terms) => totalsOf(core, terms).map(highFlags);

describe('the sum', () => {
  it('gives the known answers', () => {
    const steps = [
      [1, 0x3f800000, 0x3f800000, ''],
      [0, 0x40200000, 0x40600000, ''],
      [0, 0xbe800000, 0x40500000, ''],
      [1, 0x45800000, 0x45800000, ''],
      [0, 0x35800000, 0x45800000, ''],
      [0, 0xc5800000, 0x35800000, ''],
      [1, 0x32000000, 0x00000000, 'xu'],
      [0, 0x00000000, 0x00000000, 'xu'],
      [0, 0x32c00000, 0x32800000, 'xu'],
      [0, 0xb3600000, 0xb3000000, 'xu'],
      [1, 0x00000000, 0x00000000, ''],
      [0, 0x46000000, 0x00000000, 'xo'],
      [0, 0x3f800000, 0x3f800000, 'xo'],
      [1, 0xc0400000, 0xc0400000, ''],
    ];
    const terms = steps.map(([n, x]) => ({ n: BigInt(n), x: BigInt(x) }));
    const found = totalsOf(plain, terms).map((total) => [Number(total.r), highFlags(total)]);
    expect(found).toEqual(steps.map((step) => step.slice(2)));
  });

  it('cuts the size of a term, not its value, so order does not matter', () => {
    const unit = 2 ** -26;
    expect(sums(plain, setOf(1.75 * unit, -1.75 * unit, -2.5 * unit))).toEqual(
      [unit, 0, -2 * unit].map(single),
    );
    const values = [4096, 1e-5, -4096, 0.3, -1e-7, 77.7];
    expect(sums(plain, setOf(...values)).at(-1)).toBe(
      sums(plain, setOf(...values.toReversed())).at(-1),
    );
  });

  it('rounds ties to even, and gives +0 for zero', () => {
    const half = 2 ** -24;
    expect(sums(plain, setOf(1, half, half, half))).toEqual(
      [1, 1, 1 + 2 * half, 1 + 4 * half].map(single),
    );
    expect(sums(plain, setOf(-0, -3, 3))).toEqual([0n, single(-3), 0n]);
  });

  it('starts a set on any clock, even on every one', () => {
    const terms = [...setOf(1), ...setOf(-2), ...setOf(3, 4), ...setOf(5)];
    expect(sums(plain, terms)).toEqual([1, -2, 3, 7, 5].map(single));
  });
});

describe('the flags', () => {
  it.each([8192, -8192, Infinity, -Infinity, NaN])('raise xo for %s, which adds nothing', (x) => {
    const totals = totalsOf(plain, [...setOf(8191, x, 1), ...setOf(1)]);
    expect(totals.map(({ r }) => r)).toEqual([8191, 8191, 8192, 1].map(single));
    expect(totals.map(highFlags)).toEqual(['', 'xo', 'xo', '']);
  });

  it('raise xu for a term under the last bit, but not for zero or a flushed subnormal', () => {
    const terms = [...setOf(2 ** -26, 0, 1e-40, -0.99 * 2 ** -26, 1), ...setOf(1)];
    expect(flags(plain, terms)).toEqual(['', '', '', 'xu', 'xu', '']);
    expect(flags(fpAcc.configure({ subnormals: 'ieee' }), setOf(1e-40))).toEqual(['xu']);
  });

  it.each([1, 20])('raise ao as the size reaches the limit, at a latency of %i', (latency) => {
    const core = fpAcc.configure({ maxMsbx: 2, msba: 3, latency });
    const terms = [...setOf(7, 7, 1, 2, -2), ...setOf(-7, -7, -2, 1), ...setOf(1)];
    const totals = totalsOf(core, terms);
    expect(totals.map(({ r }) => r)).toEqual(
      [7, 14, 15, -15, 15, -7, -14, -16, -15, 1].map(single),
    );
    expect(totals.map(highFlags)).toEqual(['', '', '', 'ao', 'ao', '', '', 'ao', 'ao', '']);
  });

  it("tell of the result's rounding, and of a signalling NaN, without holding", () => {
    const core = fpAcc.configure({ flags: true, rounding: 'up' });
    const terms = [...setOf(1, 2 ** -26, -(2 ** -26)), { x: 0x7f800001n, n: 0n }, ...setOf(NaN)];
    const totals = totalsOf(core, terms);
    expect(totals.map((total) => total.flags)).toEqual([0n, 1n, 0n, 16n, 0n]);
    expect(totals[1].r).toBe(single(1) + 1n);
  });
});

const oracle = `
import gmpy2
from fractions import Fraction as F
e, m = given['exponentWidth'], given['mantissaWidth']
bias, two = 2 ** (e - 1) - 1, F(2)
unit, limit = two ** given['lsba'], two ** (given['msba'] + 1)
modes = [gmpy2.RoundToNearest, gmpy2.RoundToZero, gmpy2.RoundDown, gmpy2.RoundUp]

def encode(value, rm):
    gmpy2.set_context(gmpy2.context(precision=m + 1, emax=bias + 1, emin=2 - bias - m,
                                    subnormalize=True, round=modes[rm]))
    rounded = gmpy2.mpfr(gmpy2.mpq(value.numerator, value.denominator))
    sign = (value < 0) << (e + m)
    if gmpy2.is_infinite(rounded): return sign | (2 ** e - 1) << m
    size = abs(F(*map(int, rounded.as_integer_ratio())))
    power = max(gmpy2.get_exp(rounded) - 1, 1 - bias) if size else 1 - bias
    return sign | ((power + bias - 1) << m) + int(size / two ** (power - m))

rows, total, high = [], F(0), set()
for x, n, rm in given['terms']:
    x = int(x)
    if n: total, high = F(0), set()
    field, fraction = x >> m & 2 ** e - 1, x & 2 ** m - 1
    size = F(fraction + (2 ** m if field else 0)) * two ** (max(field, 1) - bias - m)
    if field == 0 and given['subnormals'] == 'flush': size = 0
    if field == 2 ** e - 1 or size >= two ** (given['maxMsbx'] + 1): high.add('xo')
    elif 0 < size < unit: high.add('xu')
    else: total += (-1) ** (x >> (e + m)) * (size // unit) * unit
    if abs(total) >= limit: high.add('ao')
    total = (total + limit) % (2 * limit) - limit
    rows.append(str(encode(total, rm)) + ' ' + ','.join(f for f in ['xo', 'xu', 'ao'] if f in high))
print(json.dumps(rows))
`;

describe.skipIf(lacks('python:gmpy2'))('beside exact fractions rounded by MPFR', () => {
  const odd = { exponentWidth: 4, mantissaWidth: 3, subnormals: 'ieee' };
  it.each([
    ['f32', {}],
    ['f64', { ...fpAcc.preset('f64'), targetFrequency: 400 }],
    ['f16', { ...fpAcc.preset('exact-f16'), msba: 18, rounding: 'dynamic' }],
    ['8 bits', { ...odd, maxMsbx: -7, msba: -4, lsba: -8, rounding: 'dynamic' }],
  ])('agrees in %s', (_, values) => {
    const core = fpAcc.configure(values);
    // MPFR has no rounding of ties away from zero.
    const terms = [1, 2, 3]
      .flatMap((seed) => stimulus(core.config, new Random(seed)).flat())
      .map((term) => (term.rm === undefined ? term : { ...term, rm: term.rm % 4n }));
    const listed = terms.map(({ x, n, rm = 0n }) => [String(x), Number(n), Number(rm)]);

    const found = totalsOf(core, terms).map((total) => `${total.r} ${highFlags(total)}`);
    expect(found).toEqual(python(oracle, { ...core.params, terms: listed }));
    expect(found.join()).toContain('xo');
  });
});
