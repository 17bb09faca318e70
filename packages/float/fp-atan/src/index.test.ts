import { f16, f64 } from '@ip/float';
import { expect, it } from 'vitest';
import * as elementary from '../../elementary/src/core.testing.js';
import { expectSymmetry } from '../../elementary/src/symmetry.testing.js';
import * as check from '../../float/src/family/operator.testing.js';
import { fpAtan } from './index.js';

it('is faithful in f32', () =>
  elementary.expectEither(fpAtan, {}, [
    '33D6BF95 = 33D6BF94|33D6BF95',
    '3DCCCCCD = 3DCC1F14|3DCC1F15',
    '3F800000 = 3F490FDA|3F490FDB',
    'BF800000 = BF490FDB|BF490FDA',
    '3F800001 = 3F490FDB|3F490FDC',
    '41200000 = 3FBC4DE9|3FBC4DEA',
    '501502F9 = 3FC90FDA|3FC90FDB',
    'FF7FFFFF = BFC90FDB|BFC90FDA',
  ]));

it('is faithful in f64, and gives the nearest number to π/2 for infinity', () =>
  elementary.expectEither(fpAtan, f64, [
    '3E7AD7F29ABCAF48 = 3E7AD7F29ABCAF2E|3E7AD7F29ABCAF2F',
    '3FB999999999999A = 3FB983E282E2CC4C|3FB983E282E2CC4D',
    '3FF0000000000000 = 3FE921FB54442D18|3FE921FB54442D19',
    'BFF0000000000000 = BFE921FB54442D19|BFE921FB54442D18',
    '3FF0000000000001 = 3FE921FB54442D19|3FE921FB54442D1A',
    '4024000000000000 = 3FF789BD2C160053|3FF789BD2C160054',
    '4202A05F20000000 = 3FF921FB543D4DE0|3FF921FB543D4DE1',
    'FFEFFFFFFFFFFFFF = BFF921FB54442D19|BFF921FB54442D18',
    'FFF0000000000000 = BFF921FB54442D18',
  ]));

it('keeps the sign of a zero or an infinity, and passes a NaN on', () =>
  elementary.expectEither(fpAtan, { flags: true }, [
    '00000000 = 00000000 flags=00',
    '80000000 = 80000000 flags=00',
    '80400000 = 80000000 flags=00',
    '7F800000 = 3FC90FDB flags=01',
    'FF800000 = BFC90FDB flags=01',
    'FFC00001 = 7FC00000 flags=00',
    '7F800001 = 7FC00000 flags=10',
  ]));

it('can keep subnormals', () =>
  elementary.expectEither(fpAtan, { ...f16, subnormals: 'ieee', flags: true }, [
    '8123 = 8123 flags=03',
  ]));

it('is odd', () => {
  expectSymmetry(fpAtan, {}, 'odd');
});

it('has a latency of 34, or any other', async () => {
  expect(fpAtan.configure().timing.latency).toBe(34);
  await check.expectLatencies(fpAtan, f16, [0, 3, 34, 36]);
});

it('has no status outputs', () => {
  expect(check.portNames(fpAtan, f16)).toBe('clock data result');
});

it('refuses a longer exponent, and any rounding but faithful', () => {
  expect(() => fpAtan.configure({ exponentWidth: 12 })).toThrow(/exponentWidth.*3 to 11/);
  expect(() => fpAtan.configure({ rounding: 'up' })).toThrow(/rounding.*faithful/);
});

elementary.checkCore(fpAtan, {
  vendorParameters: '.width_exp(5), .width_man(10), .pipeline(4), .rounding("TO_NEAREST")',
  operands: [0x4248n, 0xb800n, 0x8000n, 0x7c00n],
});
