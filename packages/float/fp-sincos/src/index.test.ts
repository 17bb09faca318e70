import { f16, f64 } from '@ip/float';
import { describe, expect, it } from 'vitest';
import * as elementary from '../../elementary/src/core.testing.js';
import { expectSymmetry } from '../../elementary/src/symmetry.testing.js';
import * as check from '../../float/src/family/operator.testing.js';
import { fpSincos } from './index.js';

it('gives a faithful sine in f32, of huge angles too', () =>
  elementary.expectEither(fpSincos, { operation: 'sin' }, [
    '3F800000 = 3F576AA4|3F576AA5',
    '6F79BE45 = 3F7FFFFF|3F800000',
    '7F7FFFFF = BF0599B4|BF0599B3',
  ]));

it('gives a faithful sine in f64, of huge angles too', () =>
  elementary.expectEither(fpSincos, { ...f64, operation: 'sin' }, [
    '3FF0000000000000 = 3FEAED548F090CEE|3FEAED548F090CEF',
    '7506AC5B262CA1FF = 3FEFFFFFFFFFFFFF|3FF0000000000000',
    '7FEFFFFFFFFFFFFF = 3F7452FC98B34E96|3F7452FC98B34E97',
  ]));

it('gives a faithful cosine in f32, of huge angles too', () =>
  elementary.expectEither(fpSincos, { operation: 'cos' }, [
    '3F800000 = 3F0A5140|3F0A5141',
    '6F79BE45 = B0DDEEAA|B0DDEEA9',
    '7F7FFFFF = 3F5A5F96|3F5A5F97',
  ]));

it('gives a faithful cosine in f64, of huge angles too', () =>
  elementary.expectEither(fpSincos, { ...f64, operation: 'cos' }, [
    '3FF0000000000000 = 3FE14A280FB5068B|3FE14A280FB5068C',
    '7506AC5B262CA1FF = BC214AE72E6BA22F|BC214AE72E6BA22E',
    '7FEFFFFFFFFFFFFF = BFEFFFE62ECFAB76|BFEFFFE62ECFAB75',
  ]));

it('gives a zero of the same sign as the sine of zero, and NaN for infinity', () =>
  elementary.expectEither(fpSincos, { ...f16, flags: true }, [
    '0000 = 0000 flags=00',
    '8000 = 8000 flags=00',
    '8123 = 8000 flags=00',
    'FC00 = 7E00 flags=10',
    'FE01 = 7E00 flags=00',
  ]));

it('gives 1 as the cosine of zero, and NaN for infinity', () =>
  elementary.expectEither(fpSincos, { ...f16, operation: 'cos', flags: true }, [
    '0000 = 3C00 flags=00',
    '8000 = 3C00 flags=00',
    '7C00 = 7E00 flags=10',
    '7C01 = 7E00 flags=10',
  ]));

it.each([
  ['sin', 'odd'],
  ['cos', 'even'],
])('has a %s that is %s, and never over 1 in size', (operation, symmetry) => {
  const sizes = expectSymmetry(fpSincos, { operation }, symmetry);
  expect(sizes.filter((size) => size > 0x3f800000n)).toEqual([]);
});

it('has a latency of 36 for sine and 35 for cosine, or any other', async () => {
  const latencyOf = (values) => fpSincos.configure(values).timing.latency;
  expect([{}, { operation: 'cos' }].map(latencyOf)).toEqual([36, 35]);
  await check.expectLatencies(fpSincos, f16, [0, 36]);
  await check.expectLatencies(fpSincos, { ...f16, operation: 'cos' }, [3, 35, 36]);
});

it("needs no more multipliers than the guide's 16", () => {
  const { config, declaration } = fpSincos.configure();
  expect(declaration.resources(config).multipliers).toBeLessThanOrEqual(16);
});

it('has no status outputs', () => {
  expect(check.portNames(fpSincos, f16)).toBe('clock data result');
});

it('refuses a longer exponent, and an operation that the vendor lacks', () => {
  expect(() => fpSincos.configure({ exponentWidth: 12 })).toThrow(/exponentWidth.*3 to 11/);
  const vendorInstances = [{ operation: 'TAN' }];
  expect(() => fpSincos.configure({ vendorInstances })).toThrow(/operation.*SIN, COS/);
});

describe.each(['sin', 'cos'])('as %s', (operation) =>
  elementary.checkCore(fpSincos, {
    values: { operation },
    vendorParameters: `.width_exp(5), .width_man(10), .pipeline(4), .operation("${operation.toUpperCase()}")`,
    operands: [0x4248n, 0xb800n, 0x8000n, 0x7bffn],
  }),
);
