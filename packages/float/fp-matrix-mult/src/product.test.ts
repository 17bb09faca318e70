import { Random } from '@ip/common';
import { f16, f32 } from '@ip/float';
import { matrixOf } from '@ip/matrix';
import { lacks, python } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { fromHex, narrow, randomMatrix, simulated } from '../../matrix/src/matrices.testing.js';
import { toNumbers, toPatterns } from '../../matrix/src/matrices.testing.js';
import { fpMatrixMult } from './index.js';
import known from './known-answers.json' with { type: 'json' };

const shallow = { multiplierLatency: 1, adderLatency: 1 };

function randomFactors({ config: { format, shapes } }, seed = 1) {
  const random = new Random(seed);
  return { a: randomMatrix(format, shapes.a, random), b: randomMatrix(format, shapes.b, random) };
}

it('gives the known product of a matrix and its near inverse', async () => {
  const core = fpMatrixMult.configure();
  const jobs = [{ a: fromHex(known.a), b: fromHex(known.b) }];
  expect(core.model().push(jobs)).toEqual([fromHex(known.c)]);
  expect(await simulated(core, jobs, { stall: 0.3 })).toEqual([fromHex(known.c)]);
});

it.skipIf(lacks('python:numpy'))('equals numpy, step by step in the stated order', async () => {
  const cases = [
    ['f4', { ...f32, rowsA: 5, columnsA: 24, columnsB: 3 }],
    ['f4', { ...f32, rowsA: 2, columnsA: 192, columnsB: 7, vectorSize: 96, memoryBlocks: 16 }],
    ['f4', { ...f32, rowsA: 30, columnsA: 256, columnsB: 32, vectorSize: 64, memoryBlocks: 8 }],
    ['f2', { ...f16, subnormals: 'ieee', columnsA: 48, vectorSize: 16 }],
    ['f8', { ...fpMatrixMult.preset('f64'), ...shallow, rowsA: 3, columnsA: 32, columnsB: 2 }],
  ].map(([dtype, values]) => {
    const core = fpMatrixMult.configure(values);
    return { dtype, core, factors: randomFactors(core) };
  });
  const products = python(
    `import numpy as np
def tree(terms):
    while len(terms) > 1:
        terms = [x + y for x, y in zip(terms[::2], terms[1::2])] + terms[len(terms) // 2 * 2:]
    return terms[0]
def product(dtype, size, a, b):
    a, b = np.array(a, dtype), np.array(b, dtype)
    terms = [np.outer(a[:, k], b[k]) for k in range(len(b))]
    runs = [tree(terms[k:k + size]) for k in range(0, len(b), size)]
    return sum(runs[1:], runs[0]).tolist()
print(json.dumps([product(*case) for case in given]))`,
    cases.map(({ dtype, core: { config }, factors: { a, b } }) => [
      dtype,
      config.vectorSize,
      toNumbers(config.format, a),
      toNumbers(config.format, b),
    ]),
  );
  for (const [index, { dtype, core, factors }] of cases.entries()) {
    const expected = [toPatterns(core.config.format, products[index])];
    expect(core.model().push([factors])).toEqual(expected);
    if (dtype === 'f8') expect(await simulated(core, [factors])).toEqual(expected);
  }
});

describe('the RTL equals the model', () => {
  it.each([
    [
      'with an odd sum in its tree',
      { rowsA: 2, columnsA: 96, columnsB: 2, vectorSize: 96, memoryBlocks: 48 },
    ],
    ['with one bank for A', { rowsA: 3, columnsA: 16, memoryBlocks: 1 }],
    ['with rows that take turns', { rowsA: 6, columnsA: 24, columnsB: 2, adderLatency: 4 }],
    [
      'with too few sums to fill its adder',
      { rowsA: 2, columnsA: 24, columnsB: 2, adderLatency: 7 },
    ],
  ])('%s', async (_, values) => {
    const core = fpMatrixMult.configure({ ...narrow, ...shallow, ...values });
    const jobs = [1, 2, 3].map((seed) => randomFactors(core, seed));
    expect(await simulated(core, jobs, { stall: 0.2 })).toEqual(core.model().push(jobs));
  });
});

// In this format 1.125 follows 1, 240 is the largest number, and 2^-6 the least normal one.
it.each([
  [{}, [1, Infinity, 0, 0]],
  [{ rounding: 'up', subnormals: 'ieee' }, [1.125, Infinity, 2 ** -7, 0]],
  [{ rounding: 'down' }, [1, 240, 0, -0]],
  [{ rounding: 'faithful' }, [1, Infinity, 0, 0]],
])('rounds by %j', async (values, expected) => {
  const sizes = { rowsA: 4, columnsA: 16, columnsB: 2 };
  const core = fpMatrixMult.configure({ ...narrow, ...shallow, ...sizes, ...values });
  const { format, shapes } = core.config;
  const ends = [
    [1, 2 ** -5],
    [240, 240],
    [2 ** -7, 0],
    [1, -1],
  ];
  const a = matrixOf(shapes.a, (i, k) => (k % 15 === 0 ? ends[i][k / 15] : 0));
  const b = matrixOf(shapes.b, () => 1);
  const product = expected.map((value) => [value, value]);
  const jobs = [{ a: toPatterns(format, a), b: toPatterns(format, b) }];
  const c = [toPatterns(format, product)];
  expect(core.model().push(jobs)).toEqual(c);
  expect(await simulated(core, jobs)).toEqual(c);
});

it.each([
  [{ columnsA: 12 }, 'columnsA: found 12, but it must be a multiple of vectorSize, 8'],
  [{ vectorSize: 24 }, 'one of 8, 16, 32, 64, 96, 128'],
  [{ memoryBlocks: 3 }, /^memoryBlocks: found 3, .* one of 1, 2, 4$/],
  [{ memoryBlocks: 8 }, /^memoryBlocks: found 8/],
  [{ memoryBlocks: 2, columnsB: 3 }, /^memoryBlocks: found 2, .* one of 4$/],
])('refuses %j', (values, message) => {
  expect(() => fpMatrixMult.configure(values)).toThrow(message);
});

it.each([
  [{}, 4],
  [{ vectorSize: 64 }, 8],
  [{ vectorSize: 96, columnsB: 5 }, 24],
])('has enough banks of A by default, for %j', (values, memoryBlocks) => {
  const { params } = fpMatrixMult.configure({ columnsA: 192, ...values });
  expect(params).toMatchObject({ memoryBlocks });
});

it('refuses a matrix of another shape, by its row', () => {
  const core = fpMatrixMult.configure();
  const { a, b } = randomFactors(core);
  expect(() => core.model().push([{ a: a.slice(1), b }])).toThrow('A has 7 rows, but must have 8');
  expect(() => core.model().push([{ a, b: b.with(2, [0n]) }])).toThrow('row 3 of B has 1 element');
  expect(() => core.model().push([{ a: a.with(0, a[0].with(0, 1.5)), b }])).toThrow('holds 1.5');
});
