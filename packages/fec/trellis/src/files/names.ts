import { quoted, Refusal } from '@ip/common';

export type FileKind = 'text' | '.s8' | '.f32' | '.u8' | '.bin';

const rawKinds = ['.s8', '.f32', '.u8', '.bin'] as const;
const textExtensions = ['', '.txt', '.csv', '.tsv'];

export function extensionOf(name: string): string {
  return /\.[^./\\]*$/.exec(name)?.[0].toLowerCase() ?? '';
}

/** The format that a file's name selects. A name with no extension, such as `-`, is text. */
export function fileKind(name: string): FileKind {
  const extension = extensionOf(name);
  const kind = textExtensions.includes(extension)
    ? 'text'
    : rawKinds.find((raw) => raw === extension);
  if (kind !== undefined) return kind;
  const known = [...textExtensions.slice(1), ...rawKinds].join(', ');
  throw refusalIn(name, `the extension ${quoted(extension)} is not one of ${known}`);
}

/** A refusal that names the file, and the place in it where there is one. */
export function refusalIn(name: string, reason: string, place?: string): Refusal {
  const file = name === '-' ? 'standard input' : name;
  return new Refusal(`${file}${place === undefined ? '' : `, ${place}`}: ${reason}`);
}
