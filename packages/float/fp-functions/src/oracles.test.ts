import { Random, range } from '@ip/common';
import { f32, f64, roundingModes } from '@ip/float';
import { lacks, python } from '@ip/testing';
import { expect, it } from 'vitest';
import { mpfrPrelude } from '../../float/src/model/mpfr.testing.js';
import { configured } from './answers.testing.js';
import { stimulus, typicalOperation } from './stimulus.js';

const asText = (each) =>
  Object.fromEntries(Object.entries(each).map(([name, bits]) => [name, String(bits)]));

/** Each function as steps of `step`, which rounds by MPFR and gathers the flags. */
const byMpfr = `
FLUSH, total = given['flush'], 0
def value(bits):
  if bits % SIGN < INFINITY: return decode(bits, FLUSH)
  return g.nan() if bits % SIGN > INFINITY else g.inf(-1 if bits & SIGN else 1)
def step(operate, *operands):
  global flags
  values = [value(bits) for bits in operands]
  bits, raised = rounded(lambda: operate(*values), mode, FLUSH)
  if any(map(g.is_nan, values)):
    raised = 16 * any(x % SIGN > INFINITY and not x >> (M - 1) & 1 for x in operands)
  flags |= raised
  return int(bits)
add, sub, mul = (lambda *x, f=f: step(f, *x) for f in (g.add, g.sub, g.mul))
def accumulate(term, acc):
  global total
  total = add(total, term) if acc else step(lambda x: +x, term)
  return [total]
def tree(terms):
  if len(terms) == 1: return terms
  return tree([add(*terms[at:at + 2]) if at + 1 < len(terms) else terms[at] for at in range(0, len(terms), 2)])
def scaled(x, c):
  power = max(-2**20, min(c - (c >> 31 << 32), 2**20))
  return g.mul_2exp(x, power) if power >= 0 else g.div_2exp(x, -power)
FUNCTIONS = {
  'add': lambda a, b: [add(a, b)],
  'sub': lambda a, b: [sub(a, b)],
  'addSub': lambda a, b: [add(a, b), sub(a, b)],
  'multiply': lambda a, b: [mul(a, b)],
  'divide': lambda a, b: [step(g.div, a, b)],
  'reciprocal': lambda a: [step(lambda x: 1 / x, a)],
  'sqrt': lambda a: [step(g.sqrt, a)],
  'ldexp': lambda a, c: [step(lambda x: scaled(x, c), a)],
  'multiplyAdd': lambda a, b, c: [add(mul(a, b), c)],
  'complexMultiply': lambda a, b, c, d: [sub(mul(a, c), mul(b, d)), add(mul(a, d), mul(b, c))],
  'scalarProduct': lambda *x: tree([mul(a, b) for a, b in zip(x[::2], x[1::2])]),
  'accumulate': accumulate,
  'multiplyAccumulate': lambda a, b, acc: accumulate(mul(a, b), acc),
}
answers = {}
for name, operations in given['operations'].items():
  answers[name], total = [], 0
  for *operands, rm in operations:
    mode, flags = given['modes'][int(rm) if int(rm) < 5 else 0], 0
    results = FUNCTIONS[name](*map(int, operands))
    answers[name].append(' '.join(map(str, [*operands, rm, *results, flags])))
print(json.dumps(answers))
`;

it.skipIf(lacks('python:gmpy2')).each([
  [{ exponentWidth: 6, mantissaWidth: 13 }, 'ieee'],
  [f32, 'flush'],
])('gives the results and flags of MPFR in %j with %s, in every mode', (format, subnormals) => {
  const names = [...byMpfr.matchAll(/^ {2}'(\w+)': /gm)].map(([, name]) => name);
  expect(names).toHaveLength(13);
  const [operations, found] = [{}, {}];
  for (const name of names) {
    const own = name === 'scalarProduct' && { dimension: 5 };
    const core = configured({
      function: name,
      ...format,
      subnormals,
      rounding: 'dynamic',
      flags: true,
      ...own,
    });
    const cases = stimulus(core.config, new Random(1))
      .flat()
      .filter((_, at) => at % 2 === 0);
    operations[name] = cases.map((each) => Object.values(asText(each)));
    const results = core.model().push(cases);
    found[name] = results.map((each, at) =>
      [...operations[name][at], ...Object.values(each)].join(' '),
    );
  }
  const given = { operations, modes: roundingModes, flush: subnormals === 'flush' };
  expect(found).toEqual(python(mpfrPrelude(format) + byMpfr, given));
});

const byNumpy = `
import numpy as np
real, word = (np.float32, np.uint32) if given['isSingle'] else (np.float64, np.uint64)
def column(name, port): return np.array([int(each[port]) for each in given[name]], word).view(real)
def products(at): return column('scalarProduct', f'a{at}') * column('scalarProduct', f'b{at}')
terms = [products(at) for at in range(128)]
while len(terms) > 1: terms = [x + y for x, y in zip(terms[::2], terms[1::2])]
answers = {
  'scalarProduct': terms[0],
  'accumulate': np.cumsum(column('accumulate', 'a')),
  'multiplyAccumulate': np.cumsum(column('multiplyAccumulate', 'a') * column('multiplyAccumulate', 'b')),
  'min': np.fmin(column('min', 'a'), column('min', 'b')),
  'max': np.fmax(column('max', 'a'), column('max', 'b')),
}
print(json.dumps({name: [str(bits) for bits in q.view(word)] for name, q in answers.items()}))
`;

it.skipIf(lacks('python:numpy')).each([f32, f64])('equals numpy in long sums, in %j', (format) => {
  const [given, found] = [{ isSingle: format === f32 }, {}];
  for (const name of ['scalarProduct', 'accumulate', 'multiplyAccumulate', 'min', 'max']) {
    const isVector = name === 'scalarProduct';
    const core = configured({ function: name, ...format, ...(isVector && { dimension: 128 }) });
    const random = new Random(1);
    const cases = range(isVector ? 10 : 500).map(() => ({
      ...typicalOperation(core.config, random),
      acc: 1n,
    }));
    given[name] = cases.map(asText);
    found[name] = core
      .model()
      .push(cases)
      .map(({ q }) => String(q));
  }
  expect(found).toEqual(python(byNumpy, given));
});
