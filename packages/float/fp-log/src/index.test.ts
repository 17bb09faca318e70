import { f16 } from '@ip/float';
import { expect, it } from 'vitest';
import * as elementary from '../../elementary/src/core.testing.js';
import * as check from '../../float/src/family/operator.testing.js';
import { fpLog } from './index.js';

it("gives the guide's design example and truth table", () =>
  elementary.expectEither(fpLog, {}, [
    '00000000 = FF800000',
    '80000000 = FFC00000 nan',
    '00400000 = FF800000',
    '00800000 = C2AEAC50|C2AEAC4F',
    '3F800000 = 00000000 zero',
    '40490FDB = 3F928682|3F928683',
    'C0490FDB = FFC00000 nan',
    '7F800000 = 7F800000',
    '7FC00000 = 7FC00000 nan',
    'FF800001 = FFC00000 nan',
    '80000001 = FFC00000 nan',
  ]));

it('keeps its precision just above and below 1', () =>
  elementary.expectEither(fpLog, {}, [
    '3F800001 = 33FFFFFF|34000000',
    '3F7FFFFF = B3800000|B3800001',
  ]));

it('has one NaN, a pole at -0 and logarithms of subnormals under IEEE rules', () =>
  elementary.expectEither(fpLog, { ...f16, subnormals: 'ieee', flags: true }, [
    '8000 = FC00 flags=08',
    'BC00 = 7E00 nan flags=10',
    'FE00 = 7E00 nan flags=00',
    '0001 = CC28|CC29 flags=01',
    '3C00 = 0000 zero flags=00',
  ]));

it("has the guide's latency for its fraction, or any other", async () => {
  const latencyAt = (mantissaWidth) => fpLog.configure({ mantissaWidth }).timing.latency;
  expect([10, 23, 31, 36, 37, 42, 43, 48, 49, 52].map(latencyAt)).toEqual([
    21, 21, 25, 25, 28, 28, 31, 31, 34, 34,
  ]);
  await check.expectLatencies(fpLog, f16, [0, 3, 21]);
});

it('leaves out the ports that are not chosen', () => {
  expect(check.portNames(fpLog, { ...f16, statusPorts: ['nan'] })).toBe('clock data result nan');
});

it("has no rounding among the vendor's parameters", () => {
  const vendorInstances = [{ rounding: 'TO_NEAREST' }];
  expect(() => fpLog.configure({ vendorInstances })).toThrow(/no parameter .rounding/);
});

it("gives the vendor's module the pipeline of its format, if an instance has none", () => {
  const text = elementary.vendorText(fpLog, { width_exp: 11, width_man: 31 });
  expect(text).toContain('parameter pipeline = width_man == 31 ? 25 : 21;');
  expect(text).toContain('pipeline == 25');
});

elementary.checkCore(fpLog, {
  vendorParameters: '.width_exp(5), .width_man(10), .pipeline(4)',
  operands: [0x4248n, 0x3c00n, 0x8000n, 0x0000n],
});
