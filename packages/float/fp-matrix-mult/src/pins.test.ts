import { Random, range } from '@ip/common';
import { flatten } from '@ip/hdl';
import { Simulator } from '@ip/sim';
import { expect, it } from 'vitest';
import { narrow, randomMatrix } from '../../matrix/src/matrices.testing.js';
import { fpMatrixMult } from './index.js';

const small = { ...narrow, rowsA: 2, columnsB: 3, multiplierLatency: 1, adderLatency: 1 };

/** A core at its pins, with queues of elements for A and B. */
function start(values, pairs) {
  const core = fpMatrixMult.configure({ asyncClear: true, ...values });
  const { format, shapes } = core.config;
  const random = new Random(1);
  const jobs = range(pairs).map(() => ({
    a: randomMatrix(format, shapes.a, random),
    b: randomMatrix(format, shapes.b, random),
  }));
  const simulator = new Simulator(core.design());
  simulator.reset();

  const rig = { core, simulator, expected: core.model().push(jobs).flat(2), clock: 0 };
  rig.fill = () => {
    for (const name of 'ab') rig[name] = jobs.flatMap((job) => job[name].flat()).reverse();
    rig.c = [];
  };
  /** Only the streams in `open` may move. */
  rig.run = (clocks, open = 'abc') => {
    for (const end = rig.clock + clocks; rig.clock < end; rig.clock++) {
      for (const name of 'ab') {
        const valid = open.includes(name) && rig[name].length > 0;
        simulator.poke({ [`${name}_valid`]: valid, [`${name}_data`]: rig[name].at(-1) ?? 0 });
        if (!valid || simulator.peek(`${name}_ready`) === 0n) continue;
        rig[name].pop();
        rig.lastIn = rig.clock;
      }
      simulator.poke('c_ready', open.includes('c'));
      if (open.includes('c') && simulator.peek('c_valid') === 1n) {
        rig.c.push(simulator.peek('c_data'));
        rig.lastOut = rig.clock;
      }
      simulator.step();
    }
  };
  rig.fill();
  return rig;
}

it("has the guide's ports, and reset_n only if asked", () => {
  const namesOf = (values) => fpMatrixMult.configure(values).ports.map(({ name }) => name);
  const streams = [...'abc'].flatMap((x) => [`${x}_data`, `${x}_valid`, `${x}_ready`]);
  expect(namesOf({})).toEqual(['clk', ...streams]);
  expect(namesOf({ asyncClear: true })).toEqual(['clk', 'reset_n', ...streams]);
});

it.each(['a', 'b'])('holds two of %s while the other is yet to come', (name) => {
  const rig = start(small, 3);
  const size = rig[name].length / 3;
  rig.run(200, `${name}c`);
  expect([rig[name].length, rig.c]).toEqual([size, []]);
  rig.run(200);
  expect(rig.c).toEqual(rig.expected);
});

// These latencies leave each number of places in the queue that is too few for a row.
it.each([1, 2, 3])('holds its results for as long as c_ready is low (%#)', (multiplierLatency) => {
  const rig = start({ ...small, multiplierLatency }, 8);
  rig.run(400, 'ab');
  expect(rig.a.length).toBeGreaterThan(0);
  expect(rig.simulator.peek('c_data')).toBe(rig.expected[0]);
  rig.run(400);
  expect(rig.c).toEqual(rig.expected);
});

it('drops partial loads and pending output as soon as reset_n falls', () => {
  const rig = start(small, 3);
  const outputs = () => ['c_valid', 'c_data'].map((name) => rig.simulator.peek(name));
  rig.run(41, 'ab');
  expect(outputs()).toEqual([1n, rig.expected[0]]);
  rig.simulator.poke('reset_n', 0);
  expect(outputs()).toEqual([0n, 0n]);
  rig.simulator.step();
  rig.simulator.poke('reset_n', 1);
  rig.fill();
  rig.run(200);
  expect(rig.c).toEqual(rig.expected);
});

it('loads the next pair while it computes, so that its multipliers never rest', () => {
  const rig = start({ ...small, rowsA: 12, columnsA: 16, columnsB: 10 }, 4);
  const work = (12 * 10 * 16) / 8;
  rig.run(2000);
  expect(rig.c).toEqual(rig.expected);
  expect(rig.lastOut).toBeLessThan(12 * 16 + 4 * work + 16);
});

it.each([
  [8, 8, 4, 96, 125],
  [16, 8, 4, 551, 588],
  [32, 16, 8, 2094, 2146],
  [64, 32, 16, 8245, 8328],
])(
  'multiplies matrices of size %i sooner than the guide',
  (size, vectorSize, memoryBlocks, clocks, guide) => {
    const sizes = { rowsA: size, columnsA: size, columnsB: size, vectorSize, memoryBlocks };
    const rig = start({ ...narrow, ...sizes }, 1);
    rig.run(size * size + guide);
    expect(rig.c).toEqual(rig.expected);
    expect(rig.lastOut - rig.lastIn).toBe(clocks);
    expect(rig.core.figures.clocksAfterLoading.value).toBe(clocks);
  },
);

it('writes one module for all its multipliers, and one for its adders', () => {
  const files = fpMatrixMult.configure({ ...small, columnsA: 16 }).verilog('top');
  const count = (pattern) => files[0].text.match(pattern).length;
  expect(files.filter(({ name }) => /multiplier|adder/.test(name))).toHaveLength(2);
  expect([count(/top_ipc_multiplier /g), count(/top_ipc_adder /g)]).toEqual([8, 8]);
});

it('reports the bits of its memories', () => {
  const core = fpMatrixMult.configure({ ...small, rowsA: 5, columnsA: 24, adderLatency: 4 });
  const bitsOf = ({ depth, width }) => depth * width;
  const bits = flatten(core.design()).memories.reduce((sum, each) => sum + bitsOf(each), 0);
  expect(core.figures.memoryBits.value).toBe(bits);
});
