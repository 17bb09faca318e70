import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { resolve } from 'node:path';
import { Refusal, quoted } from '@ip/common';
import { atExit } from './cleanup.js';

const cancelRemoval = new Map<string, () => void>();

/** A new empty folder, which lasts until `removeScratchFolder` or the end of the process. */
export function createScratchFolder(parent: string = tmpdir()): string {
  let folder: string;
  try {
    folder = mkdtempSync(resolve(parent, 'ipcore-'));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new Refusal(
      `cannot make a scratch folder in ${quoted(parent, 200)} (${code}); set TMPDIR to a writable folder`,
    );
  }
  const cancel = atExit(() => removeScratchFolder(folder));
  cancelRemoval.set(folder, cancel);
  return folder;
}

/** Removes a folder that `createScratchFolder` made. Any other path is left alone. */
export function removeScratchFolder(folder: string): void {
  const cancel = cancelRemoval.get(folder);
  if (cancel === undefined) return;
  rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  cancelRemoval.delete(folder);
  cancel();
}

/** Gives `work` a scratch folder, and removes it however `work` ends. */
export async function withScratchFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = createScratchFolder();
  try {
    return await work(folder);
  } finally {
    removeScratchFolder(folder);
  }
}
