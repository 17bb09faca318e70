import { Random, range } from '@ip/common';
import { defineModule, elaborate, input, output, sint, uint } from '@ip/hdl';
import { Simulator } from '@ip/sim';
import { expect, it } from 'vitest';
import * as steps from './index.js';

const stepsOf = (values, fractionBits) =>
  steps.outputStepsOf(
    {
      bitsPerSample: 8,
      outputSigned: false,
      binaryPointShift: 0,
      rounding: 'halfUp',
      negatives: 'saturate',
      ...values,
    },
    fractionBits,
  );

const quarters = [-2.5, -1.5, -0.75, -0.5, 0.5, 1.25, 1.5, 2.5].map((value) => BigInt(4 * value));

it.each([
  [{ outputSigned: true, rounding: 'truncate' }, [-3, -2, -1, -1, 0, 1, 1, 2]],
  [{ outputSigned: true, rounding: 'halfUp' }, [-2, -1, -1, 0, 1, 1, 2, 3]],
  [{ outputSigned: true, rounding: 'halfEven' }, [-2, -2, -1, 0, 0, 1, 2, 2]],
  [{ negatives: 'absolute' }, [2, 1, 1, 0, 1, 1, 2, 3]],
  [{ outputMin: 1, outputMax: 2 }, [1, 1, 1, 1, 1, 1, 2, 2]],
  [{ binaryPointShift: 7 }, [0, 0, 0, 0, 64, 160, 192, 255]],
])('gives the known answers for %j', (values, expected) => {
  expect(quarters.map((sum) => steps.outputValue(stepsOf(values, 2), sum))).toEqual(expected);
});

it('is the same in bigint, in doubles and in RTL, for every sum of 9 bits', () => {
  const random = new Random(1);
  for (let trial = 0; trial < 40; trial++) {
    const bits = random.int(4, 7);
    const values = steps.randomOutputStepParams(random, bits);
    const chosen = stepsOf(
      { ...values, bitsPerSample: bits, binaryPointShift: 0 },
      random.int(-2, 10),
    );
    const module = defineModule({
      name: 'steps',
      ports: () => ({ sum: input(sint(9)), sample: output(uint(chosen.output.bits)) }),
      rtl: (m, io) => io.sample.set(steps.outputSignal(m, 'result', chosen, io.sum)),
    });
    const simulator = new Simulator(elaborate(module));
    const sums = range(512).map((index) => index - 256);
    const expected = sums.map(
      (sum) => steps.outputValue(chosen, BigInt(sum)) & (2 ** chosen.output.bits - 1),
    );
    expect(sums.map(steps.outputSampler(chosen))).toEqual(expected);
    const simulated = sums.map((sum) => {
      simulator.poke('sum', sum);
      return Number(simulator.peek('sample'));
    });
    expect(simulated).toEqual(expected);
  }
});

it.each([
  [{ outputMax: 256 }, 'outputMax: found 256, but unsigned samples of 8 bits run from 0 to 255'],
  [{ outputMin: 9, outputMax: 8 }, 'outputMin: found 9, but outputMax is only 8'],
  [{ outputSigned: true, negatives: 'absolute' }, 'negatives: absolute needs an unsigned output'],
])('refuses %j', (values, message) => {
  expect(() => stepsOf(values, 0)).toThrow(message);
});
