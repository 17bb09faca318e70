import { Random } from '@ip/common';
import { verify } from '@ip/core';
import { f16 } from '@ip/float';
import { describe, expect, it } from 'vitest';
import { configured, hex, operationOf, resultsOf } from './answers.testing.js';
import { isElementary } from './functions.js';
import { functionNames, fpFunctions } from './index.js';
import known from './known-answers.json' with { type: 'json' };
import { randomParams } from './random-params.js';
import { stimulus } from './stimulus.js';

it('has 44 functions', () => expect(new Set(functionNames).size).toBe(44));

describe.each(functionNames)('%s', (name) => {
  it('agrees with its model in a small format, through stalls and clears', async () => {
    const random = new Random(functionNames.indexOf(name) + 1);
    const format = { exponentWidth: random.int(3, 6), mantissaWidth: random.int(2, 6) };
    await verify(fpFunctions.configure({ ...randomParams(random, name), ...format }), {
      stall: 0.2,
    });
  });

  // The known answers below run the elementary functions in f32.
  if (isElementary(name)) return;
  it('agrees with its model in f32', () => verify(configured({ function: name })));
});

it.each(Object.entries(known.elementary))(
  'gives known values of %s in f32',
  async (name, lines) => {
    const core = configured({
      function: name.replace('Pi', ''),
      subnormals: 'ieee',
      ...(name.endsWith('Pi') && { scaleByPi: true }),
    });
    // A line has the operands, and the true value rounded to nearest, down and up.
    const rows = lines.map((line) => line.split(' ').map(hex));
    const others = stimulus(core.config, new Random(1))[0];
    const operations = rows.map((row) => operationOf(core, row.slice(0, -3)));
    const results = await resultsOf(core, [...operations, ...others]);
    rows.forEach((row, at) => expect(row.slice(-2), lines[at]).toContain(results[at].q));
  },
);

describe('the preview', () => {
  const panelsOf = async (values) => {
    const { config, declaration } = configured({ ...f16, ...values });
    return declaration.preview(config, {});
  };
  const worstOf = ({ chart }) => Math.max(...chart.series[0].y.map(Math.abs));

  it.each([
    [{ function: 'fma' }, 0.45, 0.5],
    [{ function: 'fma', rounding: 'faithful' }, 0.9, 1],
    [{ function: 'fixedToFloat' }, 0.45, 0.5],
    [{ function: 'atan2', scaleByPi: true }, 0.45, 1],
    // Rounding the product first is costly where the sum cancels.
    [{ function: 'multiplyAdd' }, 4, 2 ** 11],
  ])('shows the errors of %j', async (values, least, most) => {
    const [errors] = await panelsOf(values);
    expect(worstOf(errors)).toBeGreaterThan(least);
    expect(worstOf(errors)).toBeLessThanOrEqual(most);
  });

  it('shows a running sum drift, the more if it is cut toward zero', async () => {
    const values = { function: 'accumulate', exponentWidth: 8, mantissaWidth: 23 };
    const [nearest] = await panelsOf(values);
    const [cut] = await panelsOf({ ...values, rounding: 'faithful' });
    expect(worstOf(nearest)).toBeGreaterThan(1);
    expect(worstOf(cut)).toBeGreaterThan(8 * worstOf(nearest));
  });

  it('has only a table for an exact function', async () => {
    expect((await panelsOf({ function: 'max' })).map(({ kind }) => kind)).toEqual(['table']);
  });
});
