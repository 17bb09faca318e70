import { intArrayOf, Random, range, toBigInts, wrapTo } from '@ip/common';
import { bool, defineModule, elaborate, input, output, select, sint, uint } from '@ip/hdl';
import { describe, expect, it } from 'vitest';
import { SimulationError, Simulator, textWaveform, type SimulatorOptions } from './index.js';

const counter = defineModule({
  name: 'counter',
  ports: () => ({ enable: input(bool), total: output(uint(8)) }),
  rtl(m, io) {
    const count = m.reg('count', uint(8), { reset: 0 });
    m.when(io.enable, () => count.next(count.addWrap(1)));
    m.assert(count.lt(100), 'the count is too high');
    io.total.set(count);
  },
});

const twoClocks = elaborate(
  defineModule({
    name: 'pair',
    domains: () => ({
      a: { clock: 'fast', reset: { name: 'reset' } },
      b: { clock: 'slow', reset: { name: 'reset_n', activeLow: true } },
    }),
    ports: () => ({ go: input(bool), offset: input(sint(8)), done: output(bool) }),
    rtl(m, io) {
      const first = m.instance('first', counter, undefined);
      first.enable.set(io.go);
      m.in('b').instance('second', counter, undefined).enable.set(true);
      m.name('below', io.offset.sub(1));
      io.done.set(first.total.eq(20));
    },
  }),
);

const storage = defineModule({
  name: 'storage',
  ports: (width: number) => ({ address: input(uint(4)), word: output(uint(width)) }),
  rtl(m, io, width) {
    const words = m.memory('words', { type: uint(width), depth: 16 });
    words.write({ address: 15, data: m.delay('junk', io.word) });
    io.word.set(words.readAsync({ address: io.address }));
  },
});

