import { Random, range } from '@ip/common';
import { K } from '@ip/line-coding';
import { describe, expect, it } from 'vitest';
import { ParallelPort, parallelTrace, SerialPort, serialTrace, symbolOf } from './index.js';
import { wirePacket } from './index.js';
import { SerialRules } from './serial/rules.js';
import { delayBits } from './wires.testing.js';

const user = (number) => Uint8Array.from(range(6 + 2 * ((37 * number) % 134)), () => number & 63);

/** Sends packets both ways until all are accepted, and checks that they came. */
function exchange(ends, step, packets = 20, each = () => {}) {
  for (const { link } of ends) {
    link.delivered.length = 0;
    range(packets).forEach((number) => link.send(user(number)));
  }
  for (let clock = 0; clock < 20_000 && !ends.every(({ link }) => link.isSettled); clock++) {
    each(clock);
    step();
  }
  const expected = range(packets).map((number) => wirePacket('serial', user(number)).slice(1));
  for (const { link } of ends)
    expect(link.delivered.map((wire) => wire.slice(1))).toEqual(expected);
}

function serialPair(lanes, groups, { dead = [], farLanes = lanes } = {}) {
  const ends = [lanes, farLanes].map(
    (count) => new SerialPort({ lanes: count, groups, timeout: 300, discoveryClocks: 400 }),
  );
  const wires = ends.map(() => [3, 73, 40, 15].map((bits) => delayBits(bits, 10 * groups)));
  const pair = { ends, dead, lines: [] };
  const trace = serialTrace({ lanes, groups });
  pair.step = () =>
    ends.forEach((port, end) => {
      const { bits, enable } = port.transmit();
      const hasSignal = range(4).map((lane) => enable[lane] === true && !pair.dead.includes(lane));
      const line = wires[end].map((wire, lane) => wire(hasSignal[lane] ? bits[lane] : 0n));
      ends[1 - end].receive(line, hasSignal);
      if (end === 1) return;
      const row = Object.fromEntries(bits.map((each, lane) => [`lane${lane}`, each]));
      const mask = enable.reduce((sum, isOn, lane) => sum + (Number(isOn) << lane), 0);
      pair.lines.push(...trace({ ...row, enable: BigInt(mask) }));
    });
  return pair;
}

describe('two serial ports', () => {
  it.each([
    [1, 4, {}, 'lane0'],
    [4, 1, {}, 'fourLanes'],
    [4, 2, {}, 'fourLanes'],
    [4, 2, { dead: [0] }, 'lane2'],
    [4, 2, { farLanes: 1 }, 'lane0'],
  ])(
    'of %i lanes, %i groups a clock and %j keep every rule in %s',
    (lanes, groups, wire, state) => {
      const { ends, step, lines } = serialPair(lanes, groups, wire);
      exchange(ends, step, 40, (clock) => clock % 100 === 0 && ends[0].extraIdles(1));
      expect(ends[0].state).toBe(state);
      expect(ends.flatMap(({ violations }) => violations)).toEqual([]);
      expect(lines.filter((line) => line.startsWith('ERROR'))).toEqual([]);
      expect(lines).toContain('packet 1: priority 0, ftype 1, 84 bytes');
    },
  );

  it('survive bit errors and a pulled cable', () => {
    const pair = serialPair(4, 2);
    const random = new Random(1);
    pair.ends[0].tamperGroup = (group) => group ^ Number(random.chance(0.0005));
    exchange(pair.ends, pair.step, 60, (clock) => {
      pair.dead = clock > 800 && clock < 900 ? range(4) : [];
    });
    expect(pair.ends[1].violations).toContain('a bad character');
  });
});

describe('the rules of a serial line', () => {
  const [k, r, a] = [K.k28_5, K.k29_7, K.k27_7];
  const run = (count, character) => Array(count).fill([character]);
  const symbol = (kind) => ({ column: [0], found: [{ kind: 'symbol', control: { kind } }] });

  it.each([
    ['an idle sequence does not start with /K/', [[0], [r]]],
    ['the lanes carry unlike idles', [[k, k, r, k]]],
    ['under 16 idles between two /A/', [[a], ...run(16, k), [a], ...run(15, k), [a]]],
    ['over 32 idles with no /A/', [...run(32, k), [a], ...run(33, k)]],
    ['no compensation sequence in 5000 code groups', run(5001, 0)],
    ['no buf_status in 1024 code groups', [symbol('status'), ...run(1024, 0)]],
    ['the status exchange was cut short', [...Array(14).fill(symbol('status')), symbol('start')]],
  ])('include that %s, and no sooner', (rule, steps) => {
    const rules = new SerialRules({ startsUp: true });
    const found = steps.map((step) => rules.push(step.column ?? step, step.found ?? []));
    expect(found.slice(0, -1).flat()).toEqual([]);
    expect(found.at(-1)).toEqual([{ kind: 'violation', text: rule }]);
  });
});

function parallelPair(factor) {
  const ends = range(2).map(() => new ParallelPort({ factor, timeout: 300 }));
  const wires = [5, 42].map((bits) => range(9).map(() => delayBits(bits, factor, 'high')));
  const random = new Random(1);
  const trace = parallelTrace({ factor });
  const pair = { ends, isCut: [false, false], lines: [] };
  pair.step = () =>
    ends.forEach((port, end) => {
      const sent = port.transmit().map(BigInt);
      const line = sent.map((bits, pin) =>
        wires[end][pin](pair.isCut[end] ? random.bits(factor) : bits),
      );
      ends[1 - end].receive(line.map(Number));
      if (end === 1) return;
      pair.lines.push(
        ...trace(Object.fromEntries(sent.map((bits, pin) => [`channel${pin}`, bits]))),
      );
    });
  return pair;
}

describe.each([4, 8])('two parallel ports of factor %i', (factor) => {
  it('train, and keep every rule through throttles and a request for training', () => {
    const { ends, step, lines } = parallelPair(factor);
    exchange(ends, step);
    const bursts = ends[1].burstsHeard;
    ends[1].link.inject(symbolOf('parallel', { kind: 'sendTraining' }));
    const throttle = symbolOf('parallel', { kind: 'throttle', code: 3 });
    exchange(ends, step, 20, (clock) => clock === 400 && ends[0].link.inject(throttle));
    expect(ends[1].burstsHeard).toBe(bursts + 1);
    expect(ends.flatMap(({ violations }) => violations)).toEqual([]);
    expect(lines.filter((line) => line.startsWith('ERROR'))).toEqual([]);
    expect(lines).toContain('packet 1: priority 0, ftype 1, 84 bytes');
  });

  it('are both down while one direction is cut, and then recover', () => {
    const pair = parallelPair(factor);
    exchange(pair.ends, pair.step, 60, (clock) => {
      pair.isCut[0] = clock > 1200 && clock < 3000;
      if (clock === 2999) expect(pair.ends.map(({ link }) => link.isUp)).toEqual([false, false]);
    });
  });

  it('flag a short burst, and one in a packet', () => {
    const { ends, step } = parallelPair(factor);
    exchange(ends, step, 1);
    const words = [{ bits: 0x14000000, toggles: true }];
    words.push(...range(20).map((index) => ({ bits: index % 2 ? 0 : 0xffffffff, toggles: true })));
    words.push({ bits: 0x807c7f83, toggles: true });
    ends[0].tamperWord = (word) => words.shift() ?? word;
    range(40).forEach(step);
    expect(ends[1].violations.slice(0, 2)).toEqual([
      'a training burst in a packet',
      'a training burst of 10 patterns',
    ]);
  });
});
