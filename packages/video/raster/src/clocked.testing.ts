// What the tests of the clocked cores share.
import { collect, range } from '@ip/common';
import { Simulator } from '@ip/sim';
import { expect } from 'vitest';
import { knownPlane } from '../../video/src/video.testing.js';

/** Runs events through the model and the RTL, expects the same of both, and gives the RTL's. */
export async function runClocked(core, events, options = { stall: 0.3 }) {
  const text = (output) => core.declaration.bench.lines(output, core.config).join('\n');
  const simulated = await collect(core.simulate([events], options));
  expect(text(simulated)).toBe(text(await collect(core.run([events]))));
  return simulated.flat();
}

/** Planes that all differ, also from those of other times, with no value of a sync code. */
export function legalPlanes(size, { planes, bits }, time = 0) {
  const [lowest, values] = [2 ** (bits - 8), 254 * 2 ** (bits - 8)];
  const plane = knownPlane(size, bits, time);
  return range(planes).map((index) =>
    plane.map((sample) => lowest + ((sample + 85 * index + 7 * time) % values)),
  );
}

/** A core with one clock, driven pin by pin. */
export function onPins(core) {
  const simulator = new Simulator(core.design());
  simulator.reset();
  const peek = (name) => Number(simulator.peek(name));
  const step = (pins = {}, clocks = 1) => {
    simulator.poke(pins);
    simulator.step(clocks);
  };
  return {
    peek,
    step,
    write({ address, data }) {
      step({ av_address: address, av_writedata: data, av_write: 1 });
      simulator.poke('av_write', 0);
    },
    /** What a read would give now. */
    register(address) {
      simulator.poke('av_address', address);
      return peek('av_readdata');
    },
  };
}
