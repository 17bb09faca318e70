import { loadCore } from '@ip/catalog';
import { counted, Refusal } from '@ip/common';
import { generate, type GenerateOptions as ExportOptions } from '@ip/export';
import { onBus } from '../configure.js';
import { replaceGenerated } from '../io/generated.js';
import type { ConfigOptions } from '../options.js';
import { note } from '../print.js';
import { readChoices } from '../settings.js';

export interface GenerateOptions extends ConfigOptions, ExportOptions {
  readonly output: string;
  readonly name?: string;
}

export async function generateFiles(id: string, options: GenerateOptions): Promise<void> {
  if (options.output === '') throw new Refusal('--output is empty; give . for the current folder');
  const loaded = await loadCore(id);
  const choices = await readChoices(loaded, options);
  const core = (await onBus(loaded, choices.bus)).configure(choices.values);
  const { output: folder, lang, effort, name = choices.name ?? core.defaultName } = options;
  const files = await generate(core, name, { lang, effort });

  for (const path of await replaceGenerated(folder, name, files)) {
    note(`${path} is no longer part of ${name}, but was kept because it has been changed`);
  }
  console.log(`Wrote ${counted(files.length, 'file')} to ${folder}; the top module is ${name}.`);
}
