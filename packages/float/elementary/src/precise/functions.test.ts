import { Random, range } from '@ip/common';
import { lacks, python } from '@ip/testing';
import { expect, it } from 'vitest';
import * as precise from './functions.js';
import { Real } from './real.js';

const functions = {
  exp: [precise.exp, -70, 20],
  log: [(x) => precise.log(x), -300, 300, 'positive'],
  log1p: [precise.log1p, -300, 0],
  sin: [precise.sin, -70, 1020],
  cos: [precise.cos, -70, 1020],
  atan: [precise.atan, -70, 70],
  sqrt: [precise.sqrt, -300, 300, 'positive'],
  cbrt: [(x) => precise.root(x, 3), -300, 300],
};

it.skipIf(lacks('python:gmpy2'))('is within two units of MPFR at any precision', () => {
  const random = new Random(1);
  const asText = ({ mantissa, exponent }) => [String(mantissa), exponent];
  const row = (name, x) => [name, x.precision, asText(x), asText(functions[name][0](x))];
  const rows = Object.entries(functions).flatMap(([name, [, least, most, sign]]) =>
    range(40).map(() => {
      const mantissa = (random.bits(53) | 1n) * (sign || random.chance(0.5) ? 1n : -1n);
      const top = random.int(least, random.pick([most, Math.min(most, 2)]));
      return row(name, new Real(mantissa, top - 53, random.int(53, 300)));
    }),
  );
  rows.push(row('cos', new Real(6381956970095103n, 797, 53)));
  rows.push(row('log', new Real((1n << 99n) - 1n, -99, 100)));

  const script = `import gmpy2 as g
g.get_context().precision = 500
real = lambda pair: g.mpfr(int(pair[0])) * g.mpfr(2) ** pair[1]
print(json.dumps([float(abs(real(y) / getattr(g, name)(real(x)) - 1) * 2**bits)
  for name, bits, x, y in given]))`;
  const errors = python(script, rows);
  expect(rows.filter((_, at) => !(errors[at] < 2))).toEqual([]);
});

it('has the known digits of its constants', () => {
  const digits = (constant) =>
    constant(200)
      .mul(10n ** 30n)
      .floor();
  expect([precise.pi, precise.ln2, precise.ln10].map(digits)).toEqual([
    3141592653589793238462643383279n,
    693147180559945309417232121458n,
    2302585092994045684017991454684n,
  ]);
});

it('adds numbers whose exponents are too far apart to align', () => {
  expect(
    new Real(3n, 2 ** 40, 64)
      .add(1)
      .scaled(-(2 ** 40))
      .toNumber(),
  ).toBe(3);
});
