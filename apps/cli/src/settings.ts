import { ParameterRefusal, quoted, Refusal } from '@ip/common';
import { valuesOfFile, type Core, type Values } from '@ip/core';
import { decodeText, readJson } from '@ip/formats';
import { readSmallFile } from './io/input.js';
import type { ConfigOptions } from './options.js';

/** A value that waits in a file until the parameters that say how to read it are known. */
class FromFile {
  constructor(readonly path: string) {}
}

async function readConfig(core: Core, path: string): Promise<Values> {
  const values = valuesOfFile(path, readJson(path, await readSmallFile(path)));
  try {
    for (const name of Object.keys(values)) core.param(name);
  } catch (error) {
    throw error instanceof Refusal ? new Refusal(`${path}: ${error.message}`) : error;
  }
  return values;
}

function readAssignment(core: Core, assignment: string): Values {
  const [, name, text = ''] = /^\s*([^=]+?)\s*=(.*)$/s.exec(assignment) ?? [];
  if (name === undefined) throw new Refusal(`--set takes key=value, not ${quoted(assignment)}`);
  const param = core.param(name);
  if (text === '@') throw new ParameterRefusal(name, 'the name of a file must follow the @');
  return { [name]: text.startsWith('@') ? new FromFile(text.slice(1)) : param.fromText(text) };
}

/** The parameters that the command line sets, not yet checked. */
export async function chosenValues(core: Core, options: ConfigOptions): Promise<Values> {
  const values: Record<string, unknown> = {
    ...(options.preset === undefined ? {} : core.preset(options.preset)),
  };
  for (const setting of options.settings ?? []) {
    const isFile = 'file' in setting;
    Object.assign(
      values,
      isFile ? await readConfig(core, setting.file) : readAssignment(core, setting.assignment),
    );
  }

  const others = Object.fromEntries(
    Object.entries(core.declaration.params).map(([name, param]) => {
      const value = values[name];
      return [name, value instanceof FromFile ? param.default : (value ?? param.default)];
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
