import { range } from '@ip/common';
import { bool, defineModule, elaborate, uint } from '@ip/hdl';
import { describe, expect, it } from 'vitest';
import { Simulator, type SimulatorOptions } from './index.js';

const crossings = elaborate(
  defineModule({
    name: 'crossings',
    domains: () => ({ from: { clock: 'source', reset: { name: 'reset' } }, to: { clock: 'sink' } }),
    ports: () => ({}),
    rtl(m) {
      const count = m.reg('count', uint(12), { initial: 1 });
      count.next(count.addWrap(1));
      const gray = m.delay('gray', count.xor(count.shr(1).extend(12)), { initial: 0 });

      const to = m.in('to');
      to.delay('sampled', gray, { crossing: 'gray' });
      to.delay('torn', count, { crossing: 'level' });
      const held = to.in(to.domain.withReset(m.domain.inReset, { async: true }));
      held.delay('resetting', bool.of(false), { reset: true, crossing: 'reset' });
    },
  }),
);

const grayOf = (count: number): bigint => BigInt(count ^ (count >> 1));

/** For each edge of the sink, by how many steps of the source the sampled code is behind. */
function lags(options: SimulatorOptions): { lag: number; isFresh: boolean }[] {
  const simulator = new Simulator(crossings, options);
  const { source, sink } = options.periods!;
  const edgesBefore = (cycle: number): number =>
    Math.max(Math.ceil((cycle * sink) / source) - 1, 0);
  return range(200).map((cycle) => {
    simulator.step(1, 'sink');
    const edges = edgesBefore(cycle + 1);
    const lag = [0, 1].findIndex((steps) => simulator.peek('sampled') === grayOf(edges - steps));
    return { lag, isFresh: edges > edgesBefore(cycle) };
  });
}

describe('late synchronizers', () => {
  it.each([
    { source: 10, sink: 10 },
    { source: 3, sink: 17 },
    { source: 17, sink: 3 },
  ])('lag by one step at most, and only just after it: $source to $sink', (periods) => {
    const seen = lags({ periods, lateSynchronizers: true });
    expect(new Set(seen.map(({ lag }) => lag))).toEqual(new Set([0, 1]));
    expect(seen.filter(({ lag, isFresh }) => !isFresh && lag !== 0)).toEqual([]);
    expect(lags({ periods, lateSynchronizers: true, engine: 'interpreter' })).toEqual(seen);
    expect(lags({ periods }).every(({ lag }) => lag === 0)).toBe(true);
  });

  it('tear a value that changes several bits at once', () => {
    const simulator = new Simulator(crossings, { lateSynchronizers: true });
    const errors = range(100).map(() => {
      const count = simulator.peek('count');
      simulator.step();
      return count - simulator.peek('torn');
    });
    expect(errors.some((error) => error !== 0n && error !== 1n)).toBe(true);
  });

  it('release a reset on time or one cycle late', () => {
    const simulator = new Simulator(crossings, { lateSynchronizers: true });
    const delays = range(30).map(() => {
      simulator.reset(1);
      let cycles = 0;
      for (; simulator.peek('resetting') === 1n; cycles++) simulator.step();
      return cycles;
    });
    expect(new Set(delays)).toEqual(new Set([1, 2]));
  });
});
