import { Random } from '@ip/common';
import { bool, inDomain, input, output, uint } from '@ip/hdl';
import { Simulator } from '@ip/sim';
import { describe, expect, it } from 'vitest';
import { dualClockFifo } from './dual-clock-fifo.js';
import { synchronizeWord } from './handshake.js';
import { clockPairs, flavours, setReset, Traffic, twoClocks } from './harness.testing.js';
import { sink, source } from './stream.js';

const ports = {
  push: sink(uint(16)),
  a_ce: input(bool),
  a_level: output(uint(8)),
  a_clearing: output(bool),
  pop: inDomain('b', source(uint(16))),
  b_ce: inDomain('b', input(bool)),
  b_level: inDomain('b', output(uint(8))),
  b_clearing: inDomain('b', output(bool)),
};

/** A FIFO of that depth or, without one, the word synchronizer. */
class Bench {
  constructor({ depth, periods, flavour = 'plain', stages = 2, late = true, seed = 1 }) {
    const design = twoClocks(flavour, ports, (a, b, io) => {
      const from = flavour === 'enabled' ? a.domain.withEnable(io.a_ce) : a.domain;
      const to = flavour === 'enabled' ? b.domain.withEnable(io.b_ce) : b.domain;
      const block = depth === undefined ? synchronizeWord : dualClockFifo;
      const crossed = block(a, 'crossing', io.push, { depth, from, to, stages });
      io.pop.connect(crossed.output);
      io.a_level.set(crossed.inputLevel?.extend(8) ?? 0);
      io.b_level.set(crossed.outputLevel?.extend(8) ?? 0);
      io.a_clearing.set(crossed.inputClearing);
      io.b_clearing.set(crossed.outputClearing);
    });
    this.flavour = flavour;
    this.random = new Random(seed);
    this.sim = new Simulator(design, { periods, seed, lateSynchronizers: late });
    this.traffic = new Traffic(this.sim, seed);
    this.sim.reset(1);
  }

  read = (name) => Number(this.sim.peek(name));

  /** Takes one instant. Whatever is inside when both sides are clearing must never come out. */
  tick() {
    const rising = this.sim.nextClocks;
    const [a, b] = ['a', 'b'].map((side) => {
      if (!rising.includes(`${side}_clk`)) return false;
      const moves = this.flavour !== 'enabled' || this.random.chance(0.7);
      this.sim.poke(`${side}_ce`, moves);
      return moves;
    });
    this.traffic.mayWithdraw = this.read('b_clearing') === 1;
    this.traffic.beforeEdge({ push: a, pop: b });
    this.sim.tick();
    if (this.read('a_clearing') + this.read('b_clearing') === 2) this.traffic.forget();
  }

  runUntil(isDone) {
    for (let instant = 0; instant < 20_000; instant++) {
      if (isDone()) return;
      this.tick();
    }
    throw new Error('the crossing is stuck');
  }

  runFor(cycles, clock) {
    const end = this.sim.cycle(clock) + cycles;
    this.runUntil(() => this.sim.cycle(clock) >= end);
  }

  settle() {
    this.runUntil(() => this.read('a_clearing') + this.read('b_clearing') === 0);
  }
}

const cases = clockPairs.map((periods, index) => ({
  periods,
  flavour: flavours[index % 3],
  depth: [2, 16, 5, 8, 4, 7][index],
  stages: index === 3 ? 3 : 2,
}));

