import { synthesize, type SynthTarget } from '@ip/eda';
import { configuredCore } from '../configure.js';
import { showProgress } from '../io/progress.js';
import type { ConfigOptions } from '../options.js';
import { printJson, table } from '../print.js';

export interface SynthOptions extends ConfigOptions {
  readonly target: SynthTarget;
  readonly json?: true;
}

export async function synth(id: string, options: SynthOptions): Promise<void> {
  const core = await configuredCore(id, options);
  const { target } = options;
  const job = { sources: core.verilog(), top: core.defaultName, target, onProgress: showProgress };
  const report = await synthesize(job).finally(() => showProgress(''));
  if (options.json) return printJson({ target, ...report });

  const { luts, ffs, dsps, rams, fmaxMhz, tool, notes } = report;
  const rows = [
    ['LUTs', luts],
    ['Flip-flops', ffs],
    ['DSP blocks', dsps],
    ['Block RAMs', rams],
    ['fmax', fmaxMhz === null ? 'not measured' : `${fmaxMhz} MHz`],
    ['Tools', tool],
    ...notes.map((text) => ['Note', text]),
  ];
  console.log(
    `${id} on ${target}\n${table(
      rows.map((row) => row.map(String)),
      '  ',
    )}`,
  );
}
