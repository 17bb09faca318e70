import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import { root } from '../config/workspace.js';
import { run } from './run.js';

/** Packs every public package into `folder`, and describes each tarball by what is in it. */
export function pack(folder) {
  const pnpm = join(root, 'node_modules', '.bin', 'pnpm');
  const filters = ['./apps/*', './packages/**', '!@ip/docs'];
  const flags = ['--recursive', ...filters.flatMap((filter) => ['--filter', filter])];
  const packed = run(root, pnpm, ...flags, 'pack', '--json', '--pack-destination', folder);
  return JSON.parse(packed.slice(packed.search(/^\[/m)))
    .map(({ filename: path }) => ({
      path,
      manifest: JSON.parse(run(folder, 'tar', '-xzOf', path, 'package/package.json')),
      files: run(folder, 'tar', '-tzf', path)
        .trim()
        .split('\n')
        .map((file) => posix.relative('package', file)),
    }))
    .filter(({ manifest }) => !manifest.private);
}

const targetsOf = (value = {}) =>
  typeof value === 'string' ? [value] : Object.values(value).flatMap(targetsOf);

/** What a tarball lacks or should not hold, a line each. */
export function contentProblems({ manifest, files }) {
  const { name, exports = {}, bin } = manifest;
  const needed = ['LICENSE', 'README.md', ...targetsOf(exports), ...targetsOf(bin)];
  const absent = needed.filter((file) => !files.includes(posix.normalize(file)));
  const conditions = ['types', 'default'].filter((key) => exports['.']?.[key] === undefined);
  const tests = files.filter((file) => /\.test(ing)?\./.test(file));
  return [
    ...absent.map((file) => `${name} lacks ${file}`),
    ...conditions.map((key) => `${name} exports no "${key}"`),
    ...tests.map((file) => `${name} holds the test code ${file}`),
  ];
}

/** Everything that publint has to say of a tarball, down to its suggestions. */
export async function lintProblems({ path, manifest }) {
  const tarball = new Uint8Array(readFileSync(path)).buffer;
  const { messages } = await publint({ pack: { tarball } });
  return messages.map((message) => `${manifest.name}: ${formatMessage(message, manifest)}`);
}
