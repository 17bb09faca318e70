import { coreIds, loadCore } from '@ip/catalog';
import { Refusal } from '@ip/common';
import type { Core, Values } from '@ip/core';
import { Sweep } from '@ip/error-rate';
import type { ConfigOptions } from '../../options.js';
import { note } from '../../print.js';
import { chosenValues } from '../../settings.js';

export interface PlanOptions extends ConfigOptions {
  readonly ebn0: readonly number[];
  readonly rates?: readonly string[];
  readonly errors: number;
  readonly maxBits: number;
  readonly blockBits?: number;
  readonly seed: number;
}

async function onlyDecoder(): Promise<Core> {
  const cores = await Promise.all(coreIds.map(loadCore));
  const decoders = cores.filter((core) => core.declaration.errorRate !== undefined);
  if (decoders.length === 1) return decoders[0]!;
  throw new Refusal(`name the core to measure: ${decoders.map(({ id }) => id).join(', ')}`);
}

/** A saved parameter file states these too, so they draw a note and no refusal. */
function noteUnused(core: Core, params: Values): void {
  const unused = core.declaration.errorRate?.unusedParams.filter(
    (name) => (params[name] ?? core.param(name).default) !== core.param(name).default,
  );
  if (unused === undefined || unused.length === 0) return;
  note(`a sweep does not use ${unused.join(', ')}; it has --ebn0, --block-bits and --seed`);
}

export async function chosenSweep(id: string | undefined, options: PlanOptions): Promise<Sweep> {
  const core = id === undefined ? await onlyDecoder() : await loadCore(id);
  const params = await chosenValues(core, options);
  const { ebn0: ebN0Db, rates, errors, maxBits, blockBits, seed } = options;
  const plan = { core: core.id, params, rates, ebN0Db, errors, maxBits, blockBits, seed };
  const sweep = new Sweep(core, plan);
  noteUnused(core, params);
  return sweep;
}
