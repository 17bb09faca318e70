import { Random, range } from '@ip/common';
import { describe, expect, it } from 'vitest';
import { fpAcc } from './index.js';
import { setOf, single, start, totalsOf } from './pins.testing.js';
import { stimulus } from './stimulus.js';

const portsOf = (values) => fpAcc.configure(values).ports.map(({ name }) => name);

describe('the latency', () => {
  it('follows the target frequency, and so do the chunks, with the same results', () => {
    const cores = [50, 200, 300, 400].map((targetFrequency) =>
      fpAcc.configure({ targetFrequency }),
    );
    const terms = stimulus(cores[0].config, new Random(1)).flat();
    const expected = totalsOf(cores[0], terms);
    cores.slice(1).forEach((core, index) => {
      expect(core.timing.latency).toBeGreaterThan(cores[index].timing.latency);
      expect(core.figures.estimatedMhz.value).toBeGreaterThanOrEqual(core.params.targetFrequency);
      expect(totalsOf(core, terms)).toEqual(expected);
    });
    expect(cores[0].figures.chunks.value).toBe(1);
    expect(cores[3].figures.chunks.value).toBeGreaterThan(2);
  });

  it('is exactly what is asked for, and more of it is faster', () => {
    const speeds = [1, 2, 3, 8, 30].map((latency) => {
      const core = fpAcc.configure({ latency });
      expect(core.timing.latency).toBe(latency);
      expect(totalsOf(core, setOf(1, 2)).at(-1).r).toBe(single(3));
      return core.figures.estimatedMhz.value;
    });
    expect(speeds).toEqual(speeds.toSorted((a, b) => a - b));
    expect(speeds[4]).toBeGreaterThan(3 * speeds[0]);
  });
});

describe('the controls', () => {
  const terms = setOf(-1, 1e-9, 1e9, 7, 7, 7, 7);
  const small = { maxMsbx: 2, msba: 3, clockEnable: true };

  it.each([1, 12])('freeze everything while en is low, at a latency of %i', (latency) => {
    const core = fpAcc.configure({ ...small, latency });
    const { simulator, outputs } = start(core);
    const seen = range(terms.length + latency - 1).map((clock) => {
      const before = outputs();
      simulator.poke({ en: 0, x: single(5), n: clock % 2 });
      simulator.step(2);
      expect(outputs()).toEqual(before);
      simulator.poke({ en: 1, ...(terms[clock] ?? { x: 0, n: 0 }) });
      simulator.step();
      return outputs();
    });
    expect(seen.slice(latency - 1)).toEqual(core.model().push(terms));
  });

  it.each([1, 12])('clear the sum and flags with no clock, at a latency of %i', (latency) => {
    const { simulator, outputs } = start(fpAcc.configure({ ...small, latency }));
    for (const term of [...terms, ...range(latency).map(() => ({ x: single(2 ** -9) }))]) {
      simulator.poke({ en: 1, ...term });
      simulator.step();
    }
    expect(outputs()).toMatchObject({ xo: 1n, xu: 1n, ao: 1n });

    simulator.poke({ en: 0, areset: 1 });
    simulator.peek('r');
    simulator.poke({ en: 1, areset: 0, x: single(2), n: 0 });
    for (let clock = 0; clock < latency; clock++) {
      expect(outputs()).toEqual({ r: 0n, xo: 0n, xu: 0n, ao: 0n });
      simulator.step();
    }
    expect(outputs()).toEqual({ r: single(2), xo: 0n, xu: 0n, ao: 0n });
  });
});

describe('the parameters', () => {
  it('choose the ports', () => {
    expect(portsOf({})).toEqual(['clk', 'areset', 'x', 'n', 'r', 'xo', 'xu', 'ao']);
    const other = { clockEnable: true, rounding: 'dynamic', flags: true, statusPorts: ['xu'] };
    expect(portsOf(other)).toEqual(['clk', 'areset', 'en', 'x', 'n', 'rm', 'r', 'xu', 'flags']);
  });

  it('leave out the logic of a port that is left out', () => {
    const text = (statusPorts) => fpAcc.configure({ statusPorts }).verilog()[0].text;
    expect(text(['ao'])).toContain('wraps');
    expect(text(['ao'])).not.toContain('sum_xu');
    expect(text(['xu'])).toContain('sum_xu');
    expect(text(['xu'])).not.toContain('wraps');
  });

  it.each([
    [{ lsba: 12 }, /lsba.*found 12, but it must be under maxMsbx, 12/],
    [{ maxMsbx: 21 }, /maxMsbx.*found 21, but it must not exceed msba, 20/],
    [{ exponentWidth: 12, mantissaWidth: 52 }, /mantissaWidth.*at most 64 bits/],
    [{ targetFrequency: 999 }, /targetFrequency.*reaches at most \d+/],
    [{ targetFrequency: 300, latency: 4 }, /latency.*targetFrequency of 300 needs \d+ or more/],
  ])('refuse %j', (values, message) => {
    expect(() => fpAcc.configure(values)).toThrow(message);
  });
});
