import { expect, it } from 'vitest';
import * as common from './index.js';

it('gives the range of a format', () => {
  expect(common.minOf({ width: 8, signed: true })).toBe(-128n);
  expect(common.maxOf({ width: 8, signed: true })).toBe(127n);
  expect(common.maxOf({ width: 70, signed: false })).toBe(2n ** 70n - 1n);
  expect([-128n, -129n, 127n, 128n].map((v) => common.bitsFor(v, true))).toEqual([8, 9, 8, 9]);
  expect([1, 2, 3, 16, 17].map(common.clog2)).toEqual([0, 1, 2, 4, 5]);
});

it('picks an array that holds both ends of every format exactly', () => {
  for (const signed of [false, true]) {
    for (let width = 1; width < 70; width++) {
      const format = { width, signed };
      const ends = [common.minOf(format), common.maxOf(format)];
      expect(common.toBigInts(common.intArrayOf(format, ends))).toEqual(ends);
    }
  }
});

it('suggests near words and otherwise lists the choices', () => {
  const known = ['inputWidth', 'decimation', 'coefficients'];
  expect(common.suggestion('input_width', known)).toBe('did you mean inputWidth?');
  expect(common.suggestion('decimaton', known)).toBe('did you mean decimation?');
  expect(common.suggestion('coef', known)).toBe('did you mean coefficients?');
  expect(common.suggestion('zebra', known)).toMatch(/^the choices are inputWidth, /);
});

it('quotes input without its control characters', () => {
  expect(common.quoted('a\u001b[2J\u202e')).toBe('"a\\u001b[2J\\u202e"');
  expect(common.quoted('x'.repeat(99), 3)).toBe('"xxx..."');
});

it('repeats a seed and spreads its values', () => {
  const draw = (seed) => {
    const random = new common.Random(seed);
    return common.range(600).map(() => random.int(1, 6));
  };
  expect(draw(1)).toEqual(draw(1));
  expect(draw(1)).not.toEqual(draw(2));
  expect(new Set(draw(1))).toEqual(new Set([1, 2, 3, 4, 5, 6]));
});

it('copies bytes from a source to a sink, and patches them', async () => {
  const sink = common.memorySink('out');
  for await (const chunk of common.memorySource('in', 'ab'.repeat(900), 7).chunks) {
    await sink.write(chunk);
  }
  await sink.patch(0, Uint8Array.of(0x41));
  expect(new TextDecoder().decode(sink.bytes())).toBe(`Ab${'ab'.repeat(899)}`);
});
