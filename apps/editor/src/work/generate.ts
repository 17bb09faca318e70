import { generate } from '@ip/export';
import { strToU8, zipSync } from 'fflate';
import type { OutputOptions, Subject } from '../choices.js';
import { settle } from './settle.js';

export interface GenerateRequest {
  readonly subject: Subject;
  readonly output: OutputOptions;
}

export interface Generated {
  readonly name: string;
  readonly files: readonly { path: string; size: number; start: string; isCut: boolean }[];
  readonly zip: File;
}

const shownCharacters = 100_000;
/** Fixed, so that the same parameters give the same zip. */
const mtime = new Date(2000, 0, 1);

export async function generateZip({ subject, output }: GenerateRequest): Promise<Generated> {
  const { core } = await settle(subject);
  const { name = core.defaultName, ...options } = output;
  const generated = await generate(core, name, options);
  const bytes = Object.fromEntries(generated.map(({ path, text }) => [path, strToU8(text)]));
  const zipped = zipSync(bytes, { mtime });
  const files = generated.map(({ path, text }) => ({
    path,
    size: bytes[path]!.length,
    start: text.slice(0, shownCharacters),
    isCut: text.length > shownCharacters,
  }));
  return { name, files, zip: new File([zipped], `${name}.zip`, { type: 'application/zip' }) };
}
