import { loadCore } from '@ip/catalog';
import type { Core, Values } from '@ip/core';
import type { Subject } from '../choices.js';
import { factsOf, type Facts } from './facts.js';
import { onBus, openInput, problemOf, readChoices, type Problem } from './settle.js';
import { briefText, valueText } from './value-text.js';

export interface Checked {
  /** The value that each parameter has, as it would be typed. */
  readonly texts: Readonly<Record<string, string>>;
  readonly problems: readonly Problem[];
  /** Why the input files cannot be opened. */
  readonly inputProblem: string | undefined;
  /** As in `inputWidth=16`, for each parameter that the input files have decided. */
  readonly implied: readonly string[];
  /** Undefined while there are problems. */
  readonly facts: Facts | undefined;
}

function textsOf({ declaration }: Core, values: Values): Checked['texts'] {
  const texts = Object.entries(declaration.params).map(
    ([name, param]) => [name, valueText(param, values[name] ?? param.default)] as const,
  );
  return Object.fromEntries(texts);
}

export async function check({ coreId, choices, files }: Subject): Promise<Checked> {
  const core = await loadCore(coreId);
  let stated: Values = {};
  let inputProblem: string | undefined;
  try {
    stated = (await openInput(core, files))?.job.implied ?? {};
  } catch (error) {
    inputProblem = problemOf(error).message;
  }

  const { values, problems } = readChoices(core, choices, stated);
  const implied = Object.entries(stated)
    .filter(([name, value]) => !choices.settings.has(name) && values[name] === value)
    .map(([name, value]) => `${name}=${briefText(value)}`);
  const outcome = { problems, inputProblem, implied };
  try {
    if (problems.length === 0) {
      const configured = (await onBus(core, choices)).configure(values);
      return { ...outcome, texts: textsOf(core, configured.params), facts: factsOf(configured) };
    }
  } catch (error) {
    problems.push(problemOf(error));
  }
  return { ...outcome, texts: textsOf(core, values), facts: undefined };
}
