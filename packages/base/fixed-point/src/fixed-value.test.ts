import { Random, range } from '@ip/common';
import { lacks, python } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { FixedValue, overflowModes, q, QFormat, roundingModes } from './index.js';
import { everyValue } from './signals.testing.js';

describe('FixedValue', () => {
  it('gives known answers', () => {
    expect(FixedValue.from(q('Q1.15'), Math.SQRT1_2).raw).toBe(23170n);
    expect(FixedValue.from(q('Q1.15'), 1, { overflow: 'saturate' }).toString()).toBe(
      '0.999969482421875',
    );
    expect(FixedValue.from(q('UQ12.-4'), 1000n).toString()).toBe('992');
    expect(FixedValue.from(q('Q1.60'), 0.1).toString()).toBe(
      '0.1000000000000000055511151231257827021181583404541015625',
    );
    expect(FixedValue.from(q('Q1.60'), '0.1').raw).toBe(115292150460684698n);
  });

  it('holds every double, and gives it back', () => {
    for (const value of [Number.MIN_VALUE, -Number.MAX_VALUE, 2 ** -1022, Math.PI, 0]) {
      expect(FixedValue.from(q('Q1025.1074'), value).toNumber()).toBe(value);
    }
    const huge = q('Q2000.-1996');
    expect([0n, -1n].map((raw) => new FixedValue(huge, raw).toNumber())).toEqual([0, -Infinity]);
  });

  it.each([
    [1, '"1" is outside Q1.3, -1 to 0.875'],
    [NaN, 'NaN has no fixed-point value'],
    ['', '"" is not a decimal number'],
    ['.', 'not a decimal number'],
    ['0x10', 'not a decimal number'],
    ['1,5', 'not a decimal number'],
    ['1e999999999999', 'or a larger exponent'],
  ])('refuses %j', (value, message) => {
    expect(() => FixedValue.from(q('Q1.3'), value)).toThrow(message);
  });

  it('refuses a raw value out of range, an unknown mode and a missing one', () => {
    expect(() => new FixedValue(q('UQ2.2'), 16n)).toThrow('"4" is outside UQ2.2, 0 to 3.75');
    const zero = new FixedValue(q('Q2.2'), 0n);
    expect(() => zero.convert(q('Q2.1'), { rounding: 'up' })).toThrow('rounding mode is "up"');
    expect(() => zero.convert(q('Q2.1'), { rounding: 'halfUp' })).toThrow('an overflow mode');
    expect(() => zero.convert(q('UQ9.2'))).toThrow('an overflow mode');
    expect(zero.convert(q('Q2.1'), { rounding: 'floor' }).raw).toBe(0n);
  });
});

// The decimal module lacks three of the modes, which are made from those that it has.
const oracle = `
import decimal as d
from decimal import Decimal as D
from fractions import Fraction as F
d.setcontext(d.Context(prec=3000))

def rounded(x):
    r = lambda mode: int(x.to_integral_value(mode))
    toward, away, even = r(d.ROUND_HALF_DOWN), r(d.ROUND_HALF_UP), r(d.ROUND_HALF_EVEN)
    return [r(d.ROUND_FLOOR), r(d.ROUND_CEILING), r(d.ROUND_DOWN), r(d.ROUND_UP),
            max(toward, away), min(toward, away), toward, away, even, toward + away - even]

def codes(x, f):
    size = 2 ** f['width']
    low = -size // 2 if f['signed'] else 0
    high = low + size - 1
    fits = lambda n: [(n - low) % size + low, min(max(n, low), high), min(max(n, low, -high), high)]
    return ','.join(str(code) for n in rounded(x * D(2) ** f['fractionBits']) for code in fits(n))

def exact(v): return F(int(v['raw'])) / F(2) ** v['fractionBits']
def number(x): return D(x.numerator) / D(x.denominator)
def text(x): return format(number(x).normalize(), 'f')
`;

