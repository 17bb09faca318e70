import { Random, range } from '@ip/common';
import { elaborate, uint } from '@ip/hdl';
import { Simulator } from '@ip/sim';
import { describe, expect, it } from 'vitest';
import { carry, columnsOf, randomPackets } from '../designs.testing.js';
import { atlanticFifo, interleaveRows, packetRows } from '../index.js';

const slave = { role: 'slave', threshold: 6, burst: 6 };
const plain = { link: { width: 16 }, depth: 16, input: slave, output: slave };
const room = { role: 'slave', packetBytes: 19, startDelay: 2 };
const whole = { role: 'slave', wholePackets: true };
const link = { width: 16, addressWidth: 3, addressMode: 'interleaved' };
const mixed = { ...plain, link, addresses: 3 };

/** Both flags after each word of one packet, which nobody reads. */
function flagsAfter(params, words) {
  const simulator = new Simulator(elaborate(atlanticFifo, { ...plain, ...params }));
  simulator.reset();
  simulator.step();
  const flags = { din_dav: '', dout_dav: '' };
  for (const index of range(words)) {
    simulator.poke({ din_ena: 1, din_sop: index === 0, din_eop: index === words - 1 });
    simulator.step();
    simulator.poke({ din_ena: 0 });
    simulator.step(3);
    for (const pin of Object.keys(flags)) flags[pin] += Number(simulator.peek(pin));
  }
  return flags;
}

describe('dav', () => {
  it('of a sink stays high while a packet and the late words fit', () => {
    expect(flagsAfter({ input: room }, 6).din_dav).toBe('111100');
  });

  it('of a source waits for a whole packet', () => {
    expect(flagsAfter({ output: whole }, 10).dout_dav).toBe('0000000001');
  });

  it('of a source can ignore ends', () => {
    expect(flagsAfter({}, 2).dout_dav).toBe('01');
    expect(flagsAfter({ output: { ...slave, onEnd: false } }, 2).dout_dav).toBe('00');
  });

  it.each([undefined, { write: 10, read: 23 }])('keeps both promises at periods %j', (periods) => {
    const sent = randomPackets(new Random(1), 200, 19);
    const output = { ...whole, width: 8 };
    const params = { ...plain, input: room, output, dualClock: periods !== undefined };
    const options = { periods, stall: 0.3, monitor: () => ({ waitsForDav: true }) };
    const { packets } = carry(atlanticFifo, params, packetRows(plain.link, sent), options);
    expect(packets).toEqual(sent);
  });
});

describe('interleaved packets', () => {
  const byPort = (packets) => packets.toSorted((a, b) => a.port - b.port);

  it.each([32, 48])('are widened to %i bits', (width) => {
    const random = new Random(width);
    const sent = randomPackets(random, 150, 30, { ports: 3 });
    const odd = { ...link, parity: 'odd' };
    const rows = interleaveRows(packetRows(odd, sent, random), random);
    const params = { ...mixed, link: odd, repair: true, output: { ...slave, width } };
    const { packets } = carry(atlanticFifo, params, rows, { stall: 0.4 });
    expect(byPort(packets)).toEqual(byPort(sent));
  });

  it('are repaired, each address alone, and unknown addresses are dropped', () => {
    const list = [
      { adr: 0, dat: 1, sop: 1 },
      { adr: 1, dat: 2, sop: 1 },
      { adr: 2, dat: 3 },
      { adr: 0, dat: 4, sop: 1 },
      { adr: 5, dat: 5, sop: 1 },
      { adr: 0, dat: 6, eop: 1 },
      { adr: 1, dat: 7, eop: 1 },
    ];
    const rows = columnsOf(list, ['dat', 'sop', 'eop', 'mty', 'err', 'adr']);
    const flags = ['missing_start', 'missing_end', 'bad_address'];
    const options = { rules: { framing: false }, flags };
    const { packets, pulses } = carry(atlanticFifo, { ...mixed, repair: true }, rows, options);
    expect(packets).toEqual([
      { port: 0, data: Uint8Array.of(0, 1, 0, 4), error: true },
      { port: 1, data: Uint8Array.of(0, 2, 0, 7), error: false },
    ]);
    expect(pulses).toEqual({ missing_start: 1, missing_end: 1, bad_address: 1 });
  });

  it('are all closed on overflow, and arrive whole or as a marked beginning', () => {
    const random = new Random(2);
    const sent = randomPackets(random, 250, 24, { ports: 3, errors: 0 });
    sent.forEach(({ data }, index) => (data[0] = index));
    const rows = interleaveRows(packetRows(link, sent), random);
    const monitor = (h) => {
      const clock = h.m.reg('clock', uint(6), { reset: 0 });
      clock.next(clock.addWrap(1));
      return { hold: clock.lt(30) };
    };
    const options = { rules: { flow: false }, flags: ['overflow'], monitor };
    const { packets, pulses } = carry(atlanticFifo, mixed, rows, options);
    for (const { port, data, error } of packets) {
      const original = sent[data[0]];
      const expected = error ? original.data.slice(0, data.length) : original.data;
      expect([port, data]).toEqual([original.port, expected]);
    }
    const intact = packets.filter(({ error }) => !error).length;
    expect(Math.min(intact, packets.length - intact)).toBeGreaterThan(10);
    expect(pulses.overflow).toBe(sent.length - intact);
  });
});

it.each([
  [{ input: { ...room, packetBytes: 29 } }, 'needs a depth of 17'],
  [{ input: { ...room, burst: 4 } }, 'burst has no effect with packetBytes'],
  [{ ...mixed, output: whole }, 'not interleaved'],
  [{ ...mixed, addresses: 6 }, 'burst is at least 7 words'],
  [{ addresses: 2 }, 'addresses needs interleaving'],
])('refuses %j', (params, message) => {
  expect(() => elaborate(atlanticFifo, { ...plain, ...params })).toThrow(message);
});