describe.each(['wasm', 'interpreter'] as const)('on %s', (engine) => {
  function running(options: SimulatorOptions = {}): Simulator {
    const simulator = new Simulator(twoClocks, {
      engine,
      periods: { fast: 2, slow: 5 },
      ...options,
    });
    simulator.reset(1);
    simulator.poke('go', true);
    return simulator;
  }

  it('takes edges in order of time, and together where they meet', () => {
    const simulator = running();
    expect([simulator.cycle(), simulator.cycle('slow')]).toEqual([2, 1]);
    expect(simulator.nextClocks).toEqual(['fast']);
    expect(range(3).map(() => simulator.tick())).toEqual([['fast'], ['fast'], ['fast', 'slow']]);
    simulator.step(2, 'slow');
    expect([simulator.peek('first.count'), simulator.peek('second.count')]).toEqual([8n, 3n]);
  });

  it('runs until an output is high, and no further', () => {
    const simulator = running();
    expect(simulator.run({ cycles: 5, until: 'done' })).toBe(5);
    expect(simulator.run({ cycles: 50, clock: 'slow', until: 'done' })).toBe(6);
    expect(simulator.peek('first.count')).toBe(20n);
    expect(simulator.run({ cycles: 50, until: 'done' })).toBe(0);
    expect(simulator.run({ cycles: 3 })).toBe(3);
  });

  it('reads signed signals as signed, however they were poked', () => {
    const simulator = running();
    simulator.poke('offset', 0x80);
    expect([simulator.peek('offset'), simulator.peek('below')]).toEqual([-128n, -129n]);
  });

  it('refuses bad requests by name, and changes nothing', () => {
    const simulator = running();
    expect(() => simulator.poke('ofset', 1)).toThrow('no input ofset; did you mean offset?');
    expect(() => simulator.poke({ go: 0, offset: 256 })).toThrow('256, which does not fit');
    expect(() => simulator.poke('offset', -129)).toThrow('does not fit its width of 8');
    expect(() => simulator.poke('offset', 0.5)).toThrow('offset is given 0.5');
    expect(() => simulator.peek('first.cont')).toThrow('did you mean first.count?');
    expect(() => simulator.step(-1)).toThrow('a whole number, 0 or more');
    expect(() => simulator.step(1, 'slo')).toThrow('no clock slo; did you mean slow?');
    expect(() => simulator.run({ cycles: 1, until: 'offset' })).toThrow('a signal of one bit');
    expect(() => running({ periods: { fast: 2.5 } })).toThrow('the period of fast is 2.5');
    expect(simulator.peek('go')).toBe(1n);
  });

  it('stops before the edge that breaks an assertion, and shows what led to it', () => {
    const [stepped, run] = [running({ seed: 7 }), running({ seed: 7 })];
    expect(() => run.run({ cycles: 1000 })).toThrow(SimulationError);
    expect(() => stepped.step(1000)).toThrow(
      /^simulator.test.ts:\d+ pair.first: the count is too high \(seed 7, cycle 102 of fast\)\n/,
    );
    expect(() => stepped.tick()).toThrow(/first.total .*\|98 +\|99 +\|100$/m);
    expect([stepped.peek('first.count'), run.peek('first.count')]).toEqual([100n, 100n]);
  });

  it('applies asynchronous resets at once, through a chain', () => {
    const chain = defineModule({
      name: 'chain',
      domains: () => ({ main: { clock: 'clk', reset: { name: 'reset', async: true } } }),
      ports: () => ({}),
      rtl(m) {
        const first = m.delay('first', bool.of(false), { reset: true });
        m.in(m.domain.withReset(first, { async: true })).delay('second', uint(4).of(3), {
          reset: 9,
        });
      },
    });
    const simulator = new Simulator(elaborate(chain), { engine });
    simulator.step(2);
    expect(simulator.peek('second')).toBe(3n);
    simulator.poke('reset', true);
    simulator.poke('reset', false);
    const waveform = textWaveform(simulator, ['first', 'second']);
    waveform.step(3);
    expect(`\n${waveform}`).toMatchInlineSnapshot(`
      "
      cycle   2  3  4
      first  ‾‾‾______
      second |9    |3"
    `);
  });

  it('fills unreset state with junk from the seed', () => {
    const junk = (seed: number) => {
      const simulator = new Simulator(elaborate(storage, 70), { engine, seed });
      return [simulator.peek('junk'), simulator.memory('words').get(3)];
    };
    expect(junk(1)).toEqual(junk(1));
    expect(new Set([...junk(1), ...junk(2)]).size).toBe(4);
  });

  it.each([1, 8, 15, 16, 31, 32, 33, 53, 54, 64, 65])(
    'loads and dumps words of %i bits',
    (width) => {
      const simulator = new Simulator(elaborate(storage, width), { engine });
      const memory = simulator.memory('words');
      const random = new Random(width);
      simulator.poke('address', 3);
      for (const given of [16, 32, 54, 80].map((bits) => sint(bits))) {
        const values = range(10).map(() => random.value(given));
        memory.load(2, intArrayOf(given, values));
        expect(simulator.peek('word')).toBe(BigInt.asUintN(width, values[1]));
        for (const format of [sint(width), uint(width)]) {
          const wrapped = values.map((value) => wrapTo(format, value));
          expect(memory.dump(2, 10, format.signed)).toEqual(intArrayOf(format, wrapped));
        }
      }
      memory.set(3, -1);
      expect(toBigInts(memory.dump(3, 1, true))).toEqual([-1n]);
      expect(() => memory.load(15, [0n, 0n])).toThrow('words has words 0 to 15, and not 2 words');
      expect(() => memory.load(0, Float64Array.of(0.5))).toThrow('whole numbers only');
    },
  );

  it('writes a VCD with scopes and clocks', () => {
    let text = '';
    const simulator = running({ vcd: (piece) => (text += piece) });
    simulator.run({ cycles: 2 });
    simulator.close();

    const changes = (declaration: RegExp): string[] => {
      const code = declaration.exec(text)![1];
      return text
        .split(/^#(?=\d)/m)
        .slice(1)
        .flatMap((moment) => {
          const [time, ...lines] = moment.split('\n');
          const values = lines.map((line) => /^(b[01]+ |[01])(.+)$/.exec(line));
          return values
            .filter((match) => match?.[2] === code)
            .map((match) => `${time}:${match![1].trim()}`);
        });
    };
    expect(changes(/wire 1 (\S+) slow /)).toEqual(['0:0', '50:1', '75:0']);
    expect(changes(/module first [^]*?wire 8 (\S+) count /).slice(1)).toEqual([
      '20:b0',
      '60:b1',
      '80:b10',
    ]);
  });
});

describe('the compiler', () => {
  it('takes logic deeper than the call stack, and a select of thousands', () => {
    const deep = defineModule({
      name: 'deep',
      ports: () => ({ index: input(uint(13)), picked: output(uint(16)) }),
      rtl(m, io) {
        let sum = io.index.extend(16);
        const sums = range(6000).map(() => (sum = sum.addWrap(3)));
        io.picked.set(m.delay('chosen', select(io.index, sums)));
      },
    });
    const simulator = new Simulator(elaborate(deep));
    simulator.poke('index', 4000);
    simulator.step();
    expect(simulator.peek('picked')).toBe(4000n + 3n * 4001n);
  });

  it('reads memories that feed each other before it writes either', () => {
    const swap = defineModule({
      name: 'swap',
      ports: () => ({ address: input(uint(1)) }),
      rtl(m, { address }) {
        const left = m.memory('left', { type: uint(8), depth: 2, initial: [1] });
        const right = m.memory('right', { type: uint(8), depth: 2, initial: [2] });
        left.write({ address, data: right.readAsync({ address }) });
        right.write({ address, data: left.readAsync({ address }) });
      },
    });
    const simulator = new Simulator(elaborate(swap));
    simulator.step();
    const words = simulator.netlist.memories.map(({ name }) => simulator.memory(name).get(0));
    expect(words).toEqual([2n, 1n]);
  });

  it('keeps time over a run of many calls', () => {
    const simulator = new Simulator(elaborate(storage, 8), { periods: { clk: 2 ** 31 - 1 } });
    expect(simulator.run({ cycles: 100_000 })).toBe(100_000);
    expect(() => simulator.run({ cycles: 2 ** 23 })).toThrow('past the last time');
  });
});
