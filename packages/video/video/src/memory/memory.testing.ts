// For the tests of cores with masters.
import { buildHarness, HarnessRun } from '@ip/bench';
import { encodeAll } from '@ip/core';
import { expect } from 'vitest';
import { connectVideo, quietMargin, videoLines } from '../index.js';

/**
 * A function that runs events on the RTL, from reset each time. `periods` go by domain, and the
 * core's is 10. `isPaced: false` lets the output of a paced core run freely.
 */
export function memoryBench(core, { stall = 0.3, seed = 1, periods = {}, ...changes } = {}) {
  const { config, declaration } = core;
  const links = { ...config.links, ...changes };
  const slowest = Math.max(10, ...Object.values(periods));
  const quietClocks = Math.ceil((declaration.bench.quietClocks(config) * slowest) / 10);
  const harness = buildHarness({
    ...{ stall, seed, periods, dut: core.module(), params: undefined },
    quietClocks: quietClocks + quietMargin,
    connect: (h, dut) =>
      connectVideo(h, dut, links, { quietClocks, marksFrom: { input: 0, output: 0 } }),
  });
  const run = new HarnessRun(harness, { lateSynchronizers: true });

  return (events) => {
    run.reset();
    const codec = declaration.bench.codec(config);
    const fed = encodeAll(codec, [events]);
    const captured = [...fed.flatMap((tables) => [...run.push(tables)]), ...run.finish()];
    const results = captured.flatMap((tables) => codec.decode(tables));
    codec.finish();
    const count = (name) => Number(run.simulator.peek(name));
    const counts = links.masters.map(({ name }) => [
      name,
      { words: count(`${name}_word_count`), bursts: count(`${name}_burst_count`) },
    ]);
    return { results, traffic: Object.fromEntries(counts), clocks: run.simulator.cycle() };
  };
}

/** Runs events through the model and the RTL, and expects the same of both. */
export function runWithMemory(core, events, options = {}) {
  const results = core.model().push(events);
  const simulated = memoryBench(core, options)(events);
  const { links } = core.config;
  expect(videoLines(links, simulated.results)).toEqual(videoLines(links, results));
  return { ...simulated, results };
}
