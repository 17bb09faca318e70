import { range } from '@ip/common';
import { Simulator } from '@ip/sim';
import { describe, expect, it } from 'vitest';
import { convEncoder, misuse } from '../index.js';

/** Its impulse response is 11 10 11. */
const small = { constraintLength: 3, polynomials: [7, 5] };

/** `(` and `)` mark the words with sop and eop. */
function wordsOf(text) {
  return text.split(' ').map((word) => ({
    sink_dat: Number(word.replace(/[()]/g, '')),
    sink_sop: word.includes('('),
    sink_eop: word.includes(')'),
  }));
}

class Pins {
  constructor(params) {
    this.core = convEncoder.configure({ ...small, ...params });
    this.simulator = new Simulator(this.core.design());
    this.simulator.reset();
    this.simulator.poke('source_rdy', true);
    this.simulator.step(2);
  }

  peek(name) {
    return Number(this.simulator.peek(name));
  }

  /** What leaves on this clock, written as `wordsOf` reads it, or `-`. */
  output() {
    if (this.peek('source_val') === 0) return '-';
    const { outputMode, wordWidth } = this.core.config;
    const bitAt = (place) => (this.peek('source_dat') >> place) & 1;
    const keptAt = (place) => ((this.peek('source_keep') >> place) & 1 ? bitAt(place) : 'x');
    const bits =
      outputMode === 'serial' ? bitAt(0) : range(wordWidth).reverse().map(keptAt).join('');
    const end = this.peek('source_eop') ? `)${this.peek('end_state')}` : '';
    return `${this.peek('source_sop') ? '(' : ''}${bits}${end}`;
  }

  /** Offers words with valid held high, and gives each clock's `sink_rdy` and output. */
  play(text, clocks, sourceReady = () => true) {
    const waiting = wordsOf(text);
    const [ready, output] = [[], []];
    for (const clock of range(clocks)) {
      const word = { sink_val: waiting.length > 0, ...waiting[0] };
      this.simulator.poke({ ...word, source_rdy: sourceReady(clock) });
      if ((ready.at(-1) ?? 1) === 1) waiting.shift();
      ready.push(this.peek('sink_rdy'));
      output.push(this.output());
      this.simulator.step();
    }
    return { ready: ready.join(''), output: output.join(' ') };
  }
}

describe('in word mode', () => {
  it('stalls the input for the tail, and ends on its last step', () => {
    expect(new Pins({}).play('(1) (1 1)', 9)).toEqual({
      ready: '100111111',
      output: '- (11 10 11)0 (11 01 01 11)0 -',
    });
  });

  it('gives a step on every clock, with a mask and the end state', () => {
    const pins = new Pins({ termination: 'truncated', puncture: ['11', '10'] });
    expect(pins.play('(1 0 1) (1 1)', 7)).toEqual({
      ready: '1111111',
      output: '- (11 1x 00)2 (11 0x)3 -',
    });
  });

  it('stores tail-biting blocks and sends them back to back', () => {
    const pins = new Pins({ termination: 'tailBiting', maxBlock: 3 });
    expect(pins.play('(0 0 1) (1 0 0) (0 1 0)', 16)).toEqual({
      ready: '1'.repeat(16),
      output: '- - - - - - (10 11 11)2 (11 10 11)0 (11 11 10)1 -',
    });
  });
});

it('sends serial bits with no bubble, marking the first and last that are sent', () => {
  const pins = new Pins({ outputMode: 'serial', puncture: ['011', '110'] });
  expect(pins.play('(1) (1)', 10).output).toBe('- (1 1 0 1)0 (1 1 0 1)0 -');
});

describe('the handshake', () => {
  it('is valid only after ready, and holds the word that arrives after sink_rdy falls', () => {
    const pins = new Pins({ termination: 'truncated' });
    expect(pins.play('(1 0 1 1 0)', 10, (clock) => clock < 1 || clock > 3)).toEqual({
      ready: '1100011111',
      output: '- (11 - - - 10 00 01 01)1 -',
    });
  });

  it('encodes from state 0 after reset with no sop, and again at each sop', () => {
    const pins = new Pins({ termination: 'truncated' });
    expect(pins.play('1 1', 3).output).toBe('- (11 01');
    expect(pins.peek('error')).toBe(0);
    expect(pins.play('(1 0', 3).output).toBe('- (11 10');
    expect(pins.peek('error')).toBe(misuse.startInBlock);
  });

  it('drops a tail-biting block that another breaks into', () => {
    const { output } = new Pins({ termination: 'tailBiting' }).play('(1 1 (0 0 1)', 12);
    expect(output.replaceAll('- ', '')).toBe('(10 11 11)2 -');
  });

  it.each(['terminated', 'truncated', 'tailBiting'])('resets at once, when %s', (termination) => {
    const pins = new Pins({ termination });
    pins.play('(1 (1 1 1) (1 1 1 1 1', 7);
    const levels = () => ['source_val', 'error'].map((name) => pins.peek(name));
    expect(levels()).toEqual([1, misuse.startInBlock]);

    pins.simulator.poke({ reset: true, sink_val: false });
    expect([...levels(), pins.peek('sink_rdy')]).toEqual([0, 0, 0]);
    pins.simulator.step();
    pins.simulator.poke('reset', false);
    pins.simulator.step(2);
    expect(pins.play('(1 0 1)', 10)).toEqual(new Pins({ termination }).play('(1 0 1)', 10));
  });
});

it('shows a point of 0 for a code set that is not TCM', () => {
  const pins = new Pins({ codeSets: [{}, { mode: 'tcm' }] });
  expect(pins.play('(1)', 1).output).toBe('-');
  expect([pins.output(), pins.peek('source_point')]).toEqual([expect.stringMatching(/^\(x?11/), 0]);
});
