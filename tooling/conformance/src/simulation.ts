import assert from 'node:assert/strict';
import { HarnessRun, type Tables } from '@ip/bench';
import { compareWithModel, stimulusOf, verify, type ConfiguredCore } from '@ip/core';
import { domainSpecsOf } from '@ip/hdl';

function encoded(core: ConfiguredCore, input: readonly unknown[]): Tables[] {
  const codec = core.declaration.bench.codec(core.config);
  return [...input.map((chunk) => codec.encode(chunk)), codec.flush?.() ?? {}];
}

/** The built-in simulator agrees with the model, whatever idles and stalls there are. */
export async function checkAgainstModel(core: ConfiguredCore, seed: number): Promise<void> {
  for (const stall of [0, 0.2, 0.7]) await verify(core, { stall, seed });
}

export function hasReset(core: ConfiguredCore): boolean {
  const domains = Object.values(domainSpecsOf(core.module(), undefined));
  return domains.some((pins) => pins === 'inherited' || pins.reset !== undefined);
}

/** A reset with beats under way leaves a core that works. */
export async function checkReset(core: ConfiguredCore, seed: number): Promise<void> {
  const { config, declaration } = core;
  const run = new HarnessRun(core.harness({ stall: 0.1, seed }), { lateSynchronizers: true });
  // With no `finish`, the clock stops as the last row is taken, while the pipeline is full.
  for (const tables of encoded(core, stimulusOf(core, seed + 1))) Array.from(run.push(tables));
  run.reset();

  if (declaration.bench.wipe !== undefined) {
    for (const tables of encoded(core, declaration.bench.wipe(config)))
      Array.from(run.push(tables));
    run.reset();
  }

  const input = stimulusOf(core, seed);
  const codec = declaration.bench.codec(config);
  const fed = [...input.map((chunk) => codec.encode(chunk)), codec.flush?.() ?? {}];
  const captured = [...fed.flatMap((tables) => [...run.push(tables)]), ...run.finish()];
  const output = captured.map((tables) => codec.decode(tables));
  codec.finish();
  await compareWithModel(core, input, output);
}

/** The reported latency and throughput are the simulated ones. */
export function checkTiming(core: ConfiguredCore, seed: number): void {
  const marks = { input: [] as number[], output: [] as number[] };
  const run = new HarnessRun(core.harness({ seed }), {
    onCycle(simulator) {
      for (const [event, cycles] of Object.entries(marks)) {
        if (simulator.peek(`mark_${event}`) === 1n) cycles.push(simulator.cycle());
      }
    },
  });
  // The first chunk of a stimulus is plain streaming; later ones may pause to set registers.
  for (const tables of encoded(core, stimulusOf(core, seed).slice(0, 1)))
    Array.from(run.push(tables));
  Array.from(run.finish());

  const { latency, throughput } = core.timing;
  assert.equal(marks.output[0]! - marks.input[0]!, latency, 'the simulated latency');
  const periods = Math.floor((marks.input.length - 1) / throughput.beats);
  assert.ok(periods > 0, 'the stimulus is too short to show the throughput');
  // From rest, a core with an input buffer takes its first beats sooner than in the long run.
  const first = Math.min(1, periods - 1);
  const clocks = marks.input[periods * throughput.beats]! - marks.input[first * throughput.beats]!;
  assert.equal(clocks / (periods - first), throughput.clocks, 'the simulated clocks in a period');
}
