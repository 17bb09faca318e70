import { loadCore } from '@ip/catalog';
import { builtInEngine, type ConfiguredCore, type Engine } from '@ip/core';
import type { ConfigOptions, SimulatorName } from './options.js';
import { chosenValues } from './settings.js';

export async function configuredCore(id: string, options: ConfigOptions): Promise<ConfiguredCore> {
  const core = await loadCore(id);
  return core.configure(await chosenValues(core, options));
}

export async function engineNamed(name: SimulatorName): Promise<Engine> {
  return name === 'rtl' ? builtInEngine : (await import('@ip/eda')).externalEngine(name);
}
