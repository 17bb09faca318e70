import { Random } from '@ip/common';
import { output, uint } from '@ip/hdl';
import { Simulator } from '@ip/sim';
import { describe, expect, it } from 'vitest';
import { fifo, fifoLatency, type FifoOptions } from './fifo.js';
import { drawEnable, flavours, oneClock, Traffic, type Flavour } from './harness.testing.js';
import { sink, source } from './stream.js';

const ports = { push: sink(uint(16)), pop: source(uint(16)), level: output(uint(8)) };

function start(flavour: Flavour, options: FifoOptions) {
  const design = oneClock(flavour, ports, (m, io) => {
    const { output, level } = fifo(m, 'queue', io.push, options);
    io.pop.connect(output);
    io.level.set(level.extend(8));
  });
  const sim = new Simulator(design);
  sim.reset();
  return { sim, traffic: new Traffic(sim, options.depth) };
}

describe.each<FifoOptions>([
  { depth: 2 },
  { depth: 2, style: 'block' },
  { depth: 3 },
  { depth: 3, style: 'block' },
  { depth: 5 },
  { depth: 8, style: 'distributed' },
  { depth: 9, style: 'registers' },
])('fifo %j', (options) => {
  it.each(flavours)('is a queue of exactly that depth, %s', (flavour) => {
    const { sim, traffic } = start(flavour, options);
    const random = new Random(1);
    const levels = new Set();
    for (let cycle = 0; cycle < 600; cycle++) {
      if (cycle % 251 === 250) {
        sim.reset(1);
        traffic.forget();
      }
      const { length } = traffic.queue;
      levels.add(length);
      expect(Number(sim.peek('level'))).toBe(length);
      expect(sim.peek('push_ready') === 1n).toBe(length < options.depth);
      if (drawEnable(sim, flavour, random)) traffic.beforeEdge();
      sim.step();
    }
    expect(levels.size).toBe(options.depth + 1);
    expect(traffic.delivered).toBeGreaterThan(50);
  });

  it('moves a beat a clock after its stated latency', () => {
    const { sim, traffic } = start('plain', options);
    traffic.offers = traffic.accepts = () => true;
    for (let cycle = 0; cycle < 40; cycle++) {
      traffic.beforeEdge();
      sim.step();
    }
    expect(traffic.delivered).toBe(40 - fifoLatency(options));
  });
});

it('refuses a bad depth or style', () => {
  expect(() => start('plain', { depth: 1 })).toThrow('FIFO queue: depth must be a whole number, 2');
  expect(() => start('plain', { depth: 4, style: 'M9K' })).toThrow('has the style M9K; use one of');
});
