import { Mismatch, type HarnessRun, type Tables } from '@ip/bench';
import { collect, Random } from '@ip/common';
import type { ConfiguredCore, SimulateOptions } from './configured.js';
import type { Codec, Effort } from './declaration.js';

export interface VerifyOptions extends SimulateOptions {
  /** By default `full`. */
  readonly effort?: Effort;
}

/** The core's own seeded stimulus. */
export function stimulusOf(
  core: ConfiguredCore,
  seed: number,
  effort: Effort = 'quick',
): unknown[] {
  return core.declaration.bench.stimulus(core.config, new Random(seed), effort);
}

/** That of the emitted testbench, which is short enough for slow simulators. */
export function testbenchStimulusOf(
  core: ConfiguredCore,
  seed: number,
  effort: Effort = 'quick',
): unknown[] {
  const own = core.declaration.bench.testbenchStimulus?.(core.config, new Random(seed), effort);
  return own ?? stimulusOf(core, seed, effort);
}

/** Throws a `Mismatch` unless `output` is what the model gives. Returns how many results it is. */
async function compareWithModel(
  core: ConfiguredCore,
  input: readonly unknown[],
  output: readonly unknown[],
): Promise<number> {
  const { bench } = core.declaration;
  const expected = bench.lines(await collect(core.run(input)), core.config);
  const actual = bench.lines(output, core.config);
  if (expected.length === 0) throw new Mismatch('the stimulus gave no results to compare');

  for (let index = 0; index < Math.max(expected.length, actual.length); index++) {
    if (expected[index] === actual[index]) continue;
    const [wanted = 'nothing', found = 'nothing'] = [expected[index], actual[index]];
    throw new Mismatch(`result ${index}: the model gives ${wanted}, but the RTL gives ${found}`);
  }
  return expected.length;
}

/** The rows for a whole input, with those that are left over at its end. */
export function encodeAll<In>(codec: Codec<In, unknown>, input: readonly In[]): Tables[] {
  return [...input.map((chunk) => codec.encode(chunk)), codec.flush?.() ?? {}];
}

/** Like `verify`, for a given input on a run of the core's harness. Returns the rows that moved. */
export async function verifyOn(
  run: HarnessRun,
  core: ConfiguredCore,
  input: readonly unknown[],
): Promise<{ fed: Tables[]; captured: Tables[] }> {
  const codec = core.declaration.bench.codec(core.config);
  const fed = encodeAll(codec, input);
  const captured = [...fed.flatMap((tables) => [...run.push(tables)]), ...run.finish()];
  const output = captured.map((tables) => codec.decode(tables));
  codec.finish();
  await compareWithModel(core, input, output);
  return { fed, captured };
}

/** Runs a stimulus through the core's RTL and its model. Returns how many results agreed. */
export async function verify(
  core: ConfiguredCore,
  options: VerifyOptions = {},
  input = stimulusOf(core, options.seed ?? 1, options.effort ?? 'full'),
): Promise<number> {
  return compareWithModel(core, input, await collect(core.simulate(input, options)));
}
