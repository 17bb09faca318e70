import { simulateHarness } from '@ip/bench';
import { Random, range } from '@ip/common';
import { defineModule, elaborate, portsOf, sint, uint } from '@ip/hdl';
import { Simulator } from '@ip/sim';
import { describe, expect, it } from 'vitest';
import { relay } from '../designs.testing.js';
import {
  avalonBeat,
  avalonSink,
  captureAvalonSt,
  feedAvalonSt,
  interleaveRows,
  packetRows,
  packetsOf,
} from '../index.js';

const link = {
  data: uint(72),
  symbolsPerBeat: 3,
  packets: true,
  channelWidth: 2,
  errorWidth: 1,
  emptyWidth: 2,
};
const kinds = { 'latency 0': {}, 'latency 1': { readyLatency: 1 }, 'no ready': { ready: false } };
const pairs = [
  ...['latency 0', 'latency 1'].flatMap((from) => Object.keys(kinds).map((to) => [from, to])),
  ['no ready', 'no ready'],
];

function randomPackets(count) {
  const random = new Random(count);
  return range(count).map(() => ({
    symbols: range(random.int(1, 11)).map(() => random.bits(24)),
    channel: random.bits(2),
    error: random.bits(1),
  }));
}

function carry(din, dout, input, { stall = 0, rules = {} } = {}) {
  const connect = (h, dut) => {
    const clock = h.m.reg('clock', uint(32), { reset: 0 });
    clock.next(clock.addWrap(1));
    feedAvalonSt(h, 'input', dut.din, rules);
    h.capture('times', captureAvalonSt(h, 'output', dut.dout), { clock });
  };
  return simulateHarness(
    { dut: relay, params: { din, dout }, quietClocks: 2, stall, connect },
    { input },
  );
}

describe('receive and send', () => {
  it.each(pairs)('carry packets from %s to %s, also at full rate', (from, to) => {
    const packets = randomPackets(40);
    const rows = packetRows(link, packets);
    const [din, dout] = [from, to].map((kind) => ({ ...link, ...kinds[kind] }));
    for (const stall of [0, 0.5, 0.97]) {
      const { output, times } = carry(din, dout, rows, { stall });
      expect(packetsOf(link, output)).toEqual(packets);
      const clocks = Number(times.at(-1).clock - times[0].clock) + 1;
      if (stall === 0) expect(clocks).toBe(rows.length);
      else expect(clocks).toBeGreaterThan(1.3 * rows.length);
    }
  });

  it('ignore a valid that comes early at ready latency 1', () => {
    const packets = randomPackets(30);
    const traffic = { stall: 0.6, rules: { earlyValid: true } };
    const { output } = carry(
      { ...link, readyLatency: 1 },
      link,
      packetRows(link, packets),
      traffic,
    );
    expect(packetsOf(link, output)).toEqual(packets);
  });

  it('carry interleaved packets', () => {
    const mixed = { ...link, packetChannel: 'interleaved' };
    const packets = randomPackets(30);
    const rows = interleaveRows(packetRows(mixed, packets));
    const byChannel = (list) => list.toSorted((a, b) => Number(a.channel - b.channel));
    const { output } = carry(mixed, mixed, rows, { stall: 0.3 });
    expect(byChannel(packetsOf(mixed, output))).toEqual(byChannel(packets));
    expect(() => carry(link, link, rows)).toThrow('a packet started inside another');
  });

  it('report a beat that a link without ready loses', () => {
    const rows = packetRows(link, randomPackets(9));
    expect(() => carry({ ...link, ready: false }, link, rows, { stall: 0.5 })).toThrow(
      'din: a beat was lost',
    );
  });

  it('keep the beat that follows a fall of ready, clock by clock', () => {
    const late = { data: uint(4), readyLatency: 1 };
    const sim = new Simulator(elaborate(relay, { din: late, dout: late }));
    const given = { dout_ready: '11100111', din_valid: '00111001', din_data: 'ffabcffd' };
    sim.reset();
    const seen = range(8).map((clock) => {
      for (const [port, wave] of Object.entries(given)) sim.poke(port, parseInt(wave[clock], 16));
      const data = sim.peek('dout_valid') === 1n ? sim.peek('dout_data').toString(16) : '-';
      const ready = sim.peek('din_ready');
      sim.step();
      return { data, ready };
    });
    expect(seen.map(({ ready }) => ready).join('')).toBe('01110011');
    expect(seen.map(({ data }) => data).join('')).toBe('--ab--cd');
  });
});

describe('streaming ports', () => {
  const module = (options, rtl = () => {}) =>
    defineModule({ name: 'dut', ports: () => ({ rx: avalonSink(options) }), rtl });
  const namesOf = (options) =>
    portsOf(module(options), undefined)
      .slice(2)
      .map(({ name }) => name)
      .join(' ');

  it('has only the ports asked for, under the names asked for', () => {
    expect(namesOf({ data: sint(8), ready: false })).toBe('rx_data rx_valid');
    expect(namesOf({ ...link, names: { valid: 'val', sop: 'sop' } })).toBe(
      'rx_data rx_val rx_ready rx_sop rx_endofpacket rx_channel rx_error rx_empty',
    );
  });

  it('cannot push back without a ready port', () => {
    const build = (rtl) => () => elaborate(module({ data: sint(8), ready: false }, rtl));
    expect(build((_, { rx }) => rx.ready.set(true))).not.toThrow();
    expect(build((_, { rx }) => rx.ready.set(rx.valid))).toThrow('there is no port rx_ready');
  });

  it.each([
    [{ ready: false, readyLatency: 1 }, 'readyLatency needs a ready port'],
    [{ readyLatency: 2 }, 'readyLatency must be a whole number from 0 to 1, not 2'],
    [{ emptyWidth: 1 }, 'emptyWidth needs packets'],
    [{ packetChannel: 'held' }, 'packetChannel needs packets'],
    [{ packets: true, packetChannel: 'mixed' }, 'packetChannel is mixed'],
    [{ channelWidth: 2, maxChannel: 4 }, 'maxChannel must be a whole number from 0 to 3'],
    [{ packets: true, packetChannel: 'interleaved', channelWidth: 13 }, 'from 0 to 4095'],
    [{ symbolsPerBeat: 3 }, '8 bits are not 3 equal symbols'],
  ])('refuses %o', (options, message) => {
    expect(() => avalonBeat({ data: uint(8), ...options })).toThrow(message);
  });
});
