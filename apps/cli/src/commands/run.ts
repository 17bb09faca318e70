import { resolve } from 'node:path';
import { loadCore } from '@ip/catalog';
import { Refusal } from '@ip/common';
import { engineNamed, onBus } from '../configure.js';
import { openInput } from '../io/input.js';
import { commitAll, openOutput, OutputFile } from '../io/output.js';
import { withProgress } from '../io/progress.js';
import type { ConfigOptions, SimulatorName } from '../options.js';
import { brief, note } from '../print.js';
import { readChoices } from '../settings.js';

export interface RunOptions extends ConfigOptions {
  readonly input?: readonly string[];
  readonly output: string;
  readonly engine: 'model' | SimulatorName;
  readonly stall: number;
  readonly seed: number;
  readonly vcd?: string;
}

/** A simulator is slow, so smaller chunks keep its progress moving. */
const simulationChunk = 1 << 15;

function checkVcd({ vcd, engine, input = [], output }: RunOptions): void {
  if (vcd === undefined) return;
  if (engine === 'model')
    throw new Refusal('the model has no waveforms; add --engine rtl to --vcd');
  if (vcd === '-' || [...input, output].some((path) => resolve(path) === resolve(vcd))) {
    throw new Refusal(`--vcd needs a file of its own, not ${vcd}`);
  }
}

export async function run(id: string, options: RunOptions): Promise<void> {
  const { engine, stall, seed, input: paths = [] } = options;
  checkVcd(options);
  const core = await loadCore(id);

  const chunkSize = engine === 'model' ? undefined : simulationChunk;
  const sources = await Promise.all(paths.map((path) => openInput(path, chunkSize)));
  const job = await core.declaration.files.open(sources);
  const { values: chosen, bus } = await readChoices(core, options, job.implied);
  const values = { ...job.implied, ...chosen };
  const native = core.configure(values);
  const configured = bus === 'axi' ? (await onBus(core, bus)).configure(values) : native;
  const implied = Object.entries(job.implied).filter(([name]) => !(name in chosen));
  if (implied.length > 0 && process.stderr.isTTY) {
    note(`from the input: ${implied.map(([name, value]) => `${name}=${brief(value)}`).join(', ')}`);
  }

  const output = await openOutput(options.output);
  const waves = options.vcd === undefined ? undefined : await OutputFile.create(options.vcd);
  const input = job.read(native.config);
  const results =
    engine === 'model'
      ? configured.run(input, { reuseOutput: true })
      : configured.simulate(input, {
          engine: await engineNamed(engine),
          stall,
          seed,
          vcd: waves && ((text) => waves.writeNow(text)),
        });

  await job.write(native.config, output, withProgress(results, sources), note);
  await commitAll(waves === undefined ? [output] : [output, waves]);
}
