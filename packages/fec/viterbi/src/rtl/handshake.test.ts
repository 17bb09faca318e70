import { Random, range } from '@ip/common';
import { describe, expect, it } from 'vitest';
import { gapsIn, gsmCode, Pins, smallCode } from './pins.testing.js';
import { latencyOf } from './timing.js';

const cores = {
  parallel: new Pins(smallCode),
  hybrid: new Pins({ ...gsmCode, architecture: 'hybrid' }),
  block: new Pins({ ...smallCode, optimization: 'block', maxBlock: 64 }),
  tailBiting: new Pins({ ...smallCode, termination: 'tailBiting', maxBlock: 64 }),
};

describe.each(Object.entries(cores))('a %s core', (_, pins) => {
  const lengths = [60, 1, 64, 9, 1, 1, 40, 64, 64];

  it('gives framed bits whatever the gaps, each after a clock with source_rdy', () => {
    const random = new Random(2);
    const packets = lengths.map((steps) => pins.packet(steps));
    const sometimesLow = (pin) => (random.chance(0.5) ? { [pin]: 0 } : {});
    const { clocks, left, bits } = pins.send(packets, {
      pins: () => ({ ...sometimesLow('sink_val'), ...sometimesLow('source_rdy') }),
    });
    expect(bits).toEqual(pins.expected(...packets));
    expect(left.every((clock) => clocks[clock - 1].source_rdy === 1)).toBe(true);
    const markers = left.map((clock) => [clocks[clock].source_sop, clocks[clock].source_eop]);
    expect(markers).toEqual(
      lengths.flatMap((steps) => range(steps).map((at) => [+(at === 0), +(at === steps - 1)])),
    );
  });

  it.each([64, 1])('stops when it is full of packets of %i steps, and loses nothing', (steps) => {
    const packets = range(steps === 1 ? 300 : 5).map(() => pins.packet(steps));
    const blocked = 1700;
    const { taken, clocks, bits } = pins.send(packets, {
      pins: (clock) => (clock < blocked ? { source_rdy: 0 } : {}),
      quiet: blocked + 1,
    });
    expect(taken.at(-1)).toBeGreaterThan(blocked);
    expect(clocks.slice(blocked - 50, blocked).some((clock) => clock.sink_rdy === 1)).toBe(false);
    expect(bits).toEqual(pins.expected(...packets));
  });

  it('has the latency that is stated for each length and depth', () => {
    for (const [steps, traceback] of [
      [1, 8],
      [5, 17],
      [16, 8],
      [17, 8],
      [64, 11],
    ]) {
      const { taken, left } = pins.send([pins.packet(steps, { start: { traceback } })]);
      expect(left[0] - taken[0]).toBe(latencyOf(pins.config, steps, traceback));
    }
  });

  it('is cleared by reset without a clock edge, in mid-packet', () => {
    const words = pins.wordsOf(pins.packet(64), pins.packet(64));
    pins.run([words[1], ...words.slice(0, -1)], { quiet: 12 });
    pins.simulator.poke('reset', 1);
    expect(pins.outputs.filter((pin) => pins.simulator.peek(pin) !== 0n)).toEqual([]);
    pins.reset();
    const packet = pins.packet(30);
    expect(pins.send([packet]).bits).toEqual(pins.expected(packet));
  });
});

describe('the rate', () => {
  it('of a parallel core is a step a clock, with no gap between packets', () => {
    const pins = cores.parallel;
    const packets = [500, 36, 37, 8, 53, 54, 55, 20, 200, 9, 36, 36].map((steps) =>
      pins.packet(steps),
    );
    const { taken, left } = pins.send(packets);
    expect(gapsIn(taken)).toEqual([1]);
    expect(gapsIn(left.slice(0, 450))).toEqual([1]);
  });

  it('of a continuous core never drops sink_rdy', () => {
    const pins = new Pins({ ...smallCode, optimization: 'continuous', traceback: 21 });
    const { clocks, bits } = pins.send([pins.packet(1000)]);
    expect(clocks.slice(1).every((clock) => clock.sink_rdy === 1)).toBe(true);
    expect(bits).toHaveLength(21 * (Math.floor(1000 / 21) - 1));
  });

  it('of a block core is a step a clock, and nothing leaves before the end', () => {
    const { taken, left } = cores.block.send([cores.block.packet(64)]);
    expect([gapsIn(taken), gapsIn(left)]).toEqual([[1], [1]]);
    expect(left[0]).toBeGreaterThan(taken.at(-1));
  });

  it('of a hybrid core is one pulse in ten clocks, across packets, and a missed pulse is gone', () => {
    const pins = cores.hybrid;
    pins.reset();
    const packets = [100, 1, 38, 39, 2, 60].map((steps) => pins.packet(steps));
    const { clocks, taken } = pins.send(packets, {
      pins: (clock) => (clock === 52 ? { sink_val: 0 } : {}),
    });
    expect(gapsIn(range(clocks.length).filter((clock) => clocks[clock].sink_rdy === 1))).toEqual([
      10,
    ]);
    expect(taken.slice(4, 6)).toEqual([42, 62]);
  });

  it('of a hybrid core gives bursts of a chunk, and then the rest', () => {
    const { left } = cores.hybrid.send([cores.hybrid.packet(60)]);
    const starts = range(left.length).filter((at) => left[at] !== left[at - 1] + 1);
    expect([starts, left.length]).toEqual([[0, 8, 16, 24], 60]);
  });
});
