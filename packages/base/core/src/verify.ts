import { Mismatch } from '@ip/bench';
import { collect, Random } from '@ip/common';
import type { ConfiguredCore, SimulateOptions } from './configured.js';

/** The core's own seeded stimulus. */
export function stimulusOf(core: ConfiguredCore, seed: number): unknown[] {
  return core.declaration.bench.stimulus(core.config, new Random(seed));
}

/** Throws a `Mismatch` unless `output` is what the model gives. Returns how many results it is. */
export async function compareWithModel(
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

/** Runs the core's stimulus through its RTL and its model. Returns how many results agreed. */
export async function verify(core: ConfiguredCore, options: SimulateOptions = {}): Promise<number> {
  const input = stimulusOf(core, options.seed ?? 1);
  return compareWithModel(core, input, await collect(core.simulate(input, options)));
}
