import { Random, range } from '@ip/common';
import { elaborate, uint } from '@ip/hdl';
import { Simulator } from '@ip/sim';
import { describe, expect, it } from 'vitest';
import { carry, columnsOf, randomPackets } from '../designs.testing.js';
import { atlanticFifo, interleaveRows, packetRows } from '../index.js';
import { onEachEngine, Recording } from '../replay.testing.js';

const slave = { role: 'slave', threshold: 6, burst: 4 };
const master = { role: 'master' };
const plain = { link: { width: 32 }, depth: 16, input: slave, output: slave };

describe('carries packets of every length', () => {
  const roles = [slave, master].flatMap((input) =>
    [slave, master].map((output) => [input, output]),
  );
  const shapes = [
    [32, 32],
    [8, 64],
    [64, 16],
    [24, 72],
    [256, 8],
    [40, 8],
  ];
  const clocks = [undefined, { write: 10, read: 37 }, { write: 31, read: 10 }, { read: 11 }];
  const cases = range(16).map((index) => {
    const [input, output] = roles[index % 4];
    return { input, output, widths: shapes[index % 6], periods: clocks[index >> 2], seed: index };
  });

  it.each(cases)('$input.role to $output.role, $widths bits, $periods', (given) => {
    const { input, output, widths, periods, seed } = given;
    const link = { width: widths[0], parity: seed % 3 ? 'odd' : 'even', addressWidth: 3 };
    const late = output === master && seed % 8 === 1 ? { remoteBurst: 24 } : {};
    const sides = { input, output: { ...output, ...late, width: widths[1] } };
    const params = { link, depth: 16, ...sides, dualClock: periods !== undefined };
    const random = new Random(seed);
    const sent = randomPackets(random, 200, 100, { ports: 8 });
    const options = { periods, seed, stall: 0.4, monitor: () => ({ waitsForDav: true }) };
    const { packets } = carry(atlanticFifo, params, packetRows(link, sent, random), options);
    expect(packets).toEqual(sent);
  });
});

it.each([slave, master])('moves a word a clock as a $role', (side) => {
  const rows = packetRows(plain.link, [{ data: new Uint8Array(4000) }]);
  const { clocks } = carry(atlanticFifo, { ...plain, input: side, output: side }, rows);
  expect(clocks).toBeLessThan(1000 + 175);
});

it('lets a lone short packet out across clocks', () => {
  const sent = [{ port: 0, data: Uint8Array.of(7), error: false }];
  const options = { periods: { read: 23 }, monitor: () => ({ waitsForDav: true }) };
  const params = { ...plain, dualClock: true };
  expect(carry(atlanticFifo, params, packetRows(plain.link, sent), options).packets).toEqual(sent);
});

it('keeps interleaved packets apart', () => {
  const link = { width: 64, addressWidth: 8, addressMode: 'interleaved', error: 'loose' };
  const random = new Random(1);
  const sent = randomPackets(random, 100, 50, { ports: 5 });
  const rows = interleaveRows(packetRows(link, sent), random);
  const params = { ...plain, link, output: { ...slave, width: 32 } };
  const byPort = (packets) => packets.toSorted((a, b) => a.port - b.port);
  const { packets } = carry(atlanticFifo, params, rows, { stall: 0.3 });
  expect(packets).not.toEqual(sent);
  expect(byPort(packets)).toEqual(byPort(sent));
});

it('has a streaming form', () => {
  const link = { width: 16, packets: false };
  const params = { ...plain, link, output: { ...slave, width: 32 } };
  const names = elaborate(atlanticFifo, params).top.ports.map(({ name }) => name);
  expect(names.filter((name) => name.startsWith('dout'))).toEqual(
    ['dat', 'ena', 'val', 'dav'].map((line) => `dout_${line}`),
  );
  const rows = packetRows(link, [{ data: Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8) }]);
  expect(carry(atlanticFifo, params, rows).words).toEqual([{ dat: 0x1020304 }, { dat: 0x5060708 }]);
});

