import assert from 'node:assert/strict';
import { checkAxi, withAxi } from '@ip/axi';
import { HarnessRun } from '@ip/bench';
import { encodeAll, stimulusOf, verify, verifyOn, type ConfiguredCore } from '@ip/core';
import { domainSpecsOf } from '@ip/hdl';

/** Runs until the last row of `input` is taken, and drops what comes out. */
function send(run: HarnessRun, core: ConfiguredCore, input: readonly unknown[]): void {
  const codec = core.declaration.bench.codec(core.config);
  for (const tables of encodeAll(codec, input)) Array.from(run.push(tables));
}

/** The built-in simulator agrees with the model, whatever idles and stalls there are. */
export async function checkAgainstModel(core: ConfiguredCore, seed: number): Promise<void> {
  for (const stall of [0, 0.2, 0.7]) await verify(core, { stall, seed, effort: 'quick' });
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
  send(run, core, stimulusOf(core, seed + 1));
  run.reset();

  if (declaration.bench.wipe !== undefined) {
    send(run, core, declaration.bench.wipe(config));
    run.reset();
  }

  await verifyOn(run, core, stimulusOf(core, seed));
}

/** A link keeps within its bounds, and they are not so loose as to say nothing. */
function checkBounds(core: ConfiguredCore, seed: number): void {
  const { latency, throughput } = core.timing;
  const found = core.declaration.packetLink!.measure(core.config, seed);
  const rate = throughput.beats / throughput.clocks;
  assert.ok(
    found.latency <= latency && found.latency > latency / 2,
    `the simulated latency is ${found.latency}, and the reported one ${latency}`,
  );
  assert.ok(
    found.beatsPerClock >= rate && found.beatsPerClock < 1.5 * rate,
    `the simulated beats a clock are ${found.beatsPerClock}, and the reported ones ${rate}`,
  );
}

/** The reported latency and throughput are the simulated ones. */
export function checkTiming(core: ConfiguredCore, seed: number): void {
  if (core.timing.isBound === true) return checkBounds(core, seed);
  const marks = { input: [] as number[], output: [] as number[] };
  const run = new HarnessRun(core.harness({ seed }), {
    onCycle(simulator) {
      for (const [event, cycles] of Object.entries(marks)) {
        if (simulator.peek(`mark_${event}`) === 1n) cycles.push(simulator.cycle());
      }
    },
  });
  // The first chunk of a stimulus is plain streaming; later ones may pause to set registers.
  send(run, core, stimulusOf(core, seed).slice(0, 1));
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

/** The AXI wrapper changes no result. Only a link, whose pins may all be its own, may refuse it. */
export async function checkOnAxi(core: ConfiguredCore, seed: number): Promise<void> {
  if (core.declaration.packetLink === undefined) {
    return checkTiming(await checkAxi(core, seed), seed);
  }
  try {
    withAxi(core);
  } catch (error) {
    return assert.match(String(error), /^Refusal: .* to put on AXI/);
  }
  await checkAxi(core, seed);
}
