// Each top keeps a list of what was written for it, in the format of `sha256sum`. A file is
// removed only if that list names it and it still has the contents that were written.
import { createHash } from 'node:crypto';
import { lstat, mkdir, readdir, readFile, rm, rmdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { GeneratedFile } from '@ip/core';
import { onFile } from './files.js';
import { commitAll, draftFile, type Output } from './output.js';

/** Digests by path. */
type Listing = Map<string, string>;

const listName = (top: string): string => `.${top}.ipcore`;
const isListName = (name: string): boolean => /^\.\w+\.ipcore$/.test(name);
const digestOf = (data: string | Buffer): string => createHash('sha256').update(data).digest('hex');

/** A line whose path could lead out of the folder is passed over. */
async function readListing(path: string): Promise<Listing> {
  const text = await readFile(path, 'utf8').catch(() => '');
  const lines = text.matchAll(/^([0-9a-f]{64}) {2}((?:\w[\w.-]*\/)*\w[\w.-]*)\r?$/gm);
  return new Map(Array.from(lines, ([, digest, file]) => [file!, digest!]));
}

/** Files that other tops in the folder also wrote, and so may still need. */
async function listedByOthers(folder: string, top: string): Promise<Set<string>> {
  const names = (await readdir(folder)).filter(
    (name) => isListName(name) && name !== listName(top),
  );
  const listings = await Promise.all(names.map((name) => readListing(join(folder, name))));
  return new Set(listings.flatMap((listing) => [...listing.keys()]));
}

/** A checkout on Windows changes line ends, which is no edit. */
function isAsWritten(bytes: Buffer, digest: string): boolean {
  return [bytes, bytes.toString().replaceAll('\r\n', '\n')].some((at) => digestOf(at) === digest);
}

/** Returns the files that it kept because they have been changed. */
async function removeStale(folder: string, stale: Listing): Promise<string[]> {
  const kept: string[] = [];
  for (const [file, digest] of stale) {
    const path = join(folder, file);
    const found = await lstat(path).catch(() => undefined);
    if (found === undefined) continue;
    if (!found.isFile() || !isAsWritten(await onFile('read', path, () => readFile(path)), digest)) {
      kept.push(path);
      continue;
    }
    await onFile('write', path, () => rm(path));
    // This fails, as it should, while anything is left in the folder.
    if (file.includes('/')) await rmdir(dirname(path)).catch(() => undefined);
  }
  return kept;
}

/**
 * Writes a top's files, and removes those that an earlier run wrote for it and this one does not.
 * Returns such files as it left in place, because they have been edited since.
 */
export async function replaceGenerated(
  folder: string,
  top: string,
  files: readonly GeneratedFile[],
): Promise<string[]> {
  const stale = await readListing(join(folder, listName(top)));
  const listing = files.map(({ path, text }) => `${digestOf(text)}  ${path}\n`).join('');

  const drafts: Output[] = [];
  for (const { path, text } of [...files, { path: listName(top), text: listing }]) {
    const target = join(folder, path);
    await onFile('write', target, () => mkdir(dirname(target), { recursive: true }));
    drafts.push(await draftFile(target, text));
    stale.delete(path);
  }
  await commitAll(drafts);

  if (stale.size === 0) return [];
  for (const path of await listedByOthers(folder, top)) stale.delete(path);
  return removeStale(folder, stale);
}
