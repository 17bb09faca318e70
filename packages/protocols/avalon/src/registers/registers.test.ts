import { simulateHarness } from '@ip/bench';
import { range } from '@ip/common';
import { elaborate } from '@ip/hdl';
import { Simulator } from '@ip/sim';
import { describe, expect, it } from 'vitest';
import { timings } from '../designs.testing.js';
import {
  defineRegisterMap,
  operationRows,
  playAvalonMm,
  registerOffset,
  repliesOf,
} from '../index.js';
import { timer, timerMap } from './timer.testing.js';

const bus = { addressWidth: 4, dataWidth: 32, byteEnable: true };
const write = (address, data, byteEnable) => ({ op: 'write', address, data, byteEnable });
const read = (address, expected) => ({ op: 'read', address, expected });

const afterReset = [0x12340, 0x102, 0x000b0000, 0, 0xff, 0xad000003, 5, 0, 0];
const session = [
  ...afterReset.map((word, address) => read(address, word)),
  ...[2, 3, 5, 7, 8, 12].map((address) => write(address, 0xffffffff)),
  ...[0, 1, 3, 4, 5, 6, 8].map((address) => read(address, afterReset[address])),
  // A field that spans three lanes changes only in those enabled.
  write(0, 0xffffffff, 0b0010),
  read(0, 0x1ff40),
  write(0, 0x01f00282),
  read(0, 0x280),
  write(0, 2, 0b0001),
  write(6, 0x80),
  read(2, 0xff800102),
  write(0, 1, 0b0001),
  { op: 'poll', address: 1, value: 1, mask: 1, timeout: 200, expected: 0x103 },
  read(0, 0x200),
  write(1, 3, 0b1110),
  read(1, 0x103),
  write(1, 0x101),
  read(1, 0x102),
];

describe('serveRegisters', () => {
  it.each(
    Object.entries({ ...timings, 'byte addresses': { addressWidth: 6, addressUnits: 'symbols' } }),
  )('gives each kind of field its behaviour: %s', (_, timing) => {
    const params = { ...bus, ...timing };
    const step = timing.addressUnits ? 4 : 1;
    const operations = session.map((item) => ({ ...item, address: item.address * step }));
    const connect = (h, dut) => playAvalonMm(h, 'csr', dut.csr);
    for (const stall of [0, 0.6]) {
      const options = { dut: timer, params, quietClocks: 4, stall, connect };
      const { csr_replies } = simulateHarness(options, { csr: operationRows(params, operations) });
      const words = repliesOf(csr_replies).flatMap(({ data }) => data ?? []);
      expect(words.map(Number)).toEqual(session.flatMap(({ expected }) => expected ?? []));
    }
  });

  it('answers a read a clock at a fixed latency, pin by pin', () => {
    const sim = new Simulator(elaborate(timer, { ...bus, readLatency: 2 }));
    sim.poke({ csr_read: false, csr_write: false });
    sim.reset();
    const words = range(5).map((clock) => {
      sim.poke({ csr_read: true, csr_address: 4 + clock });
      const word = Number(sim.peek('csr_readdata'));
      sim.step();
      return word;
    });
    expect(words.slice(2)).toEqual([0xff, 0xad000003, 5]);
  });

  it.each([
    [{ addressWidth: 2 }, 'needs a port with 3 bits of word address'],
    [{ dataWidth: 64 }, 'needs a port with 32 data bits'],
    [{ readDataValid: true, burstCountWidth: 2 }, 'needs a port without bursts'],
  ])('refuses a port with %o', (options, message) => {
    expect(() => elaborate(timer, { ...bus, ...options })).toThrow(message);
  });
});

describe('defineRegisterMap', () => {
  it('leaves a complete layout', () => {
    expect(timerMap.addressWidth).toBe(3);
    expect(timerMap.layout[3]).toEqual({
      name: 'taps',
      offset: 4,
      count: 2,
      stride: 2,
      isArray: true,
      doc: 'Numbers to add',
      fields: [
        {
          name: 'value',
          offset: 0,
          width: 8,
          signed: true,
          access: 'readWrite',
          resets: [-1n, 5n],
          doc: 'A tap',
        },
      ],
    });
    expect(registerOffset(timerMap, 'taps', 1)).toBe(6);
    expect(() => registerOffset(timerMap, 'taps', 2)).toThrow('the index must be');
    expect(() => registerOffset(timerMap, 'tap')).toThrow(/has no tap; .*taps/);
  });

  const field = (more) => ({ access: 'readWrite', doc: '', ...more });
  const register = (fields, more) => ({ offset: 0, doc: '', fields, ...more });

  it.each([
    [
      { a: register({}, { count: 3, stride: 2 }), b: register({}, { offset: 4 }) },
      'a[2] and b share word 4',
    ],
    [
      { a: register({ y: field({ offset: 3 }), x: field({ width: 4 }) }) },
      'map.a: x and y share bit 3',
    ],
    [
      { a: register({ x: field({ offset: 4, width: 5 }) }) },
      'map.a.x: width must be a whole number from 1 to 4',
    ],
    [{ a: register({ x: field({ width: 2, reset: 4 }) }) }, 'map.a.x: reset is 4'],
    [{ a: register({ x: field({ reset: [0, 1] }) }, { count: 3 }) }, 'reset has 2 values for 3'],
    [
      { a: register({ x: field({ access: 'readOnly', reset: 1 }) }) },
      'reset needs an access other than',
    ],
    [{ a: register({ x: field({ access: 'rw' }) }) }, 'has the access rw'],
    [{ a: register({ isRead: field() }) }, 'the name isRead clashes'],
    [
      { rxLevel: register({}), rx_level: register({}, { offset: 1 }) },
      'rx_level clashes with rxLevel',
    ],
    [{ 'a b': register({}) }, '"a b" is no name'],
    [{ a: register({}, { count: 1e9 }) }, 'count must be a whole number from 1 to 4096'],
    [{ a: register({}, { stride: 2 }) }, 'stride needs a count'],
  ])('refuses a bad map, case %#', (registers, message) => {
    expect(() => defineRegisterMap({ name: 'map', dataWidth: 8, registers })).toThrow(message);
  });
});
