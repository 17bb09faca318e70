import { existsSync } from 'node:fs';
import { dirname, extname, isAbsolute, join, win32 } from 'node:path';
import { ParameterRefusal, quoted, Refusal } from '@ip/common';
import { checkedValue, choice, valuesOfFile, type Core, type Values } from '@ip/core';
import { decodeText, readJson } from '@ip/formats';
import { readSmallFile } from './io/input.js';
import { buses, type Bus, type ConfigOptions } from './options.js';

/** A value that waits in a file until the parameters that say how to read it are known. */
class FromFile {
  constructor(readonly path: string) {}
}

/** What the command line chooses: parameters, not yet checked, and perhaps a name and a bus. */
export interface Choices {
  readonly values: Values;
  readonly name?: string;
  readonly bus?: Bus;
}

const busParam = choice(buses, { default: 'native', doc: 'The kind of ports' });

/** A path in a parameter file is often from another machine, so the bare name is tried too. */
function fileNamedIn(config: string, written: string): FromFile {
  const path = written.replaceAll('\\', '/');
  const beside = join(dirname(config), win32.basename(written));
  const places = isAbsolute(path) ? [beside, path] : [join(dirname(config), path), beside];
  return new FromFile(places.find((place) => existsSync(place)) ?? beside);
}

async function readConfig(core: Core, path: string): Promise<Choices> {
  const bytes = await readSmallFile(path);
  const extension = extname(path).toLowerCase();
  const format = core.declaration.parameterFormats?.find((own) => own.extension === extension);
  if (format === undefined) return readJsonConfig(core, path, bytes);

  const { values, files = {}, name } = format.read(path, decodeText(path, bytes));
  const waiting = Object.entries(files).map(([key, to]) => [key, fileNamedIn(path, to)] as const);
  return { values: { ...values, ...Object.fromEntries(waiting) }, name };
}

function readJsonConfig(core: Core, path: string, bytes: Uint8Array): Choices {
  const { bus: saved, ...values } = valuesOfFile(path, readJson(path, bytes));
  try {
    const bus =
      saved === undefined ? undefined : checkedValue<Bus>('bus', busParam, saved ?? 'native');
    for (const [name, value] of Object.entries(values)) {
      const param = core.param(name);
      if (value !== null) checkedValue(name, param, value);
    }
    return { values, bus };
  } catch (error) {
    throw error instanceof Refusal ? new Refusal(`${path}: ${error.message}`) : error;
  }
}

function readAssignment(core: Core, assignment: string): Values {
  const [, name, text = ''] = /^\s*([^=]+?)\s*=(.*)$/s.exec(assignment) ?? [];
  if (name === undefined) throw new Refusal(`--set takes key=value, not ${quoted(assignment)}`);
  if (name === 'bus') throw new Refusal('the bus is chosen with --bus, not with --set');
  const param = core.param(name);
  if (text.trim() === 'null') return { [name]: undefined };
  if (text === '@') throw new ParameterRefusal(name, 'the name of a file must follow the @');
  return { [name]: text.startsWith('@') ? new FromFile(text.slice(1)) : param.fromText(text) };
}

/** `implied` stands in for the defaults, where other parameters say how a file is read. */
async function withFilesRead(core: Core, given: Values, implied: Values): Promise<Values> {
  const values = { ...given };
  const others = Object.fromEntries(
    Object.entries(core.declaration.params).map(([name, param]) => {
      const value = values[name] instanceof FromFile ? undefined : values[name];
      return [name, value ?? implied[name] ?? param.default];
    }),
  );
  for (const [name, value] of Object.entries(values)) {
    if (!(value instanceof FromFile)) continue;
    const [param, bytes] = [core.param(name), await readSmallFile(value.path)];
    values[name] =
      param.fromFile?.(value.path, bytes, others) ?? param.fromText(decodeText(value.path, bytes));
  }
  return values;
}

function isRefused(core: Core, values: Values): boolean {
  try {
    core.configure(values);
    return false;
  } catch (error) {
    if (error instanceof Refusal) return true;
    throw error;
  }
}

export async function readChoices(
  core: Core,
  options: ConfigOptions,
  implied: Values = {},
): Promise<Choices> {
  const preset = options.preset === undefined ? {} : core.preset(options.preset);
  const layers: (Choices & { isFile: boolean })[] = [{ values: preset, isFile: false }];
  for (const setting of options.settings ?? []) {
    layers.push(
      'file' in setting
        ? { ...(await readConfig(core, setting.file)), isFile: true }
        : { values: readAssignment(core, setting.assignment), isFile: false },
    );
  }
  const name = layers.findLast((layer) => layer.name !== undefined)?.name;
  const bus = options.bus ?? layers.findLast((layer) => layer.bus !== undefined)?.bus;
  const merged = layers.reduce<Values>((all, layer) => ({ ...all, ...layer.values }), {});
  const values = await withFilesRead(core, merged, implied);

  // A saved file also states what followed from its other values. Where a later setting makes
  // that untrue, it is worked out afresh.
  const saved = layers.slice(0, -1).findLast(({ isFile }) => isFile);
  if (saved === undefined || !isRefused(core, { ...implied, ...values }))
    return { values, name, bus };
  const later = layers.slice(layers.indexOf(saved) + 1);
  const followed = { ...saved.values };
  for (const kept of [core.essentials(saved.values), ...later.map((layer) => layer.values)]) {
    for (const key of Object.keys(kept)) delete followed[key];
  }
  const rest = Object.entries(values).filter(([key]) => !(key in followed));
  return { values: Object.fromEntries(rest), name, bus };
}

/** The parameters that the command line sets, not yet checked. */
export async function chosenValues(core: Core, options: ConfigOptions): Promise<Values> {
  return (await readChoices(core, options)).values;
}
