import { f16, f32, f64 } from '@ip/float';
import { expect, it } from 'vitest';
import * as check from '../../float/src/family/operator.testing.js';
import { fpConvert } from './index.js';
import known from './known-answers.json' with { type: 'json' };

const formats = { f16, f32, f64 };
const toFloat = ({ exponentWidth, mantissaWidth }) => ({
  operation: 'floatToFloat',
  outputExponentWidth: exponentWidth,
  outputMantissaWidth: mantissaWidth,
});
const answers = (values, ...lines) => check.expectAnswers(fpConvert, values, lines);

it("gives the guide's design example", () =>
  answers({ ...f64, operation: 'floatToInt', fixedWidth: 64 }, ...known.designExample));

it.each(known.corners)('converts the corner: $why', ({ format, to, params, answer }) =>
  answers(
    {
      ...formats[format],
      ...params,
      ...(to && toFloat(formats[to])),
      subnormals: 'ieee',
      flags: true,
      latency: 0,
    },
    answer,
  ),
);

it('reads integers of any width, signed or not, and fixed point', async () => {
  await answers({ fixedWidth: 4 }, '0 = 00000000', '8 = C1000000', 'F = BF800000');
  await answers(
    { fixedWidth: 128, signed: false, rounding: 'down' },
    `${'F'.repeat(32)} = 7F7FFFFF`,
  );
  await answers(
    { operation: 'fixedToFloat', fixedWidth: 16, fractionWidth: 12 },
    'E800 = BFC00000',
  );
  await answers({ operation: 'fixedToFloat', fixedWidth: 4, fractionWidth: -8 }, '3 = 44400000');
});

it('rounds to an integer by the mode', () =>
  answers(
    { ...f16, operation: 'floatToInt', fixedWidth: 8, rounding: 'dynamic' },
    ...['FE', 'FE', 'FD', 'FE', 'FD'].map((result, rm) => `C100 ${rm} = ${result}`),
    '8001 2 = 00',
  ));

it('gives a NaN the integer 0 as the guide does, or the largest', async () => {
  const values = { ...f16, operation: 'floatToInt', fixedWidth: 8, flags: true };
  await answers(values, 'FE00 = 00 nan flags=10', 'FC00 = 80 overflow flags=10');
  await answers({ ...values, specialCases: 'ieee' }, 'FE00 = 7F nan flags=10');
});

it('converts between floats when one field grows and the other shrinks', async () => {
  await answers(
    { ...f16, ...toFloat({ exponentWidth: 8, mantissaWidth: 7 }) },
    '7BFF = 4780',
    '0400 = 3880',
  );
  await answers(
    { exponentWidth: 8, mantissaWidth: 7, ...toFloat(f16) },
    '3F81 = 3C08',
    '4780 = 7C00 overflow',
    'FF80 = FC00 overflow',
    'B800 = 8000 underflow',
    'FF81 = 7E00 nan',
  );
  await answers({ ...toFloat(f16), specialCases: 'ieee' }, 'FF800000 = FC00');
});

it('converts to and from E4M3, where the plain format stops at 240', async () => {
  const values = { operation: 'floatToFloat', outputE4m3: true };
  await answers(
    values,
    '43E00000 = 7E',
    '43F00000 = 7F nan overflow',
    '7F800000 = 7F nan overflow',
  );
  await answers({ ...values, saturate: true }, 'C3F00000 = FE overflow', '7FC00000 = 7F nan');
  await answers(toFloat(check.plainE4m3), '43700000 = 77', '43800000 = 78 overflow');
  await answers(
    fpConvert.preset('from-e4m3'),
    '7E = 43E00000',
    '78 = 43800000',
    'FF = 7FC00000 nan',
    '01 = 3B000000',
  );
});

it("has the guide's latencies, or any other", async () => {
  const cases = [{}, { operation: 'floatToFixed' }, toFloat(f64), { ...f64, ...toFloat(f32) }];
  expect(cases.map((values) => fpConvert.configure(values).timing.latency)).toEqual([6, 6, 2, 3]);
  expect(fpConvert.configure({ mantissaWidth: 7, ...toFloat(f32) }).timing.latency).toBe(3);
  await check.expectLatencies(fpConvert, { ...f16, operation: 'floatToInt' }, [1, 6]);
});

it('has status outputs only from a float', () => {
  expect(check.portNames(fpConvert, {})).toBe('clock dataa result');
  expect(check.portNames(fpConvert, toFloat(f64))).toBe(
    'clock dataa result overflow underflow nan',
  );
});

it.each([
  ['fractionWidth', { fractionWidth: 4 }],
  ['statusPorts', { statusPorts: ['nan'] }],
  ['outputMantissaWidth', { outputMantissaWidth: 10 }],
  ['outputE4m3', { operation: 'floatToInt', outputE4m3: true }],
  ['fixedWidth', { operation: 'floatToFloat', fixedWidth: 16 }],
  ['signed', { operation: 'floatToFloat', signed: false }],
  ['saturate', { operation: 'floatToFloat', e4m3: true, saturate: true }],
  ['exponentWidth', { e4m3: true, exponentWidth: 5 }],
  ['outputMantissaWidth', { operation: 'floatToFloat', outputExponentWidth: 12 }],
])('refuses %s in %j', (name, values) => {
  expect(() => fpConvert.configure(values)).toThrow(new RegExp(`^${name}: `));
});

it.each(['intToFloat', 'floatToInt'])(
  'takes back the statusPorts that it reports in %s',
  (operation) => {
    const { params } = fpConvert.configure({ operation });
    for (const statusPorts of [fpConvert.param('statusPorts').default, params.statusPorts ?? []]) {
      expect(fpConvert.configure({ operation, statusPorts }).params).toEqual(params);
    }
  },
);

it.each([
  { ...check.e5m2, operation: 'floatToFloat', outputE4m3: true },
  { ...toFloat(check.e5m2), e4m3: true },
  { ...check.plainE4m3, ...toFloat(check.e3m4) },
  { ...check.plainE4m3, operation: 'floatToFixed', fixedWidth: 8, fractionWidth: 3 },
  { ...check.e5m2, operation: 'floatToInt', fixedWidth: 8, signed: false },
  { ...check.e3m4, operation: 'fixedToFloat', fixedWidth: 8, fractionWidth: 7 },
  { e4m3: true, operation: 'fixedToFloat', fixedWidth: 8, fractionWidth: -2, saturate: true },
])('agrees with its model on every 8-bit operand: %j', async (values) => {
  for (const subnormals of ['flush', 'ieee']) {
    await check.expectEveryOperandAgrees(fpConvert, {
      ...values,
      subnormals,
      rounding: 'dynamic',
      flags: true,
    });
  }
});
