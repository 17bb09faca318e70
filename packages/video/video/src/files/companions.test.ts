import { expect, it } from 'vitest';
import { toPattern } from './patterns.js';

it('reuses the plane of Cb and Cr only for a frame in the same memory', () => {
  const format = { width: 2, height: 1, bits: 8, color: 'ycbcr', sampling: '422' };
  const [luma, cb, cr] = [Uint8Array.of(0, 0), Uint8Array.of(1), Uint8Array.of(2)];
  const [first] = toPattern(format, [luma, cb, cr]);
  cb[0] = 3;
  expect(toPattern(format, [luma, cb, cr])[0]).toBe(first);
  const [other] = toPattern(format, [luma, cb, Uint8Array.of(4)]);
  expect([...first, ...other]).toEqual([3, 2, 3, 4]);
});
