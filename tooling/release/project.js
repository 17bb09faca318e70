import assert from 'node:assert/strict';
import { lstatSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './run.js';

/**
 * Has npm install `dependencies` into a new project at `folder`, taking whatever they need of
 * `overrides` from there. Returns the names installed, and their size.
 */
export function installProject(folder, dependencies, overrides = {}) {
  mkdirSync(folder);
  const manifest = { private: true, type: 'module', dependencies, overrides };
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest));
  // Whoever owns the scope on npm must never supply a package: this makes any such fetch fail.
  writeFileSync(join(folder, '.npmrc'), '@ip:registry=file:///no-registry/\nfetch-retries=0\n');
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline');

  const { packages } = JSON.parse(readFileSync(join(folder, 'package-lock.json'), 'utf8'));
  const names = Object.entries(packages).map(([path, { resolved }]) => {
    const name = path.split('node_modules/').at(-1);
    if (name.startsWith('@ip/')) assert.match(resolved, /^file:.*\.tgz$/);
    return name;
  });
  return { names, megabytes: bytesBelow(join(folder, 'node_modules')) / 1e6 };
}

function bytesBelow(folder) {
  return readdirSync(folder, { recursive: true })
    .map((file) => lstatSync(join(folder, file)))
    .reduce((sum, stats) => sum + (stats.isFile() ? stats.size : 0), 0);
}
