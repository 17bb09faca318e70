import { HarnessRun } from '@ip/bench';
import { encodeAll, stimulusOf, verify, verifyOn, type ConfiguredCore } from '@ip/core';
import { withAxi, type ConfiguredAxiCore } from './core.js';

/** Runs until the last row is taken, and drops what comes out. */
function send(run: HarnessRun, core: ConfiguredCore, input: readonly unknown[]): void {
  const codec = core.declaration.bench.codec(core.config);
  for (const tables of encodeAll(codec, input)) Array.from(run.push(tables));
}

async function checkReset(core: ConfiguredCore, seed: number): Promise<void> {
  const run = new HarnessRun(core.harness({ stall: 0.1, seed }), { lateSynchronizers: true });
  send(run, core, stimulusOf(core, seed + 1));
  run.reset();

  const wipe = core.declaration.bench.wipe?.(core.config);
  if (wipe !== undefined) {
    send(run, core, wipe);
    // Its last rows are still in the wrapper.
    Array.from(run.finish());
    run.reset();
  }
  await verifyOn(run, core, stimulusOf(core, seed));
}

/**
 * Wraps a core and checks it against its model, while the AXI rule checkers watch: at full rate,
 * under light and heavy stalls and, if it has a reset, after one in mid-stream. Throws a
 * `Mismatch`. Returns the wrapped core.
 */
export async function checkAxi(core: ConfiguredCore, seed = 1): Promise<ConfiguredCore> {
  const wrapped: ConfiguredAxiCore<unknown, unknown> = withAxi(core);
  for (const stall of [0, 0.2, 0.7]) await verify(wrapped, { stall, seed, effort: 'quick' });

  const domains = Object.values(wrapped.config.$plan.domains);
  if (domains.some(({ resetsCore }) => resetsCore)) await checkReset(wrapped, seed);
  return wrapped;
}
