import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { copyFile, mkdir, rename, symlink } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join } from 'node:path';
import { createScratchFolder, removeScratchFolder } from './scratch.js';

/** The folder for the files that `recipe` builds. It must describe all that they depend on. */
export function cacheEntry(recipe: readonly string[]): string {
  const chosen = process.env.XDG_CACHE_HOME ?? '';
  const root = isAbsolute(chosen) ? chosen : join(homedir(), '.cache');
  const key = createHash('sha256').update(JSON.stringify(recipe)).digest('hex').slice(0, 24);
  return join(root, 'ipcore', 'verilator', key);
}

/** Links the cached files into `folder`, if all are there. */
export async function restore(
  entry: string,
  files: readonly string[],
  folder: string,
): Promise<boolean> {
  if (!files.every((file) => existsSync(join(entry, file)))) return false;
  for (const file of files) await symlink(join(entry, file), join(folder, file));
  return true;
}

/** Copies files from `folder` to the cache. An entry appears whole or not at all. */
export async function store(
  entry: string,
  files: readonly string[],
  folder: string,
): Promise<void> {
  let staging: string | undefined;
  try {
    await mkdir(dirname(entry), { recursive: true });
    staging = createScratchFolder(dirname(entry));
    for (const file of files) await copyFile(join(folder, file), join(staging, file));
    await rename(staging, entry);
  } catch {
    // Another build got there first, or the cache cannot be written. Either costs only time.
  } finally {
    if (staging !== undefined) removeScratchFolder(staging);
  }
}
