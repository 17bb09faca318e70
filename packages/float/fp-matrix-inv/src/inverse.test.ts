import { Random } from '@ip/common';
import { classOf, f16, f32 } from '@ip/float';
import { elementOf, matrixOf, numberOf, partsOf, patternOf } from '@ip/matrix';
import { lacks, python } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { fromHex, simulated, toNumbers, toPatterns } from '../../matrix/src/matrices.testing.js';
import { fpMatrixInv } from './index.js';
import known from './known-answers.json' with { type: 'json' };
import { dimensions } from './params.js';

const shallow = { multiplierLatency: 1, adderLatency: 1, rootLatency: 1, dividerLatency: 1 };

/** The largest error over the largest element. */
function errorOf(found, exact) {
  const [x, y] = [found.flat(2), exact.flat(2)];
  return Math.max(...x.map((each, at) => Math.abs(each - y[at]))) / Math.max(...y.map(Math.abs));
}

it("inverts the guide's example, exactly symmetric, from its lower triangle alone", async () => {
  const core = fpMatrixInv.configure();
  const whole = fromHex(known.input);
  const lower = whole.map((row, i) => row.map((bits, j) => (j > i ? 0x7fc00000n : bits)));
  const [inverse, again] = core.model().push([whole, lower]);
  const exact = toNumbers(f32, fromHex(known.exactInverse));
  expect(errorOf(toNumbers(f32, inverse), exact)).toBeLessThan(2e-5);
  expect(inverse).toEqual(matrixOf(core.config.shape, (i, j) => inverse[j][i]));
  expect(again).toEqual(inverse);
  expect(await simulated(core, [whole, lower], { stall: 0.2 })).toEqual([inverse, inverse]);
});

describe.skipIf(lacks('python:numpy'))('against numpy', () => {
  it('is near linalg.inv at every size, real and complex', async () => {
    const cases = [
      ...dimensions.map((dimension) => ({ dimension })),
      { dimension: 16, complex: true },
      { dimension: 16, ...fpMatrixInv.preset('f64') },
      { dimension: 6, complex: true, ...shallow },
    ].map((values) => fpMatrixInv.configure(values));
    const answers = python(
      `import numpy as np
random = np.random.default_rng(1)
def case(n, is_complex):
    g = random.normal(size=(n, 2 * n)) + is_complex * 1j * random.normal(size=(n, 2 * n))
    a = (g @ g.conj().T).astype('c8').astype('c16')
    return [np.stack([x.real, x.imag][:1 + is_complex], -1).tolist() for x in (a, np.linalg.inv(a))]
print(json.dumps([case(*each) for each in given]))`,
      cases.map(({ config }) => [config.dimension, Number(config.complex)]),
    );
    for (const [index, core] of cases.entries()) {
      const { config } = core;
      const { format } = config;
      const [a, exact] = answers[index];
      const matrix = a.map((row) =>
        row.map((x) =>
          elementOf(
            format,
            x.map((part) => patternOf(format, part)),
          ),
        ),
      );
      const [inverse] = core.model().push([matrix]);
      const found = inverse.map((row) =>
        toNumbers(
          format,
          row.map((x) => partsOf(config, x)),
        ),
      );
      expect(errorOf(found, exact)).toBeLessThan(16 * 2 ** -format.mantissaWidth);
      if (config.rootLatency === 1) expect(await simulated(core, [matrix])).toEqual([inverse]);
    }
  });

  it('equals the three stages, step by step in float32', () => {
    const expected = python(
      `import numpy as np
a = np.array(given, 'f4')
n = len(a)
def tree(terms):
    return terms[0] if len(terms) == 1 else tree(terms[::2] + terms[1::2])
l, x = np.zeros_like(a), np.zeros_like(a)
for j in range(n):
    excess = np.array([tree(np.where(np.arange(n) == j, -a[i], l[i] * l[j])) for i in range(j, n)])
    root = np.sqrt(-excess[0])
    x[j, j] = np.float32(1) / root
    l[j + 1:, j] = -excess[1:] / root
for j in reversed(range(n)):
    for k in range(j + 1, n):
        x[k, j] = -x[j, j] * tree(x[k] * l[:, j])
print(json.dumps([[float(tree(p * q)) for q in x.T] for p in x.T]))`,
      toNumbers(f32, fromHex(known.input)),
    );
    const model = fpMatrixInv.configure().model();
    expect(model.push([fromHex(known.input)])).toEqual([toPatterns(f32, expected)]);
  });
});

it('gives the same results with more blocks, and sooner', async () => {
  const cores = [2, 7, 8].map((blocks) =>
    fpMatrixInv.configure({ ...f16, ...shallow, dimension: 16, blocks }),
  );
  const [jobs] = fpMatrixInv.declaration.bench.stimulus(cores[0].config, new Random(1));
  const expected = cores[0].model().push(jobs);
  for (const core of cores) expect(await simulated(core, jobs)).toEqual(expected);

  const [slow, middle, fast] = cores.map(({ timing }) => timing.latency);
  expect(cores.map(({ figures }) => figures.banks.value)).toEqual([2, 4, 8]);
  expect(slow > middle && middle > fast).toBe(true);
});

it('gives no finite answer for a matrix that is singular or indefinite', async () => {
  const core = fpMatrixInv.configure({ ...f16, ...shallow, dimension: 4 });
  const jobs = [() => 1, (i, j) => (i === j ? 1 : 2)].map((at) =>
    toPatterns(f16, matrixOf(core.config.shape, at)),
  );
  const results = await simulated(core, jobs);
  expect(results).toEqual(core.model().push(jobs));
  for (const [[first]] of results) expect(['nan', 'infinite']).toContain(classOf(f16, first));
});

it('rounds as it is told, and keeps subnormals if it is told to', async () => {
  const diagonalOf = async (values) => {
    const core = fpMatrixInv.configure({ ...f16, ...shallow, dimension: 4, ...values });
    const at = (i, j) => (i === j ? [9, 2 ** 15, 1, 1][i] : 0);
    const jobs = [toPatterns(f16, matrixOf(core.config.shape, at))];
    const [inverse] = await simulated(core, jobs);
    expect(core.model().push(jobs)).toEqual([inverse]);
    return [0, 1].map((i) => numberOf(f16, inverse[i][i]));
  };
  const [below, flushed] = await diagonalOf({ rounding: 'down' });
  const [above, kept] = await diagonalOf({ rounding: 'up', subnormals: 'ieee' });
  expect([below < 1 / 9, above > 1 / 9, flushed]).toEqual([true, true, 0]);
  expect(kept / 2 ** -15).toBeCloseTo(1, 1);
});
