import { loadCore } from '@ip/catalog';
import { builtInEngine, type ConfiguredCore, type Core, type Engine } from '@ip/core';
import type { Bus, ConfigOptions, SimulatorName } from './options.js';
import { readChoices } from './settings.js';

export async function onBus(core: Core, bus: Bus | undefined): Promise<Core> {
  return bus === 'axi' ? (await import('@ip/axi')).axiCore(core) : core;
}

export async function configuredCore(id: string, options: ConfigOptions): Promise<ConfiguredCore> {
  const core = await loadCore(id);
  const { values, bus } = await readChoices(core, options);
  return (await onBus(core, bus)).configure(values);
}

export async function engineNamed(name: SimulatorName): Promise<Engine> {
  return name === 'rtl' ? builtInEngine : (await import('@ip/eda')).externalEngine(name);
}
