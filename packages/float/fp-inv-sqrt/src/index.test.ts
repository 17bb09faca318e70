import { f16, f64 } from '@ip/float';
import { expect, it } from 'vitest';
import * as elementary from '../../elementary/src/core.testing.js';
import * as check from '../../float/src/family/operator.testing.js';
import { fpInvSqrt } from './index.js';

it("gives the guide's design example and truth table", () =>
  elementary.expectEither(fpInvSqrt, {}, [
    '05AE470B = 5C5B64CD|5C5B64CE',
    'E8A7E93D = FFC00000 nan',
    '00000004 = 7F800000 division_by_zero',
    '7F800000 = 00000000 zero',
    '40490FDB = 3F106EBA|3F106EBB',
    '80400001 = FF800000 division_by_zero',
    '00000000 = 7F800000 division_by_zero',
    '80000000 = FF800000 division_by_zero',
    'FF800000 = 80000000 zero',
    '7FC00000 = 7FC00000 nan',
    'FF800001 = FFC00000 nan',
  ]));

it('is faithful in f64, and exact for powers of four', () =>
  elementary.expectEither(fpInvSqrt, f64, [
    '4000000000000000 = 3FE6A09E667F3BCC|3FE6A09E667F3BCD',
    '4010000000000000 = 3FE0000000000000',
    '3FF0000000000001 = 3FEFFFFFFFFFFFFF|3FF0000000000000',
    '400FFFFFFFFFFFFF = 3FE0000000000000|3FE0000000000001',
    '0010000000000000 = 5FE0000000000000',
    '7FEFFFFFFFFFFFFF = 1FF0000000000000|1FF0000000000001',
  ]));

it('has one NaN, no root of minus infinity and roots of subnormals under IEEE rules', () =>
  elementary.expectEither(fpInvSqrt, { ...f16, subnormals: 'ieee', flags: true }, [
    'FC00 = 7E00 nan flags=10',
    'FE00 = 7E00 nan flags=00',
    '8001 = 7E00 nan flags=10',
    '8000 = FC00 division_by_zero flags=08',
    '0001 = 6C00 flags=00',
    '4000 = 39A8|39A9 flags=01',
  ]));

it('has a latency of 26 or 36 by its fraction, or any other', async () => {
  const latencyAt = (mantissaWidth) => fpInvSqrt.configure({ mantissaWidth }).timing.latency;
  expect([10, 23, 39, 40, 52].map(latencyAt)).toEqual([26, 26, 26, 36, 36]);
  await check.expectLatencies(fpInvSqrt, f16, [0, 3, 26]);
});

it('leaves out the ports that are not chosen', () => {
  expect(check.portNames(fpInvSqrt, f16)).toBe('clock data result zero division_by_zero nan');
  expect(check.portNames(fpInvSqrt, { ...f16, statusPorts: [] })).toBe('clock data result');
});

it("gives the vendor's module the pipeline of its format, if an instance has none", () => {
  const text = elementary.vendorText(fpInvSqrt, { width_exp: 11, width_man: 40 });
  expect(text).toContain('parameter pipeline = width_man == 40 ? 36 : 26;');
  expect(text).toContain('pipeline == 36');
});

elementary.checkCore(fpInvSqrt, {
  vendorParameters: '.width_exp(5), .width_man(10), .pipeline(4), .rounding("TO_NEAREST")',
  operands: [0x4248n, 0xbc00n, 0x8000n, 0xfc00n],
});
