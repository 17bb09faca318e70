import { collect, range } from '@ip/common';
import { f16 } from '@ip/float';
import { fpDiv } from '@ip/fp-div';
import { expect, it } from 'vitest';
import * as check from '../../float/src/family/operator.testing.js';
import { fpInv } from './index.js';
import known from './known-answers.json' with { type: 'json' };

it("gives the guide's design example and truth table", () =>
  check.expectAnswers(fpInv, {}, [...known.designExample, ...known.truthTable]));

it("equals the divider's 1 over x, for every positive f16", async () => {
  const values = { ...f16, subnormals: 'ieee', flags: true, statusPorts: [] };
  const all = range(0x8000).map(BigInt);
  const resultsOf = async (core, operationOf) => {
    const chunks = await collect(core.configure(values).simulate([all.map(operationOf)]));
    return chunks.flat().map(({ result, flags }) => Number((result << 5n) | flags));
  };
  const quotients = await resultsOf(fpDiv, (datab) => ({ dataa: 0x3c00n, datab }));
  expect(await resultsOf(fpInv, (data) => ({ data }))).toEqual(quotients);
});

it('has a latency of 20 or 27 by its fraction, or any other', async () => {
  const latencyAt = (mantissaWidth) => fpInv.configure({ mantissaWidth }).timing.latency;
  expect([10, 23, 39, 40, 52].map(latencyAt)).toEqual([20, 20, 20, 27, 27]);
  await check.expectLatencies(fpInv, f16, [0, 3, 27]);
});

it.each([check.plainE4m3, check.e5m2, check.e3m4])(
  'agrees with its model on every operand of %j',
  async (format) => {
    for (const subnormals of ['flush', 'ieee']) {
      await check.expectEveryOperandAgrees(fpInv, {
        ...format,
        subnormals,
        rounding: 'dynamic',
        flags: true,
      });
    }
  },
);
