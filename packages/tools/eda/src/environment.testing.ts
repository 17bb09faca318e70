import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '@ip/testing';
import { onTestFinished, vi } from 'vitest';

/** Sets an environment variable until the current test ends. */
export function setEnvironment(name: string, value: string) {
  vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
}

/** Points TMPDIR at a new folder whose name would break a careless command line. */
export function useAwkwardTmpdir() {
  const folder = join(scratchFolder(), `my "odd" $folder's name`);
  mkdirSync(folder);
  setEnvironment('TMPDIR', folder);
  return folder;
}

export const design = (top: string, text: string) => ({
  top,
  sources: [{ name: `${top}.v`, text: `${text}\n` }],
});
