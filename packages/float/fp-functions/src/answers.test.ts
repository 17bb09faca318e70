import { Random } from '@ip/common';
import { f16, f32, f64, operandStimulus } from '@ip/float';
import { fpConvert } from '@ip/fp-convert';
import { fpInvSqrt } from '@ip/fp-inv-sqrt';
import { fpLog } from '@ip/fp-log';
import { fpMult } from '@ip/fp-mult';
import { fpSqrt } from '@ip/fp-sqrt';
import { expect, it } from 'vitest';
import { configured, expectAnswers, expectValues, hex } from './answers.testing.js';
import { operationOf, resultsOf, small } from './answers.testing.js';
import known from './known-answers.json' with { type: 'json' };

const NAN = 0x7fc00000n;
const halves = { ...f16, flags: true };

it('gives known results and flags at the corners of IEEE 754', () => {
  for (const line of known.corners) {
    const [[name, format, rounding, ...operands], answers] = line
      .split(' = ')
      .map((half) => half.split(' '));
    for (const [at, subnormals] of ['ieee', 'flush'].entries()) {
      const core = configured({
        function: name,
        ...{ f16, f32, f64 }[format],
        rounding,
        subnormals,
        flags: true,
      });
      const [results] = core.model().push([operationOf(core, operands.map(hex))]);
      expect(Object.values(results), line).toEqual(answers.slice(2 * at, 2 * at + 2).map(hex));
    }
  }
});

it('adds and subtracts at once, with the flags of both', () =>
  expectAnswers({ function: 'addSub', ...halves }, [
    '4200 3C00 = 4400 4000 00',
    '7BFF FBFF = 0000 7C00 05',
    '7C00 7C00 = 7C00 7E00 10',
  ]));

it.each(['opSel', 's'])('adds while %s is 1, and subtracts while it is 0', async (selectPort) => {
  const core = configured({ function: 'addSub', ...f16, select: true, selectPort, latency: 3 });
  const operations = [1n, 0n, 1n].map((adds) => ({ a: 0x4200n, b: 0x3c00n, [selectPort]: adds }));
  expect(await resultsOf(core, operations)).toEqual([
    { q: 0x4400n },
    { q: 0x4000n },
    { q: 0x4400n },
  ]);
});

it('rounds multiplyAdd twice, and fma once', async () => {
  await expectAnswers({ function: 'multiplyAdd', flags: true }, [
    '3F800001 3F800001 BF800002 = 00000000 01',
    '7F7FFFFF 40000000 FF7FFFFF = 7F800000 05',
  ]);
  await expectAnswers({ function: 'fma', flags: true }, [
    '3F800001 3F800001 BF800002 = 28800000 00',
    '7F7FFFFF 40000000 FF7FFFFF = 7F7FFFFF 00',
    '00000000 7F800000 7FC00000 = 7FC00000 10',
  ]);
});

it('multiplies complex numbers', () =>
  expectValues({ function: 'complexMultiply' }, [
    [
      [2, 3, 5, 7],
      [-11, 29],
    ],
  ]));

it('gives the elements of a known matrix product', async () => {
  const [a, b, c] = Object.values(known.product).map((rows) =>
    rows.map((row) => row.split(' ').map(hex)),
  );
  const core = configured({ function: 'scalarProduct', dimension: 8, latency: 5 });
  const operations = a.flatMap((row) =>
    row.map((_, column) =>
      operationOf(
        core,
        row.flatMap((element, at) => [element, b[at][column]]),
      ),
    ),
  );
  expect((await resultsOf(core, operations)).map(({ q }) => q)).toEqual(c.flat());
});

it('clears only the sign in abs', () =>
  expectAnswers({ function: 'abs', ...f16 }, ['C200 = 4200', '8001 = 0001', 'FD55 = 7D55']));

