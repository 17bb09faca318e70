import { loadCore } from '@ip/catalog';
import { valuesOfFile, type Core, type ParameterFile } from '@ip/core';
import { decodeText, readJson } from '@ip/formats';
import type { Configuration, Setting } from '../choices.js';
import { readsAs, valueText } from './value-text.js';

export interface ParameterFileRequest {
  readonly coreId: string;
  readonly file: string;
  readonly bytes: Uint8Array;
}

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
  const { values, files = {}, name } = contentsOf(core, request);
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
  return { choices: { settings: new Map(settings) }, output: { name }, notes };
}
