import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { scratchFolder } from '@ip/testing';

export const bin = fileURLToPath(new URL('../bin/ipcore.js', import.meta.url));

/** A new folder with some files, in which to run the built command as a user would. */
export function workbench(files = {}) {
  const folder = scratchFolder();
  const path = (name) => join(folder, name);
  for (const [name, content] of Object.entries(files)) writeFileSync(path(name), content);

  /** The line is split at blanks, unless it is given as a list. */
  const ipcore = (line, options = {}) => {
    const args = Array.isArray(line) ? line : line.split(' ');
    return spawnSync(process.execPath, [bin, ...args], {
      cwd: folder,
      encoding: 'utf8',
      ...options,
    });
  };
  const succeeds = (line, options) => {
    const { status, stdout, stderr } = ipcore(line, options);
    if (status !== 0) throw new Error(`ipcore ${line} gave ${status}:\n${stdout}${stderr}`);
    return stdout;
  };
  return {
    folder,
    path,
    ipcore,
    succeeds,
    json: (line, options) => JSON.parse(succeeds(`${line} --json`, options)),
    read: (name) => readFileSync(path(name), 'utf8'),
    list: (name = '.') => readdirSync(path(name), { recursive: true }).sort(),
  };
}
