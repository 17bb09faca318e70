import { Random, range } from '@ip/common';
import { expect, it } from 'vitest';
import { digestOf, match } from './matching.js';

const seen = (digest, length, isBad = false) => ({ digest, length, isBad, first: 0 });
const none = { flagged: 0, lost: 0, duplicated: 0, outOfOrder: 0, corrupted: 0 };

// Packets 1 to 5 are sent; 0 is a flagged arrival, and 9 one that was never sent.
const cases = [
  ['12345', {}],
  ['1245', { lost: 1 }],
  ['123', { lost: 2 }],
  ['12045', { flagged: 1 }],
  ['120345', { flagged: 1 }],
  ['1205', { flagged: 1, lost: 1 }],
  ['12945', { corrupted: 1 }],
  ['123345', { duplicated: 1 }],
];
const longOnly = [
  ['13245', { outOfOrder: 1 }],
  ['123415', { duplicated: 1 }],
];

it.each([
  ...cases.map((each) => [...each, 1]),
  ...[...cases, ...longOnly].map((each) => [...each, 64]),
])('judges the arrivals %s as %o, at %i bytes', (arrivals, counts, length) => {
  const sent = [1, 2, 3, 4, 5].map((digest) => seen(digest, length));
  const arrived = [...arrivals].map((digit) => seen(Number(digit), length, digit === '0'));
  expect(match(sent, arrived)).toMatchObject({ ...none, ...counts });
});

it('takes an abort that arrives with no flag as corrupted', () => {
  expect(match([seen(1, 64, true)], [seen(1, 64)])).toMatchObject({ ...none, corrupted: 1 });
});

it('is not misled by damaged bytes that look like later ones', () => {
  const random = new Random(1);
  const sent = range(20_000).map(() => seen(random.int(0, 255), 1));
  const arrivals = sent.map((packet, index) =>
    index % 50 === 7 ? seen(packet.digest ^ 4, 1) : packet,
  );
  expect(match(sent, arrivals)).toMatchObject({ ...none, corrupted: 400 });
});

it('gives every single-bit change another digest', () => {
  const flipped = range(8 * 64).map((bit) =>
    new Uint8Array(64).fill(1 << (bit % 8), bit >> 3, (bit >> 3) + 1),
  );
  expect(new Set([new Uint8Array(64), new Uint8Array(63), ...flipped].map(digestOf)).size).toBe(
    514,
  );
});
