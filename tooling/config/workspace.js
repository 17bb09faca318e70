import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

function packagesBelow(folder, base) {
  const manifestPath = join(base, folder, 'package.json');
  if (existsSync(manifestPath)) {
    return [{ folder, manifest: JSON.parse(readFileSync(manifestPath, 'utf8')) }];
  }
  if (!existsSync(join(base, folder))) return [];
  return readdirSync(join(base, folder), { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && entry.name !== 'node_modules')
    .flatMap((entry) => packagesBelow(`${folder}/${entry.name}`, base));
}

/** Every package of the workspace, as its folder below `base` and its package.json. */
export function workspacePackages(base = root) {
  return ['apps', 'packages', 'tooling'].flatMap((folder) => packagesBelow(folder, base));
}

/** A package's entry points, as pairs of import specifier and source file. */
export function sourceEntries({ name, exports = {} }) {
  return Object.entries(exports)
    .filter(([, target]) => target['@ip/source'] !== undefined)
    .map(([subpath, target]) => [name + subpath.slice(1), target['@ip/source']]);
}
