import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import type { ConfiguredCore, Core } from '@ip/core';
import { synthesize, type Area, type SynthTarget } from '@ip/eda';

export const targetNames = {
  ice40: 'Lattice iCE40',
  ecp5: 'Lattice ECP5',
} satisfies Partial<Record<SynthTarget, string>>;

type Target = keyof typeof targetNames;

export interface Measurement extends Area {
  /** Of the Verilog that was measured. */
  readonly hash: string;
  readonly fmaxMhz: number | null;
  readonly tool: string;
  readonly notes: readonly string[];
}

/** By `CORE TARGET`. */
export type Measurements = Record<string, Measurement>;

/** One synthesis that a core's page reports. */
export interface AreaCase {
  readonly key: string;
  readonly target: Target;
  readonly core: ConfiguredCore;
  readonly hash: string;
}

/** Comments are left out, since they hold the version. */
function verilogHash(core: ConfiguredCore): string {
  const code = core.verilog().map(({ text }) => text.replace(/^\s*\/\/.*\n/gm, ''));
  return createHash('sha256').update(code.join('')).digest('hex').slice(0, 16);
}

/** The defaults, on each target. */
export function areaCases(core: Core): AreaCase[] {
  const configured = core.configure();
  const hash = verilogHash(configured);
  const targets = Object.keys(targetNames) as Target[];
  return targets.map((target) => ({ key: `${core.id} ${target}`, target, core: configured, hash }));
}

export function readMeasurements(file: string): Measurements {
  return existsSync(file) ? (JSON.parse(readFileSync(file, 'utf8')) as Measurements) : {};
}

/** Undefined unless it is of the Verilog as it is now. */
export function currentMeasurement(
  all: Measurements,
  { key, hash }: AreaCase,
): Measurement | undefined {
  return all[key]?.hash === hash ? all[key] : undefined;
}

/** Measures what is missing or stale. It saves as it goes, so an interrupted run loses little. */
export async function measureArea(
  file: string,
  cases: readonly AreaCase[],
  onStart: (key: string) => void,
): Promise<void> {
  const coreOf = (key: string): string => key.split(' ')[0]!;
  const isObsolete = (key: string): boolean =>
    cases.some((each) => coreOf(each.key) === coreOf(key)) &&
    !cases.some((each) => each.key === key);
  const save = (added: Measurements): void => {
    const entries = Object.entries({ ...readMeasurements(file), ...added })
      .filter(([key]) => !isObsolete(key))
      .map(([key, measurement]) => `  "${key}": ${JSON.stringify(measurement)}`);
    writeFileSync(file, `{\n${entries.sort().join(',\n')}\n}\n`);
  };

  save({});
  for (const each of cases) {
    if (currentMeasurement(readMeasurements(file), each) !== undefined) continue;
    const { key, core, target, hash } = each;
    onStart(key);
    const job = { sources: core.verilog(), top: core.defaultName, target };
    const report = await synthesize({ ...job, placeAndRoute: target === 'ice40' });
    const { luts, ffs, dsps, rams, fmaxMhz, tool, notes } = report;
    save({ [key]: { hash, luts, ffs, dsps, rams, fmaxMhz, tool, notes } });
  }
}
