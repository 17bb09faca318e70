import { describe, expect, it } from 'vitest';
import { asPacket, misuse } from '../data.js';
import { gsmCode, Pins } from './pins.testing.js';

const code = {
  constraintLength: 3,
  polynomials: ['7', '5', '6'],
  berEstimator: true,
  nodeSync: true,
};

/** The bits and the flags from reset, which must be followed by a good packet's. */
function outcomeOf(pins, chunks) {
  pins.reset();
  const good = pins.packet(20, { ebN0Db: undefined, end: 'known' });
  const { bits, last } = pins.send([...chunks, good]);
  expect(bits.slice(-20)).toEqual(good.sent);
  return { bits: bits.slice(0, -20), error: last.error };
}

const withStart = (pins, packet, start) => asPacket(packet, pins.config.fields, start);

describe.each(['parallel', 'hybrid'])('a %s core flags', (architecture) => {
  const pins = new Pins({ ...code, architecture, traceback: 20 });

  it('words outside a packet, and drops them', () => {
    const stray = { ...pins.packet(3), marks: [{ step: 2, end: {} }] };
    expect(outcomeOf(pins, [stray])).toEqual({ bits: [], error: misuse.outsidePacket });
  });

  it('a start inside a packet, which ends from state 0', () => {
    const whole = pins.packet(25);
    const cut = { ...whole, marks: whole.marks.slice(0, 1) };
    expect(outcomeOf(pins, [cut])).toEqual({
      bits: pins.expected(whole),
      error: misuse.startInPacket,
    });
  });

  it.each([
    [{ codeSet: 1 }, {}],
    [{ rotation: 3 }, {}],
    [{ traceback: 7 }, { traceback: 8 }],
    [{ traceback: 21 }, { traceback: 20 }],
  ])('the setting %o, and uses %o', (given, used) => {
    const packet = pins.packet(70);
    expect(outcomeOf(pins, [withStart(pins, packet, given)])).toEqual({
      bits: pins.expected(withStart(pins, packet, used)),
      error: misuse.badSetting,
    });
  });

  it('nothing for a packet of one word', () => {
    expect(outcomeOf(pins, [pins.packet(1, { end: { state: 2 } })])).toEqual({
      bits: [1],
      error: 0,
    });
  });
});

describe.each([{ optimization: 'block' }, { termination: 'tailBiting' }])(
  'a core with %o',
  (params) => {
    const pins = new Pins({ ...gsmCode, ...params, maxBlock: 32 });

    it('takes a block of the largest size', () => {
      const packet = pins.packet(32);
      expect(outcomeOf(pins, [packet])).toEqual({ bits: pins.expected(packet), error: 0 });
    });

    it('ends a longer one there, and drops the rest', () => {
      const packet = pins.packet(40, { end: { state: 5 } });
      const kept = asPacket({ symbols: packet.symbols.slice(0, 64) }, 2);
      expect(outcomeOf(pins, [packet])).toEqual({
        bits: pins.expected(kept),
        error: misuse.tooLong,
      });
    });
  },
);
