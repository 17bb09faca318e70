import { simulateHarness } from '@ip/bench';
import { Random, range } from '@ip/common';
import { portsOf, uint } from '@ip/hdl';
import { describe, expect, it } from 'vitest';
import { memoryTraffic, passage, timings } from '../designs.testing.js';
import { avalonSlave, operationRows, playAvalonMm, repliesOf, serveAvalonMm } from '../index.js';

const bus = { addressWidth: 8, dataWidth: 32, byteEnable: true };
const bursts = { ...timings.pipelined, burstCountWidth: 4 };
const initial = range(21).map((index) => BigInt(index * 0x01010101));

function play(timing, operations, { stall = 0, memory = {} } = {}) {
  const params = { ...bus, ...timing };
  const connect = (h, { near, far }) => {
    const clock = h.m.reg('clock', uint(32), { reset: 0 });
    clock.next(clock.addWrap(1));
    playAvalonMm(h, 'bus', near);
    const { reads, writes } = serveAvalonMm(h, 'ram', far, { words: 21, initial, ...memory });
    h.capture('accesses', reads.or(writes), { clock });
    h.capture('returns', near.returns, { clock });
  };
  const options = { dut: passage, params, quietClocks: 4, stall, connect };
  const tables = simulateHarness(options, { bus: operationRows(params, operations) });
  const clocks = (rows) => rows.map(({ clock }) => Number(clock - tables.accesses[0].clock));
  return {
    replies: repliesOf(tables.bus_replies),
    accesses: clocks(tables.accesses),
    returns: clocks(tables.returns),
  };
}

const read = (address, count) => ({ op: 'read', address, count });

describe('the master and the memory', () => {
  it.each(
    Object.entries({
      ...timings,
      bursts,
      'bursts at byte addresses': { ...bursts, addressUnits: 'symbols', maxPendingReads: 1 },
      'constant, marked bursts': {
        ...bursts,
        ...timings['write responses'],
        constantBurst: true,
        beginBurstTransfer: true,
      },
    }),
  )('agree with an array: %s', (_, timing) => {
    const shape = { maxBurst: timing.burstCountWidth ? 8 : 1, step: timing.addressUnits ? 4 : 1 };
    const { operations, words } = memoryTraffic(new Random(5), initial, shape);
    const answered = operations.filter(({ op }) => op === 'write' && timing.writeResponseValid);
    for (const stall of [0, 0.7]) {
      const { replies } = play(timing, operations, { stall });
      expect(replies.filter(({ op }) => op === 'read').map(({ data }) => data)).toEqual(words);
      expect(replies).toHaveLength(words.length + answered.length);
    }
  });

  it.each([
    [timings.immediate, {}, [0, 1, 2, 3], [0, 1, 3]],
    [timings['fixed wait states'], {}, [0, 3, 5, 8], [0, 3, 8]],
    [timings['fixed latency'], {}, [0, 1, 2, 3], [3, 4, 6]],
    [timings.pipelined, { latency: 5 }, [0, 1, 2, 3], [5, 6, 8]],
    [{ ...timings.pipelined, maxPendingReads: 1 }, { latency: 5 }, [0, 5, 6, 10], [5, 10, 15]],
  ])('take the clocks that %o allows', (timing, memory, accesses, returns) => {
    const operations = [read(0), read(1), { op: 'write', address: 0, data: 1 }, read(2)];
    expect(play(timing, operations, { memory })).toMatchObject({ accesses, returns });
  });

  it('move a word a clock in bursts, and fewer with stalls', () => {
    const operations = [read(0, 8), read(8, 8), { op: 'write', address: 3, data: range(8) }];
    expect(play(bursts, operations)).toMatchObject({
      accesses: range(24),
      returns: range(17).slice(1),
    });
    expect(play(bursts, operations, { stall: 0.7 }).returns.at(-1)).toBeGreaterThan(30);
  });

  it('give noise for the bytes that were never written', () => {
    const write = { op: 'write', address: 100, data: 0x11223344, byteEnable: 0b0101 };
    const memory = { base: 100, initial: [] };
    const words = play({}, [write, read(100), read(100)], { memory }).replies.map(
      ({ data }) => data,
    );
    expect(words.map((word) => word & 0x00ff00ffn)).toEqual([0x00220044n, 0x00220044n]);
    expect(words[0]).not.toBe(words[1]);
  });

  it.each([
    [read(99), { base: 100 }],
    [read(20, 2), {}],
    [read(255, 2), { words: 256 }],
  ])('fail on %o outside the memory', (operation, memory) => {
    expect(() => play(bursts, [operation], { memory })).toThrow('ram: the address is outside');
  });

  it.each(Object.entries(timings))('poll, time out and wait: %s', (_, timing) => {
    const operations = [
      read(1),
      { op: 'poll', address: 2, value: 0x0200, mask: 0xff00, timeout: 0 },
      { op: 'poll', address: 3, value: 0, timeout: 50 },
      { op: 'wait', clocks: 100 },
      read(4),
    ];
    const { replies, accesses, returns } = play(timing, operations, { stall: 0.3 });
    expect(replies).toMatchObject([
      { op: 'read', data: initial[1] },
      { op: 'poll', data: initial[2], timedOut: false },
      { op: 'poll', data: initial[3], timedOut: true },
      { op: 'read', data: initial[4] },
    ]);
    expect(returns.at(-2) - returns[1]).toBeGreaterThan(50);
    expect(returns.at(-2) - returns[1]).toBeLessThan(70);
    expect(accesses.at(-1) - returns.at(-2)).toBeGreaterThan(100);
  });
});

