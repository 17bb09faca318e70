import { counted } from '@ip/common';
import type { ConfiguredCore, Core } from '@ip/core';
import { briefText, describe, recordWaves, timingDiagram } from '@ip/editor/reference';
import { slug } from 'github-slugger';
import { areaCases, currentMeasurement, type Measurements } from '../area.js';
import { areaText } from './area-table.js';
import { blocks, code, plain, rawHtml, table } from './markdown.js';
import { registersText } from './registers.js';

const frontMatter = '---\naside: false\npageClass: core-page\n---';
const mostItems = 4;

function parametersText(core: Core): string {
  const rows = describe(core).fields.map(({ name, doc, choices, allowed }) => {
    const value = core.param(name).default;
    const initial = value === undefined ? 'unset' : code(briefText(value, mostItems));
    return [code(name), initial, plain(choices ?? allowed), plain(doc)];
  });
  return table(['Parameter', 'Default', 'Values', 'Meaning'], rows);
}

function portsText({ ports }: ConfiguredCore): string {
  const rows = ports.map(({ name, direction, width }) => [code(name), direction, String(width)]);
  return blocks(
    'With the defaults. The editor lists those of your own parameters.',
    table(['Port', 'Direction', 'Bits'], rows),
  );
}

function presetsText(core: Core): string {
  const rows = core.presetNames.map((name) => {
    const settings = Object.entries(core.preset(name))
      .filter(([, value]) => value !== undefined)
      .map(([key, value]) => code(`${key}=${briefText(value, mostItems)}`));
    return [`[${plain(name)}](#preset=${encodeURIComponent(name)})`, settings.join(' ')];
  });
  return rows.length === 0
    ? ''
    : blocks('Each opens in the editor.', table(['Preset', 'Sets'], rows));
}

async function timingText(core: ConfiguredCore): Promise<string> {
  const { latency, throughput, isBound = false } = core.timing;
  const [most, least] = isBound ? ['at most ', 'at least '] : ['', ''];
  const rate = `${counted(throughput.beats, 'beat')} in ${counted(throughput.clocks, 'clock')}`;
  return blocks(
    `The first beats in and out, from a simulation of the defaults. The latency is ${most}${counted(latency, 'clock')}, and the throughput ${least}${rate}.`,
    rawHtml(`<div class="timing-diagram" v-pre>${timingDiagram(await recordWaves(core))}</div>`),
    'Inputs are blue and outputs green. Values are hexadecimal, or decimal for a port that is declared signed. The bench may drive an input at random where the core must ignore it.',
  );
}

/** A core's page: the editor, its README, and the tables that follow from its declaration. */
export async function corePage(
  core: Core,
  readme: string,
  measurements: Measurements,
  warn: (message: string) => void,
): Promise<string> {
  const defaults = core.configure();
  const cases = areaCases(core);
  if (cases.some((each) => currentMeasurement(measurements, each) === undefined)) {
    warn(`Some area figures are left out; measure them with: npm run area -- ${core.id}`);
  }
  // Worded to differ from the usual headings of a README, whose anchors must stay.
  const sections = Object.entries({
    'About this core': readme.replace(/^# .*\n/, '').trim(),
    'All parameters': parametersText(core),
    'All ports': portsText(defaults),
    'All registers': registersText(core),
    'All presets': presetsText(core),
    'Timing diagram': await timingText(defaults),
    'Measured area': areaText(cases, measurements),
  }).filter(([, text]) => text !== '');

  return blocks(
    frontMatter,
    `# ${core.id}`,
    `${plain(core.declaration.summary)}.`,
    sections.map(([title]) => `[${title}](#${slug(title)})`).join(' · '),
    rawHtml(`<CoreEditor core="${core.id}" />`),
    ...sections.map(([title, text]) => `## ${title}\n\n${text}`),
  );
}
