import { range } from '@ip/common';
import { bool } from '@ip/hdl';
import { describe, expect, it } from 'vitest';
import * as lc from './index.js';
import { chunks, joined, through } from './rig.testing.js';

const encoder = new lc.Encoder8b10b();
const groups = range(96).map((n) => encoder.encode(n % 8 === 0 ? lc.K.k28_5 : n));

describe('comma alignment', () => {
  it.each([
    [10, 'group'],
    [20, 'word'],
    [40, 'group'],
  ])('finds every offset in %i bits, to the %s', (width, boundary) => {
    const rows = chunks(groups, width / 10).map((word) => ({ word: joined(word, 10) }));
    const results = through({ word: width }, rows, 2, (m, { word }, h) => {
      const inverted = 0x2aaaaaaa;
      const { bits } = lc.serialLanes(
        h,
        'lane',
        range(width).map(() => word),
        { delayBits: range(width), inverted },
      );
      const aligned = bits.map((raw, n) => {
        const options = {
          isFrozen: bool.of(false),
          inverts: bool.of(((inverted >> n) & 1) === 1),
          boundary,
        };
        return [`lane${n}`, lc.alignCommas(m, `aligner${n}`, raw, options).bits];
      });
      return Object.fromEntries(aligned);
    });
    for (const lane of range(width)) {
      const got = results.flatMap((row) =>
        range(width / 10).map((n) => Number((row[`lane${lane}`] >> BigInt(10 * n)) & 0x3ffn)),
      );
      expect(got.join()).toContain(groups.slice(24, 80).join());
      if (boundary === 'word') expect(got.indexOf(groups[25]) % 2).toBe(1);
    }
  });

  it('stays while frozen, and says where commas are', () => {
    const rows = groups.map((word, n) => ({ word, frozen: Number(n < 44) }));
    const results = through({ word: 10, frozen: 1 }, rows, 2, (m, { word, frozen }, h) => {
      const [raw] = lc.serialLanes(h, 'lane', [word], { delayBits: 3 }).bits;
      return lc.alignCommas(m, 'aligner', raw, { isFrozen: frozen.bit(0) });
    });
    const marks = results.map((row) => (row.isAligned ? 'on ' : row.isMisplaced ? 'off ' : ''));
    expect(marks.join('')).toMatch(/^(off ){7,8}(on ){5}$/);
  });

  it('is in the model too', () => {
    for (const offset of range(10)) {
      const aligner = Object.assign(new lc.CommaAligner(), { inverts: true });
      const bits = (joined(groups, 10) << BigInt(offset)) | (0x155n >> BigInt(10 - offset));
      expect(aligner.push(~bits, 960 + offset)).toEqual(groups);
      aligner.isFrozen = true;
      expect(aligner.push(~(joined(groups, 10) << 3n), 900)).not.toContain(groups[0]);
    }
  });
});

describe('the lane model', () => {
  it('delays, reorders, inverts and loses lanes', () => {
    const rows = range(20).map((n) => ({ a: n, b: 100 + n, lost: Number(n === 19) }));
    const results = through({ a: 10, b: 10, lost: 1 }, rows, 0, (_, { a, b, lost }, h) => {
      const options = { order: [1, 0], delayBits: [31, 10], inverted: 2, dead: 'low' };
      const { bits, signalDetect } = lc.serialLanes(h, 'lane', [a, b], {
        ...options,
        isLost: lost.bit(0),
      });
      return { first: bits[0], second: bits[1], signal: signalDetect[0] };
    });
    expect(results[10]).toEqual({ first: 2n * 107n, second: 1023n - 9n, signal: 1n });
    expect(results[19]).toEqual({ first: 0n, second: 0n, signal: 0n });
  });

  it('flips bits at its rate, by the seed', () => {
    const flips = (seed) =>
      through(
        { word: 20 },
        range(5000).map(() => ({ word: 0 })),
        0,
        (_, { word }, h) => ({
          bits: lc.serialLanes(h, 'lane', [word], { bitErrorRate: 0.01 }).bits[0],
        }),
        seed,
      )
        .map(({ bits }) => bits.toString(2))
        .join();
    const first = flips(1);
    expect(Math.abs(first.match(/1/g).length - 1000)).toBeLessThan(120);
    expect([flips(1) === first, flips(2) === first]).toEqual([true, false]);
  });

  it('has clocks that are off, and a PLL that takes its time', () => {
    expect(lc.offsetPeriods(300, -300)).toEqual([9997, 10_003]);
    const rows = range(9).map((n) => ({ reset: Number(n < 2 || n === 7) }));
    const results = through({ reset: 1 }, rows, 1, (m, { reset }) => ({
      isLocked: lc.lockAfter(m, 'pll', reset.bit(0), 3),
    }));
    expect(results.map(({ isLocked }) => isLocked).join('')).toBe('000001100');
  });
});
