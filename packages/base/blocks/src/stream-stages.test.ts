import { Random } from '@ip/common';
import { uint } from '@ip/hdl';
import { Simulator } from '@ip/sim';
import { describe, expect, it } from 'vitest';
import { drawEnable, flavours, oneClock, Traffic, type Flavour } from './harness.testing.js';
import { registerStage, skidBuffer } from './stream-stages.js';
import { sink, source } from './stream.js';

describe.each([
  { name: 'registerStage', stage: registerStage, holds: 1 },
  { name: 'skidBuffer', stage: skidBuffer, holds: 2 },
])('$name', ({ stage, holds }) => {
  function start(flavour: Flavour) {
    const ports = { push: sink(uint(16)), pop: source(uint(16)) };
    const sim = new Simulator(
      oneClock(flavour, ports, (m, io) => io.pop.connect(stage(m, 'stage', io.push))),
    );
    sim.reset(1);
    return { sim, traffic: new Traffic(sim, 5) };
  }

  it.each(flavours)('keeps every beat in order, %s', (flavour) => {
    const { sim, traffic } = start(flavour);
    const random = new Random(1);
    let most = 0;
    for (let cycle = 0; cycle < 500; cycle++) {
      if (cycle === 250) {
        sim.reset(1);
        traffic.forget();
      }
      const readyBefore = sim.peek('push_ready');
      if (drawEnable(sim, flavour, random)) traffic.beforeEdge();
      if (stage === skidBuffer) expect(sim.peek('push_ready')).toBe(readyBefore);
      most = Math.max(most, traffic.queue.length);
      sim.step();
    }
    expect(most).toBe(holds);
    expect(traffic.delivered).toBeGreaterThan(50);
  });

  it('moves a beat a clock, one clock late', () => {
    const { sim, traffic } = start('plain');
    traffic.offers = traffic.accepts = () => true;
    for (let cycle = 0; cycle < 20; cycle++) {
      traffic.beforeEdge();
      sim.step();
    }
    expect(traffic.delivered).toBe(19);
  });
});
