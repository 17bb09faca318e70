import { Random, range } from '@ip/common';
import { lintVerilog, synthesize } from '@ip/eda';
import { Simulator } from '@ip/sim';
import { lacks } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { bool, defineModule, elaborate, emitVerilog, estimatePipeline } from '../index.js';
import { input, mux, output, pipeline, select, sint, uint } from '../index.js';

const word = uint(16);

function designOf(body, { latency, type = word, result = type, clears = false }) {
  return elaborate(
    defineModule({
      name: 'top',
      domains: () => ({ main: { clock: 'clk', reset: { name: 'clear', async: true } } }),
      ports: () => ({ en: input(bool), a: input(type), b: input(type), q: output(result) }),
      rtl(m, { en, a, b, q }) {
        const stalling = m.in(m.domain.withEnable(en));
        q.set(pipeline(stalling, 'p', { inputs: { a, b }, latency, clears }, body).q);
      },
    }),
  );
}

/** Eight adders in a row. */
function chain(m, { a, b }) {
  const add = (sum, index) => m.name(`sum${index}`, sum.addWrap(b));
  return { q: range(8).reduce(add, a) };
}

const registersOf = (design) => design.top.registers.map(({ name }) => name);

describe('pipeline', () => {
  it('spreads its registers evenly, and names them after their values', () => {
    expect(registersOf(designOf(chain, { latency: 4 })).toSorted()).toEqual([
      ...['p_s1_b', 'p_s1_sum1', 'p_s2_b', 'p_s2_sum3'],
      ...['p_s3_b', 'p_s3_sum5', 'p_s4_q'],
    ]);
    expect(registersOf(designOf(chain, { latency: 0 }))).toEqual([]);
  });

  it('narrows values early and widens them late', () => {
    const body = (m, { a, b }) => {
      const slow = chain(m, { a, b: a }).q;
      return { q: slow.xor(mux(m.name('isZero', b.eq(0)), word.of(0x1234), 0x4321)) };
    };
    const others = registersOf(designOf(body, { latency: 3 })).filter(
      (name) => !/_a$|sum/.test(name),
    );
    expect(others).toEqual(['p_s1_is_zero', 'p_s2_is_zero', 'p_s3_q']);
  });

  it('holds only the bits that are read later', () => {
    const body = (m, { a, b }) => ({
      q: chain(m, { a, b: a }).q.addWrap(b.slice(7, 4).extend(16)),
    });
    expect(registersOf(designOf(body, { latency: 3 }))).toContain('p_s1_b_7_4');
  });

  it.each([1, 2, 6])('counts only enabled clocks toward a latency of %i', (latency) => {
    const simulator = new Simulator(designOf(chain, { latency }));
    const random = new Random(latency);
    const taken = [];
    while (taken.length < 30) {
      const [a, b, en] = [random.bits(16), random.bits(16), random.chance(0.6)];
      simulator.poke({ a, b, en });
      simulator.step();
      if (en) taken.push(word.wrap(a + 8n * b));
      if (taken.length >= latency) expect(simulator.peek('q')).toBe(taken.at(-latency));
    }
  });

  it.each([1, 2, 6])('clears at once, and reads zero for the next %i clocks', (latency) => {
    const simulator = new Simulator(designOf(chain, { latency, clears: true }));
    simulator.reset();
    simulator.poke({ a: 1, b: 1, en: true });
    simulator.step(latency);
    expect(simulator.peek('q')).toBe(9n);

    simulator.poke({ en: false, clear: true });
    expect(simulator.peek('q')).toBe(0n);
    simulator.poke({ en: true, clear: false, a: 2 });
    const seen = range(latency).map(() => (simulator.step(), simulator.peek('q')));
    expect(seen).toEqual([...range(latency - 1).map(() => 0n), 10n]);
  });

  it('refuses registers, outside signals and loops', () => {
    const keeping = (m, { a }) => ({ q: m.delay('late', a) });
    expect(() => designOf(keeping, { latency: 2 })).toThrow('top.p has no clock domain');

    const looping = (m, { a }) => {
      const q = m.wire('q', word);
      q.set(q.addWrap(a));
      return { q };
    };
    expect(() => designOf(looping, { latency: 2 })).toThrow('combinational loop: top.p.q');

    const reaching = defineModule({
      name: 'top',
      ports: () => ({ a: input(word), q: output(word) }),
      rtl: (m, { a, q }) => q.set(pipeline(m, 'p', { inputs: {}, latency: 1 }, () => ({ a })).a),
    });
    expect(() => elaborate(reaching)).toThrow('top.a belongs to another module');
    expect(() => designOf(chain, { latency: 1.5 })).toThrow('a latency is a whole number');
  });
});

const squares = range(512).map((index) => word.of((index * index) % 65_521));
const lookUp = (m, { a, b }) => ({ q: select(a.addWrap(b).truncate(9), squares).addWrap(b) });
const product = (m, { a, b }) => ({ q: a.mul(b) });

describe('its estimate', () => {
  it('counts what is built', () => {
    const { registers } = designOf(chain, { latency: 4 }).top;
    expect(estimatePipeline({ a: word, b: word }, chain).at(4)).toMatchObject({
      registers: registers.reduce((sum, { width }) => sum + width, 0),
      luts: 8 * 16,
    });
    const table = estimatePipeline({ a: word, b: word }, lookUp);
    expect([1, 3].map((latency) => table.at(latency).memoryBits)).toEqual([0, 512 * 16]);
    const wide = estimatePipeline({ a: uint(53), b: uint(53) }, product);
    expect([1, 6].map((latency) => wide.at(latency).multipliers)).toEqual([1, 9]);
  });

  it('cuts one wide operation into several stages', () => {
    const type = uint(128);
    for (const operation of ['add', 'sub', 'lt', 'shiftLeft']) {
      const estimate = estimatePipeline({ a: type, b: type }, (m, { a, b }) => ({
        q: a[operation](b),
      }));
      expect(estimate.at(4).mhz, operation).toBeGreaterThan(2 * estimate.at(1).mhz);
    }
  });

  it('gives the least latency for a frequency', () => {
    const estimate = estimatePipeline({ a: word, b: word }, chain);
    for (const mhz of [100, 200, 300, 400]) {
      const latency = estimate.latencyFor(mhz);
      expect(estimate.at(latency).mhz).toBeGreaterThanOrEqual(mhz);
      expect(estimate.at(latency - 1).mhz).toBeLessThan(mhz);
    }
    expect(estimate.latencyFor(2000)).toBeUndefined();
  });
});

describe('its Verilog', () => {
  const cleared = { latency: 5, clears: true };
  const multiplier = () => designOf(product, { ...cleared, type: sint(34), result: sint(68) });

  it.skipIf(lacks('verilator'))('passes lint', async () => {
    for (const design of [designOf(lookUp, cleared), multiplier()]) {
      expect(await lintVerilog(emitVerilog(design), 'top')).toEqual([]);
    }
  });

  it.skipIf(lacks('yosys'))('keeps a large table in RAM and a product in DSP blocks', async () => {
    const cellsOf = (design) =>
      synthesize({ sources: emitVerilog(design), top: 'top', target: 'ecp5' });
    expect(await cellsOf(designOf(lookUp, cleared))).toMatchObject({ rams: 1 });
    expect(await cellsOf(multiplier())).toMatchObject({ dsps: 4 });
  });
});