describe('dualClockFifo', () => {
  it.each(cases)('is a queue with safe levels: $periods, $flavour, depth $depth', (options) => {
    const bench = new Bench(options);
    const { traffic, read } = bench;
    bench.settle();
    bench.runUntil(() => {
      if (read('a_clearing') + read('b_clearing') > 0) expect.fail('it cleared with no reset');
      const { length } = traffic.queue;
      const bounds = [read('b_level'), length, read('a_level'), options.depth];
      if (bounds.some((value, index) => value < bounds[index - 1])) expect.fail(`${bounds}`);
      return traffic.delivered >= 80;
    });

    traffic.offers = () => true;
    traffic.accepts = () => false;
    bench.runUntil(() => read('b_level') === options.depth);
    bench.runFor(12, 'a_clk');
    expect(traffic.queue).toHaveLength(options.depth);
    expect([read('a_level'), read('push_ready')]).toEqual([options.depth, 0]);
  });

  it.each(clockPairs.slice(0, 4))('moves a beat a clock from its stated depth: %j', (periods) => {
    const bench = new Bench({ depth: 13, periods });
    const slower = periods.a_clk > periods.b_clk ? 'a_clk' : 'b_clk';
    bench.traffic.offers = bench.traffic.accepts = () => true;
    bench.runFor(40, slower);
    const before = bench.traffic.delivered;
    bench.runFor(200, slower);
    expect(bench.traffic.delivered - before).toBeGreaterThanOrEqual(slower === 'b_clk' ? 200 : 199);
  });

  it('works with both sides on one clock', () => {
    const design = twoClocks('plain', { push: ports.push, pop: source(uint(16)) }, (a, _, io) =>
      io.pop.connect(dualClockFifo(a, 'queue', io.push, { depth: 4 }).output),
    );
    const sim = new Simulator(design);
    const traffic = new Traffic(sim, 1);
    for (let cycle = 0; cycle < 200; cycle++) {
      traffic.beforeEdge();
      sim.step();
    }
    expect(traffic.delivered).toBeGreaterThan(20);
  });
});

describe.each([
  { block: 'dualClockFifo', isFifo: true, latency: 5 },
  { block: 'synchronizeWord', isFifo: false, latency: 4 },
])('$block', ({ isFifo, latency }) => {
  it('has its stated latency', () => {
    const bench = new Bench({ depth: isFifo ? 4 : undefined, late: false });
    const { traffic, sim } = bench;
    traffic.offers = () => false;
    bench.settle();
    traffic.offers = traffic.accepts = () => true;
    bench.runUntil(() => traffic.queue.length > 0);
    const start = sim.cycle();
    bench.runUntil(() => traffic.delivered > 0);
    expect(sim.cycle() - start).toBe(latency);
  });

  it.each(cases)('is emptied by a short reset of one side: $periods, $flavour', (options) => {
    const bench = new Bench({ ...options, depth: isFifo ? options.depth : undefined });
    const { sim, traffic, random, read } = bench;
    const stops = { a: ['push_ready', 'a_level'], b: ['pop_valid', 'b_level'] };
    const hasStopped = (side) => stops[side].every((name) => read(name) === 0);

    for (let round = 0; round < 14; round++) {
      // Some resets land in traffic, and the rest while the one before is still crossing.
      const target = traffic.delivered + random.int(1, 6);
      if (round % 2 === 0) bench.runUntil(() => traffic.delivered >= target);
      else bench.runFor(random.int(0, 8), random.pick(['a_clk', 'b_clk']));

      const [near, far] = random.chance(0.5) ? 'ab' : 'ba';
      bench.runUntil(() => sim.nextClocks.includes(`${near}_clk`));
      setReset(sim, options.flavour, true, `${near}_`);
      bench.tick();
      setReset(sim, options.flavour, false, `${near}_`);

      // Beats from before the reset may still leave, in order, until the far side has heard.
      bench.runUntil(() => {
        if (!hasStopped(near)) expect.fail('the side that was reset went on');
        return read(`${far}_clearing`) === 1;
      });
      expect(hasStopped(far)).toBe(true);
    }

    const target = traffic.delivered + 20;
    bench.runUntil(() => traffic.delivered >= target);
    traffic.offers = () => false;
    bench.runUntil(() => traffic.queue.length + read('a_level') + read('b_level') === 0);
  });
});
