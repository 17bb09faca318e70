import { coreIds, loadCore } from '@ip/catalog';
import { counted, Random, range, Refusal } from '@ip/common';
import { Mismatch, verify, type ConfiguredCore, type Effort, type Engine } from '@ip/core';
import { configuredCore, engineNamed, onBus } from '../configure.js';
import type { ConfigOptions, Shard, SimulatorName } from '../options.js';

export interface VerifyOptions extends ConfigOptions {
  readonly engine: SimulatorName;
  readonly seed: number;
  readonly effort: Effort;
  readonly all?: true;
  readonly random?: number;
  readonly shard?: Shard;
}

interface Case {
  readonly label: string;
  configure(): ConfiguredCore;
}

/** Full rate finds what is too slow; stalls find what is lost. */
const stalls = [0, 0.3];

async function allCases({ seed, random = 4, shard, bus }: VerifyOptions): Promise<Case[]> {
  const cores = await Promise.all(coreIds.map(async (id) => onBus(await loadCore(id), bus)));
  const cases = cores.flatMap((core): Case[] => [
    { label: `${core.id} defaults`, configure: () => core.configure() },
    ...core.presetNames.map((name) => ({
      label: `${core.id} preset ${name}`,
      configure: () => core.configure(core.preset(name)),
    })),
    ...range(random).map((index) => ({
      label: `${core.id} random ${seed + index}`,
      configure: () =>
        core.configure(core.declaration.bench.randomParams(new Random(seed + index))),
    })),
  ]);
  return cases.filter((_, index) => shard === undefined || index % shard.count === shard.index - 1);
}

async function chosenCases(id: string | undefined, options: VerifyOptions): Promise<Case[]> {
  const { all, preset, settings = [], random, shard } = options;
  if (all) {
    if (id === undefined && preset === undefined && settings.length === 0) return allCases(options);
    throw new Refusal('--all chooses cores and parameters itself, so it takes neither');
  }
  if (id === undefined) throw new Refusal('name a core to verify, or give --all');
  if ((random ?? shard) !== undefined) throw new Refusal('--random and --shard go with --all');
  const core = await configuredCore(id, options);
  return [{ label: id, configure: () => core }];
}

/** Prints a line that starts with PASS or FAIL. Returns whether it passed. */
async function check(item: Case, engine: Engine, options: VerifyOptions): Promise<boolean> {
  const core = item.configure();
  const label = `${item.label} (${options.engine}, seed ${options.seed})`;
  try {
    let results = 0;
    const { seed, effort } = options;
    for (const stall of stalls) results += await verify(core, { engine, stall, seed, effort });
    console.log(`PASS ${label}: ${counted(results, 'result')} as the model gives them`);
    return true;
  } catch (error) {
    if (!(error instanceof Mismatch)) throw error;
    console.log(`FAIL ${label}: ${error.message}\n  parameters: ${JSON.stringify(core.params)}`);
    return false;
  }
}

export async function verifyCores(id: string | undefined, options: VerifyOptions): Promise<void> {
  const cases = await chosenCases(id, options);
  const engine = await engineNamed(options.engine);
  let failures = 0;
  for (const item of cases) if (!(await check(item, engine, options))) failures++;

  if (options.all) console.log(`${cases.length - failures} passed, ${failures} failed`);
  if (failures > 0) throw new Mismatch(`${counted(failures, 'configuration')} failed`);
}