it('takes -0 as below +0, and a number before a NaN, in min and max', async () => {
  const nans = ['7E01 C000 = C000 00', 'C000 FC01 = C000 10', 'FE01 7D00 = 7E00 10'];
  await expectAnswers({ function: 'min', ...halves }, [
    ...['3C00 4000 = 3C00 00', 'BC00 C000 = C000 00', '0000 8000 = 8000 00', '8000 0000 = 8000 00'],
    ...['0002 3C00 = 0000 00', '0000 8001 = 8000 00', '7C00 FE00 = 7C00 00', ...nans],
  ]);
  await expectAnswers({ function: 'max', ...halves, subnormals: 'ieee' }, [
    ...['3C00 4000 = 4000 00', 'BC00 C000 = BC00 00', '0000 8000 = 0000 00', '8000 0000 = 0000 00'],
    ...['0002 0001 = 0002 00', '7E00 FC00 = FC00 00', ...nans],
  ]);
});

it.each([
  ['lt', (a, b) => a < b],
  ['le', (a, b) => a <= b],
  ['eq', (a, b) => a === b],
  ['gt', (a, b) => a > b],
  ['ge', (a, b) => a >= b],
  ['ne', (a, b) => a !== b],
])('compares as JavaScript does in %s', (name, holds) => {
  const values = [-Infinity, -2, -1, -0, 0, 2 ** -149, 1, 2, Infinity, NaN];
  const rows = values.flatMap((a) => values.map((b) => [[a, b], [BigInt(holds(a, b))]]));
  return expectValues({ function: name, subnormals: 'ieee' }, rows);
});

it('calls a quiet NaN invalid only in a signaling comparison', async () => {
  await expectAnswers({ function: 'lt', ...halves }, ['7E00 0000 = 0 00', '7D00 0000 = 0 10']);
  await expectAnswers({ function: 'lt', ...halves, signaling: true }, ['7E00 0000 = 0 10']);
});

it('scales by any power of two in ldexp, rounding once', async () => {
  await expectAnswers({ function: 'ldexp', ...halves, subnormals: 'ieee' }, [
    ...['3E00 3 = 4A00 00', '0001 27 = 7800 00', '0001 28 = 7C00 05', '3E00 FFFFFFE8 = 0002 03'],
    ...['0001 7FFFFFFF = 7C00 05', 'FBFF 80000000 = 8000 03', '3C00 10000 = 7C00 05'],
    ...['8000 7FFFFFFF = 8000 00', 'FC00 80000000 = FC00 00', 'FD00 0 = 7E00 10'],
  ]);
  await expectAnswers({ function: 'ldexp', ...f16, scaleWidth: 2 }, [
    '3C00 1 = 4000',
    '3C00 2 = 3400',
    '0400 3 = 0000',
  ]);
});

it('converts words of any width, sign and fraction', async () => {
  await expectValues(
    { function: 'fixedToFloat', fixedWidth: 128, fractionWidth: -1, signed: false },
    [
      [[3n], [6]],
      [[1n << 125n], [2 ** 126]],
      [[1n << 127n], [Infinity]],
    ],
  );
  await expectValues({ function: 'floatToFixed', fixedWidth: 8, fractionWidth: 12 }, [
    [[-(2 ** -10)], [0xfcn]],
    [[1], [0x7fn]],
    [[NAN], [0x7fn]],
  ]);
  await expectValues({ function: 'floatToFloat' }, [[[1.5], [0x3ff8000000000000n]]]);
  await expectValues({ function: 'floatToFloat', outputE4m3: true, saturate: true }, [
    [[1000], [0x7en]],
  ]);
});

it.each([
  ['multiply', fpMult, {}],
  ['sqrt', fpSqrt, {}],
  ['invSqrt', fpInvSqrt, {}],
  ['log', fpLog, {}],
  ['floatToFixed', fpConvert, { operation: 'floatToFixed' }],
])('gives the special results of the core that has %s alone', async (name, alone, values) => {
  const outcomes = [];
  for (const specialCases of ['ieee', 'guide']) {
    const shared = { ...small, specialCases, flags: true };
    const [core, other] = [
      configured({ function: name, ...shared }),
      alone.configure({ ...values, ...shared }),
    ];
    const operations = operandStimulus(core.config.signature, new Random(1)).flat();
    const wanted = other
      .model()
      .push(operations.map((each) => operationOf(other, Object.values(each))));
    outcomes.push(await resultsOf(core, operations));
    expect(outcomes.at(-1)).toEqual(wanted.map(({ result, flags }) => ({ q: result, flags })));
  }
  expect(outcomes[0]).not.toEqual(outcomes[1]);
});