describe('memory-mapped ports', () => {
  const namesOf = (options) =>
    portsOf(passage, { ...bus, ...options })
      .filter(({ name }) => name.startsWith('near_'))
      .map(({ name, direction }) => name.slice(5) + (direction === 'output' ? '>' : ''))
      .join(' ');

  it('has only the ports asked for, under the names asked for', () => {
    expect(namesOf({ read: false, byteEnable: false, names: { address: 'addr' } })).toBe(
      'addr write writedata',
    );
    expect(namesOf({ ...bursts, lock: true })).toBe(
      'address read write writedata byteenable burstcount lock waitrequest> readdata> readdatavalid>',
    );
  });

  it.each([
    [{ waitRequest: true, readWait: 1 }, 'readWait needs read and no waitRequest'],
    [{ readDataValid: true, readLatency: 1 }, 'readLatency needs read and no readDataValid'],
    [{ burstCountWidth: 3 }, 'burstCountWidth needs readDataValid'],
    [{ writeResponseValid: true }, 'writeResponseValid needs write and response'],
    [{ maxPendingReads: 2 }, 'maxPendingReads needs readDataValid'],
    [{ dataWidth: 12 }, 'byteEnable needs a dataWidth of whole symbols'],
    [{ dataWidth: 24, addressUnits: 'symbols' }, 'addressUnits needs 1, 2, 4... symbols'],
    [{ addressUnits: 'bytes' }, 'addressUnits is bytes'],
    [{ addressWidth: 65 }, 'addressWidth must be a whole number from 0 to 64, not 65'],
  ])('refuses %o', (options, message) => {
    expect(() => avalonSlave({ ...bus, ...options })).toThrow(message);
  });

  it.each([
    [read(256), 'operation 0: the address is 256; it must be a whole number from 0 to 255'],
    [read(2), 'has the address 2, which is not a multiple of 4'],
    [read(0, 9), 'is 9 words long; the port takes 1 to 8'],
    [{ op: 'write', address: 0, data: -1 }, 'the data is -1'],
    [{ op: 'write', address: 0, data: [1, 2], byteEnable: [1] }, 'one byteEnable for each word'],
    [{ op: 'poll', address: 0, value: 3, mask: 1, timeout: 1 }, 'outside its mask'],
    [{ op: 'peek' }, 'is "peek"; use write, read, poll or wait'],
  ])('refuses the operation %o', (operation, message) => {
    const options = { ...bus, ...bursts, addressUnits: 'symbols' };
    expect(() => operationRows(options, [operation])).toThrow(message);
  });
});
