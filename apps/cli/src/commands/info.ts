import { counted } from '@ip/common';
import { Core, type ConfiguredCore, type Figure } from '@ip/core';
import { configuredCore } from '../configure.js';
import type { ConfigOptions } from '../options.js';
import { brief, printJson, table } from '../print.js';

export interface InfoOptions extends ConfigOptions {
  readonly json?: true;
}

function allFigures(configured: ConfiguredCore): Record<string, Figure> {
  const { multipliers } = configured.declaration.resources(configured.config);
  return {
    ...configured.figures,
    multipliers: { value: multipliers, doc: 'Word multipliers, at most' },
  };
}

function asText(core: Core, configured: ConfiguredCore): string {
  const { id, summary, params, files } = core.declaration;
  const { latency, throughput, isBound = false } = configured.timing;
  const [most, least] = isBound ? ['over the whole link, at most ', 'at least '] : ['', ''];
  const values = configured.params;
  const sections = {
    Parameters: Object.entries(params).map(([name, { doc, choices }]) => [
      name,
      brief(values[name]),
      choices === undefined ? doc : `${doc} (${choices})`,
    ]),
    Ports: configured.ports.map(({ name, direction, width }) => [name, direction, String(width)]),
    Timing: [
      [
        'latency',
        `${most}${counted(latency, 'clock')} from the first input beat to the first output beat`,
      ],
      [
        'throughput',
        `${least}${counted(throughput.beats, 'input beat')} in ${counted(throughput.clocks, 'clock')}`,
      ],
    ],
    Figures: Object.entries(allFigures(configured)).map(([name, { value, doc }]) => [
      name,
      brief(value),
      doc,
    ]),
    Presets: core.presetNames.map((name) => [name]),
    'Files for run': [[files.doc]],
  };
  const shown = Object.entries(sections)
    .filter(([, rows]) => rows.length > 0)
    .map(([title, rows]) => `${title}\n${table(rows, '  ')}`);
  return [`${id}: ${summary}`, ...shown].join('\n\n');
}

export async function info(id: string, options: InfoOptions): Promise<void> {
  const configured = await configuredCore(id, options);
  const core = new Core(configured.declaration);
  if (!options.json) return console.log(asText(core, configured));

  const { family, summary } = core.declaration;
  const { params, ports, timing } = configured;
  const figures = Object.entries(allFigures(configured)).map(([name, { value }]) => [name, value]);
  const described = { id, family, summary, presets: core.presetNames, schema: core.schema };
  printJson({ ...described, params, ports, ...timing, ...Object.fromEntries(figures) });
}
