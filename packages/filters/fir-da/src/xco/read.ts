import { quoted, Refusal, suggestion } from '@ip/common';
import type { Param, ParameterFile } from '@ip/core';
import { kinds, type FilterType } from '../filter-types.js';
import { params } from '../params.js';
import { coreName, implementations, keys, ownKeys, type Key } from './keys.js';

interface Setting {
  readonly key: string;
  readonly text: string;
  refuse(reason: string): never;
}

const allKeys = { ...keys, ...ownKeys };
const keyNames = [
  ...Object.keys(allKeys),
  'component_name',
  'coefficient_file',
  'implementation_option',
];
const otherSpellings = new Map([
  ['clock_cycles_per_output', 'clock_cycles_per_output_sample'],
  ['implementation_optio', 'implementation_option'],
]);

const settingLine = /^(?:CSET|#\s*IPCORE)\s([^=]*)=(.*)$/i;
const commandLine = /^(#|(C?SET|SELECT|GENERATE)\b)/i;

const normalised = (text: string): string => text.trim().toLowerCase().replace(/\s+/g, '_');

/** The settings by key. Lines that set up the project, and stray ones, say nothing of the core. */
function settingsOf(fileName: string, text: string): Map<string, Setting> {
  const lines = text.split(/\r\n|[\r\n]/).map((line) => line.trim());
  const settings = new Map<string, Setting>();

  lines.forEach((line, index) => {
    const refuse = (reason: string): never => {
      throw new Refusal(`${fileName} line ${index + 1}: ${reason}`);
    };
    if (/^SELECT\s/i.test(line) && !normalised(line).includes(normalised(coreName))) {
      refuse(`${quoted(line, 60)} selects another core than ${coreName}`);
    }
    const [, written, value = ''] = settingLine.exec(line) ?? [];
    if (written === undefined) {
      if (/^CSET\b/i.test(line)) refuse(`found ${quoted(line)}, but expected CSET key = value`);
      return;
    }

    const key = otherSpellings.get(normalised(written)) ?? normalised(written);
    if (!keyNames.includes(key)) refuse(`no key ${quoted(key)}; ${suggestion(key, keyNames)}`);
    if (settings.has(key)) refuse(`${key} is given twice; remove one`);
    const below = lines.find((later, at) => at > index && later !== '') ?? '';
    const given = value.trim() || (commandLine.test(below) ? '' : below);
    if (given === '') refuse(`${key} has no value`);
    settings.set(key, { key, text: given.replace(/^"(.*)"$/, '$1'), refuse });
  });
  return settings;
}

function wordValue<T>(setting: Setting, words: Readonly<Record<string, T>>): T {
  const { key, text } = setting;
  const found = Object.entries(words).find(([word]) => normalised(word) === normalised(text));
  if (found !== undefined) return found[1];
  const allowed = Object.keys(words).join(', ');
  return setting.refuse(`${key} is ${quoted(text)}, but it must be one of ${allowed}`);
}

function valueOf(setting: Setting, { param, words }: Key): unknown {
  if (words !== undefined) return wordValue(setting, words);
  const { schema, allowed }: Param = params[param];
  const value = /^\d+$/.test(setting.text) ? Number(setting.text) : NaN;
  if (schema.safeParse(value).success) return value;
  return setting.refuse(`${setting.key} is ${quoted(setting.text)}, but it must be ${allowed}`);
}

/** The format has every key for every type, so some keep a default that the type overrides. */
function dropOverridden(values: Record<string, unknown>): void {
  const { alternating } = kinds[(values.filterType ?? 'singleRate') as FilterType];
  if (alternating === undefined) return;
  if (values.symmetry === 'none') delete values.symmetry;
  if (values.rateChange === 1) delete values.rateChange;
}

/** Reads the parameter file of the Xilinx CORE Generator. */
export function readXco(fileName: string, text: string): ParameterFile {
  const settings = settingsOf(fileName, text);
  if (settings.size === 0) throw new Refusal(`${fileName} has no line CSET key = value`);

  const values: Record<string, unknown> = {};
  for (const [name, key] of Object.entries(allKeys)) {
    const setting = settings.get(name);
    if (setting !== undefined) values[key.param] = valueOf(setting, key);
  }
  dropOverridden(values);

  const option = settings.get('implementation_option');
  if (option !== undefined) {
    const implementation = wordValue(option, implementations);
    if (implementation !== 'counted') values.clocksPerSample = implementation;
    if (values.clocksPerSample === undefined) {
      option.refuse('this option needs a line that sets clock_cycles_per_output_sample');
    }
  }

  const coefficients = settings.get('coefficient_file')?.text;
  const files = coefficients === undefined ? undefined : { coefficients };
  return { values, files, name: settings.get('component_name')?.text };
}
