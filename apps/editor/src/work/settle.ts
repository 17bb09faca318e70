import { loadCore } from '@ip/catalog';
import { ParameterRefusal, Refusal } from '@ip/common';
import { checkedValue, type ConfiguredCore, type Core, type FileJob, type Values } from '@ip/core';
import { decodeText } from '@ip/formats';
import type { Choices, Setting, Subject } from '../choices.js';
import { InputFiles } from './input.js';

export interface Problem {
  /** The parameter to blame, where there is one. */
  readonly parameter?: string;
  readonly message: string;
}

/** A refusal as a problem. Any other error is a fault, and is thrown again. */
export function problemOf(error: unknown, parameter?: string): Problem {
  if (error instanceof ParameterRefusal) {
    return { parameter: error.parameter, message: error.reason };
  }
  if (error instanceof Refusal) return { parameter, message: error.message };
  throw error;
}

function valueOf(core: Core, name: string, setting: Setting, others: Values): unknown {
  const param = core.param(name);
  if ('value' in setting) return setting.value ?? undefined;
  if ('text' in setting) {
    return ['', 'null'].includes(setting.text.trim()) ? undefined : param.fromText(setting.text);
  }
  const { file, bytes } = setting;
  return param.fromFile?.(file, bytes, others) ?? param.fromText(decodeText(file, bytes));
}

/** Reads the choices as the command line does, but goes on past a bad one. */
export function readChoices(
  core: Core,
  { preset, settings }: Choices,
  implied: Values,
): { values: Values; problems: Problem[] } {
  const values: Record<string, unknown> = { ...implied };
  const problems: Problem[] = [];
  try {
    if (preset !== undefined) Object.assign(values, core.preset(preset));
  } catch (error) {
    problems.push(problemOf(error));
  }

  // Other parameters can say how a file is read, so files come last.
  const isFile = ([, setting]: [string, Setting]): number => Number('file' in setting);
  for (const [name, setting] of [...settings].sort((a, b) => isFile(a) - isFile(b))) {
    const others = Object.entries(core.declaration.params).map(
      ([other, param]) => [other, values[other] ?? implied[other] ?? param.default] as const,
    );
    try {
      const value = valueOf(core, name, setting, Object.fromEntries(others));
      values[name] = value === undefined ? value : checkedValue(name, core.param(name), value);
    } catch (error) {
      problems.push(problemOf(error, name));
    }
  }
  return { values, problems };
}

export interface Opened {
  readonly files: InputFiles;
  readonly job: FileJob<unknown, unknown, unknown>;
}

export async function openInput(core: Core, given: readonly File[]): Promise<Opened | undefined> {
  if (given.length === 0) return undefined;
  const files = new InputFiles(given);
  return { files, job: await core.declaration.files.open(files.sources) };
}

export async function onBus(core: Core, { bus }: Choices): Promise<Core> {
  return bus === 'axi' ? (await import('@ip/axi')).axiCore(core) : core;
}

/** The configured core, and the user's input freshly opened. */
export async function settle(
  subject: Subject,
): Promise<{ core: ConfiguredCore; input: Opened | undefined }> {
  const loaded = await onBus(await loadCore(subject.coreId), subject.choices);
  const input = await openInput(loaded, subject.files);
  const { values, problems } = readChoices(loaded, subject.choices, input?.job.implied ?? {});
  if (problems.length > 0) throw new Refusal(problems[0]!.message);
  return { core: loaded.configure(values), input };
}
