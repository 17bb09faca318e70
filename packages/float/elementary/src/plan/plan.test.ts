import { Random, range } from '@ip/common';
import { defineModule, elaborate, input, output, uint } from '@ip/hdl';
import { Simulator } from '@ip/sim';
import { describe, expect, it } from 'vitest';
import { evaluateConstantProduct, evaluatePolynomial } from '../model/evaluate.js';
import { atan, cos, exp, ln2, sqrt } from '../precise/functions.js';
import { Real } from '../precise/real.js';
import { constantProductCircuit, polynomialCircuit } from '../rtl/evaluate.js';
import { planConstantProduct } from './constant-product.js';
import { planPolynomial } from './polynomial.js';

function inputsOf(width, end = 1) {
  const random = new Random(width);
  const last = Real.of(end, 64).floor(width) - 1n;
  if (width <= 10) return range(Number(last) + 1).map(BigInt);
  // The error is largest at the ends of segments.
  const atEdge = () => (random.bits(8) << BigInt(width - 8)) - random.bits(1);
  const inputs = range(600).map((at) => (at % 2 === 0 ? random.bits(width) : atEdge()));
  return [0n, last, ...inputs.filter((each) => each >= 0n && each <= last)];
}

/** The worst error, once the circuit has been found to equal the model. */
function worstError(plan, inputs, { evaluate, circuit, exact }) {
  const definition = defineModule({
    name: 'subject',
    ports: () => ({ x: input(uint(plan.inputWidth)), y: output(uint(plan.width)) }),
    rtl: (m, { x, y }) => y.set(circuit(m, 'unit', plan, x).bits),
  });
  const simulator = new Simulator(elaborate(definition));
  const results = inputs.map((x) => evaluate(plan, x));
  const found = inputs.map((x) => (simulator.poke('x', x), simulator.peek('y')));
  expect(found).toEqual(results.map((y) => BigInt.asUintN(plan.width, y)));
  expect(results.filter((y) => y < (plan.min ?? 0n) || y > plan.max)).toEqual([]);
  const errors = results.map((y, at) =>
    new Real(y, -plan.fractionWidth, 200).sub(exact(inputs[at])),
  );
  return Math.max(...errors.map((error) => error.abs().toNumber()));
}

describe('a polynomial', () => {
  it.each([
    ['a plain table', { f: exp, inputWidth: 4, error: 2 ** -9 }],
    ['a coarse fit', { f: atan, inputWidth: 10, error: 2 ** -4 }],
    ['a constant', { f: (t) => t.mul(0).add(3), inputWidth: 12, error: 2 ** -12 }],
    ['both signs', { f: (t) => cos(t.mul(3)), inputWidth: 10, error: 2 ** -14 }],
    ['large values', { f: (t) => exp(t).mul(-5000), inputWidth: 20, error: 3 }],
    [
      'part of the range',
      { f: (t) => sqrt(t.neg().add(1.1)), inputWidth: 26, error: 2 ** -25, end: 0.625 },
    ],
    [
      'a jump',
      { f: (t) => (t.lt(0.5) ? exp(t) : cos(t)), inputWidth: 24, error: 1e-8, leastIndexWidth: 1 },
    ],
    ['many bits', { f: atan, inputWidth: 60, error: 2 ** -58 }],
  ])('keeps within its budget, in model and circuit, for %s', (_, request) => {
    const plan = planPolynomial(request);
    const worst = worstError(plan, inputsOf(request.inputWidth, request.end), {
      evaluate: evaluatePolynomial,
      circuit: polynomialCircuit,
      exact: (x) => request.f(new Real(x, -request.inputWidth, 200)),
    });
    expect(worst).toBeLessThanOrEqual(plan.error);
    expect(plan.error).toBeLessThanOrEqual(request.error);
  });

  it('spends most of its budget, and is the same each time', () => {
    const request = { f: exp, inputWidth: 26, error: 2 ** -24 };
    expect(planPolynomial(request).error).toBeGreaterThan(0.7 * request.error);
    expect(planPolynomial(request)).toEqual(planPolynomial(request));
  });

  it('is refused for a function that is not smooth', () => {
    const request = { f: (t) => t.sub(0.3).abs(), inputWidth: 30, error: 2 ** -30, end: 0.31 };
    expect(() => planPolynomial(request)).toThrow('may not be smooth');
  });
});

describe('a constant product', () => {
  it.each([
    [{ constant: ln2, inputWidth: 9, error: 2 ** -30 }, 2],
    [{ constant: ln2, inputWidth: 53, inputFraction: 52, error: 2 ** -20 }, 9],
    [{ constant: (bits) => Real.of(2.5, bits), inputWidth: 8, inputFraction: 3, error: 1 }, 0],
  ])('keeps within its error, in model and circuit: %#', (request, tables) => {
    const plan = planConstantProduct(request);
    const worst = worstError(plan, inputsOf(request.inputWidth), {
      evaluate: evaluateConstantProduct,
      circuit: constantProductCircuit,
      exact: (x) =>
        request
          .constant(200)
          .mul(x)
          .scaled(-(request.inputFraction ?? 0)),
    });
    expect(plan.tables).toHaveLength(tables);
    expect(worst).toBeLessThanOrEqual(plan.error);
    expect(plan.error).toBeLessThanOrEqual(request.error);
  });
});
