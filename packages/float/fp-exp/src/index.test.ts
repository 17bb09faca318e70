import { f16 } from '@ip/float';
import { expect, it } from 'vitest';
import * as elementary from '../../elementary/src/core.testing.js';
import * as check from '../../float/src/family/operator.testing.js';
import { fpExp } from './index.js';

it("gives the guide's design example and truth table", () =>
  elementary.expectEither(fpExp, {}, [
    '1A03568C = 3F800000 underflow',
    'F3FCDEFF = 00000000 underflow',
    '7F800000 = 7F800000 overflow',
    '7FC00000 = 7FC00000 nan',
    'C1D449BA = 2C525980|2C525981',
    '40490FDB = 41B92024|41B92025',
    '42C80000 = 7F800000 overflow',
    '20000000 = 3F800000 underflow',
    'A0000000 = 3F800000 underflow',
    'C2C80000 = 00000000 underflow',
    '00400001 = 3F800000',
    '00000000 = 3F800000',
    '80000000 = 3F800000',
    'FF800000 = 00000000 zero',
  ]));

it('has normal results up to both ends of the range, and none past them', () =>
  elementary.expectEither(fpExp, {}, [
    '42B17217 = 7F7FFF84|7F7FFF85',
    '42B17218 = 7F800000 overflow',
    'C2AEAC4F = 00800025|00800026',
    'C2AEAC50 = 00000000 underflow',
  ]));

it('raises underflow for a result of 1, and not for its neighbours', () =>
  elementary.expectEither(fpExp, {}, [
    '32FFFFFF = 3F800000 underflow',
    'B2FFFFFF = 3F800000 underflow',
    '34000000 = 3F800001|3F800002',
    'B4000000 = 3F7FFFFE|3F7FFFFF',
  ]));

it('has subnormal results, and the flags as status, under IEEE rules', () =>
  elementary.expectEither(fpExp, { ...f16, subnormals: 'ieee', flags: true }, [
    '0000 = 3C00 flags=00',
    '0400 = 3C00 flags=01',
    'CC00 = 0001|0002 underflow flags=03',
    'FBFF = 0000 underflow zero flags=03',
    '7BFF = 7C00 overflow flags=05',
    '7C00 = 7C00 flags=00',
    'FC01 = 7E00 nan flags=10',
  ]));

it("has the guide's latency for its fraction, or any other", async () => {
  const latencyAt = (mantissaWidth) => fpExp.configure({ mantissaWidth }).timing.latency;
  expect([10, 23, 31, 38, 39, 52].map(latencyAt)).toEqual([17, 17, 22, 22, 25, 25]);
  await check.expectLatencies(fpExp, f16, [0, 3, 17]);
});

it('leaves out the ports that are not chosen', () => {
  expect(check.portNames(fpExp, { ...f16, statusPorts: ['nan'] })).toBe('clock data result nan');
});

it('takes no rounding but the faithful one', () => {
  expect(() => fpExp.configure({ rounding: 'nearestEven' })).toThrow(/rounding.*faithful/);
});

it("gives the vendor's module the pipeline of its format, if an instance has none", () => {
  const text = elementary.vendorText(fpExp, { width_exp: 11, width_man: 31 });
  expect(text).toContain('parameter pipeline = width_man == 31 ? 22 : 17;');
  expect(text).toContain('pipeline == 22');
});

elementary.checkCore(fpExp, {
  vendorParameters: '.width_exp(5), .width_man(10), .pipeline(4), .rounding("TO_NEAREST")',
  operands: [0x3c00n, 0x0400n, 0xfc00n, 0x7bffn, 0x7e00n],
});
