import { Random, range } from '@ip/common';
import { verify } from '@ip/core';
import { Encoder } from '@ip/trellis';
import { describe, expect, it } from 'vitest';
import { nodeSyncSearch } from '../bench/node-sync.js';
import { asPacket, doubleFedBits, doubleFeed, viterbi } from '../index.js';
import { gsmCode, Pins, smallCode } from './pins.testing.js';

const hybrid = { architecture: 'hybrid' };
const watching = { berEstimator: true, nodeSync: true };
const tailBiting = { termination: 'tailBiting', maxBlock: 20 };
const mixedSets = [
  { constraintLength: 4, polynomials: ['15', '17', '13'], invert: [false, true, false] },
  { ...smallCode, mode: 'tcm' },
  { constraintLength: 5, polynomials: ['23', '16'] },
];
const eightSets = range(8).map((set) => ({
  constraintLength: 3 + (set % 3),
  polynomials: ['7', '5', '6', '3', '7', '4', '5'].slice(0, 2 + (set % 6)),
}));

describe('agrees with the model on noisy packets, under stalls', () => {
  it.each(
    Object.entries({
      'parallel, mixed code sets': { codeSets: mixedSets, ...watching, traceback: 12 },
      'parallel, from state 0, hard decisions': {
        ...smallCode,
        bestStateFinder: false,
        softBits: 1,
      },
      'parallel, truncated, packed': { ...smallCode, termination: 'truncated', packedPorts: true },
      'parallel, tail-biting': { ...smallCode, ...tailBiting },
      'tail-biting, many times round': { ...smallCode, ...tailBiting, maxBlock: 6, traceback: 40 },
      'whole blocks': { ...smallCode, optimization: 'block', maxBlock: 32, ...watching },
      continuous: {
        codeSets: [smallCode, { ...smallCode, polynomials: ['7', '6', '5'] }],
        optimization: 'continuous',
        ...watching,
      },
      'hybrid, mixed code sets, tail-biting': {
        codeSets: mixedSets,
        ...hybrid,
        ...tailBiting,
        ...watching,
      },
      'hybrid, eight code sets, packed': {
        codeSets: eightSets,
        ...hybrid,
        ...watching,
        packedPorts: true,
      },
      'hybrid, a short code': { ...smallCode, ...hybrid, softBits: 16, termination: 'truncated' },
      'hybrid, 2 units': { ...hybrid, acsUnits: 2 },
      'hybrid, 8 units': {
        ...hybrid,
        acsUnits: 8,
        constraintLength: 8,
        polynomials: ['371', '247'],
      },
    }),
  )('%s', async (_, params) => {
    expect(await verify(viterbi.configure(params), { stall: 0.3 })).toBeGreaterThan(100);
  });
});

describe.each([{}, hybrid])('clean data through %o', (architecture) => {
  const pins = new Pins({ ...gsmCode, ...architecture, ...watching });

  it('comes out as it was sent, in packets of every short length', () => {
    const packets = range(12).map((at) => pins.packet(at + 1, { ebN0Db: undefined, end: 'known' }));
    const { bits, last } = pins.send(packets);
    expect(bits).toEqual(packets.flatMap(({ sent }) => sent));
    expect(last.numerr).toBe(0);
  });

  it('gives back a tail-biting block that is fed twice', () => {
    const block = pins.packet(40, { ebN0Db: undefined, isTailBiting: true });
    const { bits } = pins.send([doubleFeed(block, 2)]);
    expect([...doubleFedBits(Uint8Array.from(bits))]).toEqual(block.sent);
  });

  it('shows an unknown rotation by its low error count', () => {
    const { packets, hidden, found } = nodeSyncSearch(pins.config, new Random(3), []);
    const counts = packets.map((packet) => pins.send([packet]).last.numerr);
    expect([hidden, found]).toEqual([1, 1]);
    expect(counts[0]).toBeGreaterThan(15);
    expect(counts.slice(1)).toEqual([0, 0]);
  });
});

it('decodes 16-PSK through the same four metrics', () => {
  const pins = new Pins({ ...gsmCode, mode: 'tcm', softBits: 5, termination: 'truncated' });
  const random = new Random(5);
  const sent = Uint8Array.from(range(80), () => random.int(0, 1));
  const symbols = [...new Encoder(pins.config.codes[0], 0).push(sent)].flatMap((word) => {
    // In sixteenths of a turn; each subset is every fourth point.
    const angle = word + 4 * random.int(0, 3) + 1.1 * (random.fraction() - 0.5);
    const distanceTo = (subset) => Math.abs(((angle - subset + 18) % 4) - 2);
    return [3, 2, 1, 0].map((subset) => 31 - Math.round(15 * distanceTo(subset)));
  });
  expect(pins.send([asPacket({ symbols: Int16Array.from(symbols) }, 4)]).bits).toEqual([...sent]);
});

it.each([
  { ...smallCode, softBits: 1, optimization: 'block', maxBlock: 100 },
  {
    constraintLength: 4,
    polynomials: ['15', '17', '13', '11'],
    softBits: 6,
    bestStateFinder: false,
  },
  { ...gsmCode, invert: [true, false], softBits: 2, termination: 'tailBiting', maxBlock: 100 },
  {
    ...hybrid,
    constraintLength: 6,
    polynomials: ['65', '57'],
    acsUnits: 2,
    termination: 'truncated',
  },
  { ...hybrid, puncture: '3/4', traceback: 84, acsUnits: 4, softBits: 12 },
])('decodes clean data without error with %o', (params) => {
  const pins = new Pins(params);
  const packets = [100, 7].map((steps) => pins.packet(steps, { ebN0Db: undefined, end: 'known' }));
  expect(pins.send(packets, { quiet: 400 }).bits).toEqual(packets.flatMap(({ sent }) => sent));
});
