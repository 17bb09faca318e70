import { loadCore } from '@ip/catalog';
import { checkedValue, choice, valuesOfFile, type Core, type ParameterFile } from '@ip/core';
import { decodeText, readJson } from '@ip/formats';
import type { Bus, Configuration, Setting } from '../choices.js';
import { readsAs, valueText } from './value-text.js';

export interface ParameterFileRequest {
  readonly coreId: string;
  readonly file: string;
  readonly bytes: Uint8Array;
}

const busParam = choice(['native', 'axi'], { default: 'native', doc: 'The kind of ports' });

function contentsOf(core: Core, { file, bytes }: ParameterFileRequest): ParameterFile {
  const isOwn = ({ extension }: { extension: string }): boolean =>
    file.toLowerCase().endsWith(extension);
  const format = core.declaration.parameterFormats?.find(isOwn);
  return (
    format?.read(file, decodeText(file, bytes)) ?? {
      values: valuesOfFile(file, readJson(file, bytes)),
    }
  );
}

/** What `--config` takes, as choices. `notes` name the files that it refers to. */
export async function readParameterFile(
  request: ParameterFileRequest,
): Promise<Configuration & { notes: string[] }> {
  const core = await loadCore(request.coreId);
  const { values: stated, files = {}, name } = contentsOf(core, request);
  const { bus: word, ...values } = stated;
  const bus = checkedValue<Bus>('bus', busParam, word ?? 'native');
  // A saved file also states what followed from the rest, which would fight the next change.
  const settings = Object.entries(core.essentials(values)).map(
    ([key, value]): [string, Setting] => {
      const param = core.param(key);
      const text = valueText(param, value);
      return [key, readsAs(param, text, value) ? { text } : { value }];
    },
  );
  const notes = Object.entries(files).map(
    ([key, path]) =>
      `${request.file} takes ${key} from ${path}: choose that file beside the field.`,
  );
  return {
    choices: { bus: bus === 'native' ? undefined : bus, settings: new Map(settings) },
    output: { name },
    notes,
  };
}