describe.skipIf(lacks('python3'))('against Python', () => {
  const small = ['Q1.0', 'UQ1.0', 'Q2.2', 'UQ1.2', 'Q-1.4', 'UQ5.-2'].map(q);
  const smallValues = small.flatMap((f) => everyValue(f).map((raw) => new FixedValue(f, raw)));
  const plain = ({ raw, format }) => ({ raw: String(raw), fractionBits: format.fractionBits });
  const underEveryMode = (make) =>
    roundingModes
      .flatMap((rounding) => overflowModes.map((overflow) => make({ rounding, overflow }).raw))
      .join();

  function randomValue(random, fractionBits = random.int(-20, 120)) {
    const signed = random.chance(0.5);
    const format = new QFormat({ width: random.int(1, 100), signed, fractionBits });
    return new FixedValue(format, random.value(format));
  }

  it('adds, subtracts, multiplies and compares', () => {
    const random = new Random(1);
    const pairs = [
      ...smallValues.flatMap((a) => smallValues.map((b) => [a, b])),
      ...range(200).map(() => [randomValue(random), randomValue(random)]),
    ];
    const script = `${oracle}
def results(a, b):
    numbers = [a + b, a - b, a * b, -a, abs(a), a * 8, min(a, b)]
    return [text(x) for x in numbers] + [a == b, a != b, a < b, a <= b, a > b, a >= b]
print(json.dumps([results(exact(a), exact(b)) for a, b in given]))`;
    const ours = pairs.map(([a, b]) => [
      ...[a.add(b), a.sub(b), a.mul(b), a.neg(), a.abs(), a.scale(3)].map(String),
      String(a.where(a.lt(b), b)),
      ...[a.eq(b), a.ne(b), a.lt(b), a.le(b), a.gt(b), a.ge(b)],
    ]);
    const given = pairs.map((pair) => pair.map(plain));
    expect(ours).toEqual(python(script, given));
  });

  it('converts under every mode', () => {
    const random = new Random(2);
    const cases = [
      ...smallValues.flatMap((value) => small.map((format) => [value, format])),
      ...range(200).map(() => [randomValue(random), randomValue(random).format]),
    ];
    const script = `${oracle}print(json.dumps([codes(number(exact(v)), f) for v, f in given]))`;
    const ours = cases.map(([value, to]) => underEveryMode((modes) => value.convert(to, modes)));
    const given = cases.map(([value, format]) => [plain(value), format]);
    expect(ours).toEqual(python(script, given));
  });

  it('reads doubles and decimal text under every mode', () => {
    const random = new Random(3);
    const nearTies = ['0.125', '-0.375', '0.12500000000000000000000001', '-.1249999999999999999'];
    const inputs = [
      ...[...nearTies, '+3.', ' 1E-400 ', '-0', '25e-2', -0.625, 5e-324, 1e300],
      ...range(60).map(() => (random.fraction() - 0.5) * 2 ** random.int(-30, 30)),
      ...range(60).map(() => `${random.bits(80) - 2n ** 79n}e${random.int(-35, -15)}`),
    ];
    const cases = inputs.flatMap((x) => ['Q2.2', 'UQ12.-2', 'Q20.70'].map((name) => [x, q(name)]));
    const script = `${oracle}
print(json.dumps([codes(D(x) if isinstance(x, str) else D(float(x)), f) for x, f in given]))`;
    const ours = cases.map(([x, to]) => underEveryMode((modes) => FixedValue.from(to, x, modes)));
    expect(ours).toEqual(python(script, cases));
  });

  it('gives the nearest double, subnormals included', () => {
    const random = new Random(4);
    const values = range(400).map((n) => randomValue(random, n % 2 ? random.int(1050, 1180) : 30));
    // Adding 0.0 drops the sign of a zero, which fixed point does not have.
    const script = `${oracle}print(json.dumps([float(exact(v)) + 0.0 for v in given]))`;
    expect(values.map((value) => value.toNumber())).toEqual(python(script, values.map(plain)));
  });
});
