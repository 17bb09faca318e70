import { HarnessRun, type Queue, type Tables } from '@ip/bench';
import {
  parameterFileText,
  testbenchStimulusOf,
  verifyOn,
  type ConfiguredCore,
  type Effort,
  type GeneratedFile,
} from '@ip/core';
import type { Language } from '@ip/hdl';
import { integrationFiles } from './integration/index.js';
import { checkTopName } from './names.js';
import { expectedFileName, formatRows, rowFileName } from './row-files.js';
import { testbenchFile } from './testbench.js';
import { vhdlTestbenchFile } from './vhdl/testbench.js';

export interface GenerateOptions {
  /** By default, Verilog. */
  readonly lang?: Language;
  /** That of the testbench. By default `full`. */
  readonly effort?: Effort;
}

const testbenchWriters = { verilog: testbenchFile, vhdl: vhdlTestbenchFile };
const traffic = { stall: 0.25, seed: 1 };

/**
 * The expected rows are recorded from the built-in simulator, since only the RTL knows how its
 * results lie on the wires; they are written only if they decode to what the model gives.
 */
async function testbenchFiles(
  core: ConfiguredCore,
  name: string,
  { lang, effort }: Required<GenerateOptions>,
): Promise<GeneratedFile[]> {
  const input = testbenchStimulusOf(core, traffic.seed, effort);

  const harness = core.harness(traffic, name);
  const run = new HarnessRun(harness);
  const { fed, captured } = await verifyOn(run, core, input);

  const timeout = 4 * run.simulator.cycle() + 10_000;
  const rowsOf = (queue: Queue, all: readonly Tables[]): string =>
    all.map((tables) => formatRows(queue, tables[queue.name])).join('');
  const files = [
    testbenchWriters[lang](harness, { header: core.header, timeout }),
    ...harness.feeds.map((queue) => ({ name: rowFileName(name, queue), text: rowsOf(queue, fed) })),
    ...harness.captures.map((queue) => ({
      name: expectedFileName(name, queue),
      text: rowsOf(queue, captured),
    })),
  ];
  return files.map((file) => ({ path: `tb/${file.name}`, text: file.text }));
}

/** Everything that `ipcore generate` writes. The same parameters give the same bytes. */
export async function generate(
  core: ConfiguredCore,
  name = core.defaultName,
  { lang = 'verilog', effort = 'full' }: GenerateOptions = {},
): Promise<GeneratedFile[]> {
  checkTopName(name);
  const rtl = core.hdl(lang, name).map((file) => ({ path: `rtl/${file.name}`, text: file.text }));
  const testbench = await testbenchFiles(core, name, { lang, effort });
  const sources = [...rtl.toReversed(), ...testbench].map(({ path }) => path);
  return [
    ...rtl,
    ...testbench,
    { path: `${name}.json`, text: parameterFileText(core.params) },
    ...integrationFiles(core, { name, lang, sources }),
    ...(core.declaration.extraFiles?.(core.config, name, lang) ?? []),
  ];
}