describe('clock by clock', () => {
  function started(params) {
    const design = elaborate(atlanticFifo, { ...plain, ...params });
    const simulator = new Simulator(design);
    const recording = new Recording(design, simulator);
    const clock = (inputs = {}) => {
      simulator.poke(inputs);
      recording.note();
      simulator.step();
    };
    simulator.reset();
    clock();
    const write = (dat, sop = 0, eop = 0) => {
      clock({ din_ena: 1, din_dat: dat, din_sop: sop, din_eop: eop });
      simulator.poke({ din_ena: 0 });
    };
    const rowsIn = (engine) => (engine === 'Icarus' ? recording.replay() : recording.rows);
    return { simulator, clock, write, rowsIn, peek: (name) => Number(simulator.peek(name)) };
  }

  onEachEngine('answers a read in the next clock, and holds while ena is low', (engine) => {
    const { clock, write, rowsIn } = started({ output: { ...slave, threshold: 2, burst: 2 } });
    [[0xa0, 1], [0xa1], [0xa2, 0, 1], [0xb0, 1], [0xb1]].forEach((word) => write(...word));
    for (const ena of '0110111100') clock({ dout_ena: Number(ena) });
    const seen = rowsIn(engine)
      .slice(-10)
      .map((row) => `${row.dout_dav}:${row.dout_val === 0 ? '..' : row.dout_dat.toString(16)}`);
    expect(seen.join(' ')).toBe('1:.. 1:.. 1:a0 1:a1 1:a1 0:a2 0:b0 0:b1 0:.. 0:..');
  });

  onEachEngine('lowers dav below burst and raises it at threshold, at once', (engine) => {
    const input = { role: 'slave', threshold: 4, burst: 3 };
    const { clock, write, rowsIn } = started({
      depth: 8,
      input,
      output: { ...slave, threshold: 4 },
    });
    range(3).forEach((index) => write(index, Number(index === 0)));
    [...'011110000110'].forEach((ena, cycle) =>
      clock({ din_ena: Number(ena), dout_ena: Number('000001111100'[cycle]) }),
    );
    const dav = rowsIn(engine).map((row) => row.din_dav);
    expect(dav.slice(-12).join('')).toBe('111100001111');
  });

  it('raises dav above threshold or on an end, and lowers it at burst', () => {
    const output = { role: 'slave', threshold: 32, burst: 16 };
    const { simulator, write, peek } = started({ depth: 128, output });
    const move = (words, eop = 0) => {
      range(Math.max(words, 0)).forEach(() => write(0, 0, eop));
      simulator.poke('dout_ena', words < 0);
      simulator.step(Math.max(-words, 2 * Number(words >= 0)));
      simulator.poke('dout_ena', 0);
      return peek('dout_dav');
    };
    const flags = [0, 32, 1, -16, -1, 16, -32].map((words) => move(words));
    expect([...flags, move(1, 1), move(-1)]).toEqual([0, 0, 1, 1, 0, 0, 0, 1, 0]);
  });
});

describe('faults', () => {
  const lines = ['dat', 'sop', 'eop', 'mty', 'err'];
  const flags = ['missing_start', 'missing_end'];
  const repaired = (words) => {
    const list = words.map(([dat, sop, eop, mty]) => ({ dat, sop, eop, mty }));
    const options = { rules: { framing: false }, flags, stall: 0.3 };
    const result = carry(atlanticFifo, { ...plain, repair: true }, columnsOf(list, lines), options);
    return [result.words.map(({ dat, sop, eop, err }) => [dat, sop, eop, err]), result.pulses];
  };

  it('drops words outside a packet', () => {
    expect(
      repaired([
        [1, 0, 0],
        [2, 0, 1],
        [3, 1, 1],
      ]),
    ).toEqual([[[3, 1, 1, 0]], { missing_start: 1, missing_end: 0 }]);
  });

  it('ends a packet at a second start, and ignores mty before the end', () => {
    expect(
      repaired([
        [1, 1, 0, 2],
        [2, 1, 0],
        [3, 0, 1],
        [4, 1, 1],
      ]),
    ).toEqual([
      [
        [1, 1, 0, 0],
        [2, 0, 1, 1],
        [4, 1, 1, 0],
      ],
      { missing_start: 0, missing_end: 1 },
    ]);
  });

  it('closes the open packet in the last word, and resumes at a start', () => {
    const sent = [40, 60, 8, 200, 12].map((length, index) => ({
      port: 0,
      data: new Uint8Array(length).fill(index + 1),
      error: false,
    }));
    const monitor = (h) => {
      const clock = h.m.reg('clock', uint(16), { reset: 0 });
      clock.next(clock.addWrap(1));
      return { hold: clock.lt(50) };
    };
    const options = { rules: { flow: false }, flags: ['overflow'], monitor };
    const { packets, pulses } = carry(atlanticFifo, plain, packetRows(plain.link, sent), options);
    const cut = { ...sent[1], data: sent[1].data.slice(0, 24), error: true };
    expect(packets).toEqual([sent[0], cut, sent[4]]);
    expect(pulses.overflow).toBe(3);
  });
});

describe('a parity error', () => {
  const badWords = (from, to, length, badWord) => {
    const link = { width: from, parity: 'odd' };
    const rows = packetRows(link, [{ data: Uint8Array.from(range(length), (byte) => byte + 1) }]);
    rows.par[badWord] ^= 1;
    const params = { ...plain, link, output: { ...slave, width: to } };
    const options = { rules: { parity: false }, monitor: () => ({ parity: false }) };
    const ones = ({ dat, par }) => dat.toString(2).replaceAll('0', '').length + par;
    return carry(atlanticFifo, params, rows, options).words.map((word) => 1 - (ones(word) % 2));
  };

  it('marks every word that holds its bytes', () => {
    expect(badWords(64, 16, 16, 0)).toEqual([1, 1, 1, 1, 0, 0, 0, 0]);
    expect(badWords(64, 16, 3, 0)).toEqual([1, 1]);
    expect(badWords(8, 32, 8, 1)).toEqual([1, 0]);
  });
});

it.each([
  [{ output: { ...slave, width: 24 } }, '32 to 24 bits is no whole ratio'],
  [{ input: { ...slave, threshold: 17 }, output: master }, 'the threshold of space is 17'],
  [{ input: { ...slave, threshold: 13 } }, 'these marks need a depth of 17'],
  [{ output: { ...slave, burst: 7 } }, 'the burst of data is 7'],
  [{ link: { width: 12 } }, 'whole bytes'],
  [
    {
      link: { width: 8, addressWidth: 1, addressMode: 'interleaved' },
      output: { ...slave, width: 16 },
    },
    'would mix interleaved packets',
  ],
])('refuses %j', (params, message) => {
  expect(() => elaborate(atlanticFifo, { ...plain, ...params })).toThrow(message);
});
