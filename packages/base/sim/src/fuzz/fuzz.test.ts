import { range } from '@ip/common';
import { lintVerilog, simulateVerilog, withScratchFolder } from '@ip/eda';
import { emitVerilog, type Design } from '@ip/hdl';
import { lacks } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { Simulator, type SimulatorOptions } from '../index.js';
import { randomDesign } from './designs.testing.js';
import {
  peekAll,
  randomPeriods,
  randomPokes,
  replayingTestbench,
  sweep,
} from './stimulus.testing.js';

function simulate(design: Design, seed: number, engine: SimulatorOptions['engine']): Simulator {
  const clocks = design.top.ports.filter(({ kind }) => kind === 'clock');
  const periods = Object.fromEntries(clocks.map(({ name }, at) => [name, randomPeriods(seed)[at]]));
  return new Simulator(design, { seed, periods, engine });
}

function expectEnginesToAgree(design: Design, seed: number, instants: number): void {
  const both = [simulate(design, seed, 'wasm'), simulate(design, seed, 'interpreter')];
  const { netlist } = both[0];
  const compare = (moment: string, observe: (simulator: Simulator) => unknown): void =>
    expect(observe(both[0]), moment).toEqual(observe(both[1]));
  const state = (simulator: Simulator) => ({
    ...peekAll(simulator, [...netlist.outputs, ...netlist.registers]),
    memories: netlist.memories.map(({ name, depth }) =>
      range(depth).map((at) => simulator.memory(name).get(at)),
    ),
  });

  randomPokes(netlist, seed, instants).forEach((values, instant) => {
    for (const simulator of both) simulator.poke(values);
    compare(`before instant ${instant}`, state);
    compare('clocks', (simulator) => simulator.tick());
    compare(`after instant ${instant}`, state);
  });
  const until = netlist.outputs.find(({ net }) => net.width === 1)?.name;
  compare('edges run', (simulator) => simulator.run({ cycles: 3, until }));
  compare('after the run', (simulator) => [simulator.time, state(simulator)]);
}

describe('WebAssembly agrees with the interpreter', () => {
  it.each(sweep(30))('on random design %i', (seed) => {
    expectEnginesToAgree(randomDesign({ seed, portable: false, size: 12 }), seed, 20);
  });

  it.each(sweep(1))('on random design %i, which takes many functions', (seed) => {
    expectEnginesToAgree(randomDesign({ seed, portable: false, size: 120 }), seed, 8);
  });
});

describe.skipIf(lacks('iverilog'))('Icarus agrees with both engines', () => {
  it.each(sweep(8))('on random design %i', async (seed) => {
    const design = randomDesign({ seed, portable: true, size: 12 });
    const [text, compiledText] = (['interpreter', 'wasm'] as const).map((engine) => {
      const simulator = simulate(design, seed, engine);
      return replayingTestbench(simulator, randomPokes(simulator.netlist, seed, 25));
    });
    expect(compiledText).toBe(text);

    const sources = [...emitVerilog(design), { name: 'bench.v', text }];
    const { log } = await withScratchFolder((folder) =>
      simulateVerilog({ simulator: 'icarus', sources, top: 'bench', folder }),
    );
    expect(log.trim()).toBe('PASS');
  });
});

describe.skipIf(lacks('verilator'))("Verilator's lint passes", () => {
  // Random logic compares with constants and mixes reset styles, as a real design should not.
  const aboutTheLogic = /^%Warning-(CMPCONST|UNSIGNED|SYNCASYNCNET)/;

  it.each(sweep(4))('random design %i', async (seed) => {
    const sources = emitVerilog(randomDesign({ seed, portable: true, size: 12 }));
    const messages = await lintVerilog(sources, 'fuzzed');
    expect(messages.filter((message) => !aboutTheLogic.test(message))).toEqual([]);
  });
});
