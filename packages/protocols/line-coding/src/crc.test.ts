import { Random, range } from '@ip/common';
import { lacks, python } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { crcCases } from './answers.testing.js';
import * as lc from './index.js';
import { joined, through } from './rig.testing.js';

const ones = 2n ** 64n - 1n;
/** With the check values that CRC catalogues list for the text 123456789. */
const others = [
  [{ width: 5, polynomial: 5, start: 31, reflect: true, xorOut: 31 }, 0x19n],
  [{ width: 7, polynomial: 9, start: 0, reflect: false, xorOut: 0 }, 0x75n],
  [{ width: 24, polynomial: 0x864cfb, start: 0xb704ce, reflect: false, xorOut: 0 }, 0x21cf02n],
  [
    { width: 64, polynomial: 0x42f0e1eba9ea3693n, start: ones, reflect: true, xorOut: ones },
    0x995dc9bbdf1939fan,
  ],
];
const even = { width: 8, polynomial: 0x1c, start: 1, reflect: false, xorOut: 3 };

describe('CRCs', () => {
  it('give the known answers', () => {
    for (const { hex, ...answers } of crcCases) {
      for (const name of ['crc8', 'crc16', 'crc32']) {
        expect(lc.crcOf(lc[name], Buffer.from(hex, 'hex'))).toBe(parseInt(answers[name], 16));
      }
    }
    const text = Buffer.from('123456789');
    for (const [spec, check] of others) {
      expect(lc.wideCrcOf(spec, text)).toBe(check);
      if (spec.width <= 32) expect(lc.crcOf(spec, text)).toBe(Number(check));
    }
    // RapidIO's status symbol 80 ff 0f.
    expect(lc.crcOfBits(lc.crc5, (0x80ff0fn >> 5n) << 1n, 20)).toBe(0x0f);
  });

  it.skipIf(lacks('python3'))('equal those of Python', () => {
    const random = new Random(2);
    const bytes = range(300).map(() => random.int(0, 255));
    const script = `import binascii, zlib\nd = bytes([${bytes}])\nprint([binascii.crc_hqx(d, 0xffff), zlib.crc32(d)])`;
    expect([lc.crcOf(lc.crc16, bytes), lc.crcOf(lc.crc32, bytes)]).toEqual(python(script));
  });

  it('refuse what does not fit', () => {
    expect(() => lc.crcOf({ ...lc.crc8, polynomial: 0x107 }, [])).toThrow('0x107 does not fit 8');
    expect(() => lc.crcOf(others[3][0], [])).toThrow('needs wideCrcOf');
  });

  const specs = [lc.crc8, lc.crc16, lc.crc32, even, ...others.map(([spec]) => spec)];
  it.each([
    [1, 1],
    [2, 1],
    [6, 1],
    [8, 2],
    [32, 1],
  ])('take words of %i bytes in hardware, by %i', (size, granule) => {
    const random = new Random(size);
    const words = range(40).map((n) => ({
      bytes: range(size).map(() => random.int(0, 255)),
      unused: (n * granule) % size,
    }));
    const rows = words.map(({ bytes, unused }) => ({
      data: joined(bytes.toReversed(), 8),
      unused,
    }));
    const results = through({ data: 8 * size, unused: 5 }, rows, 1, (m, { data, unused }) => {
      const values = specs.map((spec, n) => {
        const state = m.reg(`state${n}`, lc.crcStart(spec).type, { reset: spec.start });
        state.next(lc.crcStepPartial(spec, state, data, unused, { granule }));
        return [`crc${n}`, lc.crcValue(spec, state)];
      });
      return Object.fromEntries(values);
    });
    const message = words.flatMap(({ bytes, unused }) => bytes.slice(0, size - unused));
    expect(Object.values(results.at(-1))).toEqual(specs.map((spec) => lc.wideCrcOf(spec, message)));
  });

  it('take odd bits, and leave their residue', () => {
    const [result] = through({ data: 32 }, [{ data: 0xfeedcabbn }], 0, (_, { data }) => {
      const residue = (spec) => {
        const state = lc.crcStep(spec, lc.crcStart(spec), data);
        return lc.crcStep(spec, state, lc.crcTrailer(spec, state));
      };
      const five = lc.crcStep(lc.crc5, lc.crcStart(lc.crc5), data.truncate(19));
      return { five, short: residue(lc.crc16), long: residue(lc.crc32) };
    });
    const five = BigInt(lc.crcOfBits(lc.crc5, 0xfeedcabbn, 19));
    expect(result).toEqual({ five, short: 0n, long: 0xc704dd7bn });
    expect([lc.crc16, lc.crc32].map(lc.crcResidue)).toEqual([0n, 0xc704dd7bn]);
  });
});
