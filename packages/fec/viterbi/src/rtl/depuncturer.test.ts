import { Random, range } from '@ip/common';
import { elaborate } from '@ip/hdl';
import { Simulator } from '@ip/sim';
import { Depuncturer, encodeBlock, punctureWords } from '@ip/trellis';
import { describe, expect, it } from 'vitest';
import { viterbi } from '../index.js';
import { depuncturer } from './depuncturer.js';
import { Pins } from './pins.testing.js';

/** Sends the pins of each symbol in turn, with random gaps and stalls, and returns the steps. */
function depuncture(config, symbols, stall = 0.3) {
  const simulator = new Simulator(elaborate(depuncturer(config)));
  const random = new Random(4);
  const read = (pin) => Number(simulator.peek(pin));
  const steps = [];
  simulator.reset();
  for (let sent = 0, idle = 0, wasReady = false; idle < 30; simulator.step()) {
    // A slip is a clock of its own here, to show that it is remembered.
    const next = symbols[sent];
    const moves = next !== undefined && (next.slip === 1 || (wasReady && !random.chance(stall)));
    simulator.poke({ sink_val: 0, slip: 0, source_rdy: !random.chance(stall), ...(moves && next) });
    if (read('source_val') === 1) {
      const [rr, eras_sym, sel_code] = ['rr', 'eras_sym', 'sel_code'].map(read);
      steps.push({
        rr,
        eras_sym,
        sel_code,
        sink_sop: read('source_sop'),
        sink_eop: read('source_eop'),
      });
    }
    wasReady = read('sink_rdy') === 1;
    if (moves) sent++;
    if (next === undefined) idle++;
  }
  return Object.assign(steps, { clocks: simulator.cycle() });
}

const serial = (values, set = 0) =>
  values.map((value, at) => ({
    sink_val: 1,
    sink_sym: value & 7,
    sink_sop: at === 0,
    sink_eop: at === values.length - 1,
    sink_sel_code: at === 0 ? set : 0,
  }));

const fieldsOf = (steps) => steps.map(({ rr, eras_sym }) => [rr, eras_sym]);

describe('the depuncturer', () => {
  const { config } = viterbi.configure({ puncture: '3/4' });
  const known = [
    [0b011100, 0b00],
    [0b000010, 0b10],
    [0b111000, 0b01],
  ];

  it('spreads the pattern 110110 over three steps', () => {
    expect(fieldsOf(depuncture(config, serial([3, -4, 2, -1])))).toEqual(known);
  });

  it('erases what a packet leaves of its last step, and restarts with the next', () => {
    const steps = depuncture(config, [...serial([3, -4, 2, -1, 1]), ...serial([3, -4, 2, -1])]);
    expect(fieldsOf(steps)).toEqual([...known, [0b001000, 0b01], ...known]);
    expect(steps.map((step) => `${step.sink_sop}${step.sink_eop}`).join(' ')).toBe(
      '10 00 00 01 10 00 01',
    );
  });

  it('drops one symbol for each slip, which reaches every phase', () => {
    const values = range(24).map((at) => (at % 7) - 3);
    for (const slips of range(4)) {
      const words = serial(values).flatMap((word, at) =>
        at < slips ? [{ slip: 1 }, word] : [word],
      );
      expect([...depuncture(config, words)]).toEqual([
        ...depuncture(config, serial(values.slice(slips))),
      ]);
    }
  });

  it('takes a symbol a clock', () => {
    expect(depuncture(config, serial(Array(200).fill(1)), 0).clocks).toBeLessThan(240);
  });

  it('takes a code set out of range as the first', () => {
    const three = viterbi.configure({ codeSets: [{ puncture: '3/4' }, {}, {}] }).config;
    expect(fieldsOf(depuncture(three, serial([3, -4, 2, -1], 3)))).toEqual(known);
  });

  it('gathers the four metrics of a TCM step', () => {
    const mixed = viterbi.configure({ codeSets: [{ puncture: '2/3' }, { mode: 'tcm' }] }).config;
    expect([...depuncture(mixed, serial([1, 2, 3, 4], 1))]).toMatchObject([
      { rr: 0o1234, sel_code: 1 },
    ]);
  });
});

it.each(['parallel', 'hybrid'])('feeds a %s decoder at all six rates', (architecture) => {
  const codeSets = ['2/3', '3/4', '4/5', '5/6', '6/7', '7/8'].map((puncture) => ({ puncture }));
  const units = architecture === 'hybrid' ? { acsUnits: 4 } : {};
  const pins = new Pins({ codeSets, architecture, ...units, traceback: 105 });
  const random = new Random(6);
  const blocks = pins.config.codes.map((code) => {
    const { bits, words } = encodeBlock(
      code,
      Uint8Array.from(range(47), () => random.int(0, 1)),
      'terminated',
    );
    const symbols = Int16Array.from(punctureWords(code, words), (bit) => (bit === 1 ? -3 : 2));
    return { bits, symbols, erased: new Depuncturer(code).push(symbols).erased };
  });

  const steps = depuncture(
    pins.config,
    blocks.flatMap(({ symbols }, set) => serial([...symbols], set)),
  );
  expect(steps.flatMap(({ eras_sym }) => [eras_sym >> 1, eras_sym & 1])).toEqual(
    blocks.flatMap(({ erased }) => [...erased]),
  );
  const start = architecture === 'hybrid' ? { bm_init_value: 128 } : {};
  const { bits } = pins.run(steps.map((step) => ({ ...step, ...start, tb_length: 105 })));
  expect(bits).toEqual(blocks.flatMap((block) => [...block.bits]));
});
