import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { root, workspacePackages } from '../config/workspace.js';

const template = join(root, 'tooling', 'core-template');
const reservedFamilies = ['base', 'protocols', 'tools', 'catalog'];

const camelCase = (id) => id.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
const jsonText = (value) => `${JSON.stringify(value, null, 2)}\n`;

function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

function check(base, family, id) {
  for (const name of [family, id]) {
    if (/^[a-z][a-z0-9]*(-[a-z0-9]+)*$/.test(name)) continue;
    throw new Error(`${JSON.stringify(name)} must be lower-case words joined by hyphens`);
  }
  if (reservedFamilies.includes(family)) throw new Error(`${family} is not a family of cores`);
  const isTaken = workspacePackages(base).some(({ manifest }) => manifest.name === `@ip/${id}`);
  if (isTaken || existsSync(join(base, 'packages', family, id))) {
    throw new Error(`there is already a package ${id}`);
  }
}

/** A published package's manifest, like that of the smallest one, with the template's needs. */
function manifestFor(id) {
  const { dependencies } = readJson(join(template, 'package.json'));
  const common = readJson(join(root, 'packages', 'base', 'common', 'package.json'));
  const description = `The ${id} core of ipcore`;
  return { ...common, name: `@ip/${id}`, version: '0.0.0', description, dependencies };
}

function addToCatalog(base, id) {
  const folder = join(base, 'packages', 'catalog');
  const manifest = readJson(join(folder, 'package.json'));
  const entries = [...Object.entries(manifest.dependencies), [`@ip/${id}`, 'workspace:^']];
  const dependencies = Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1)));
  write(join(folder, 'package.json'), jsonText({ ...manifest, dependencies }));

  const indexPath = join(folder, 'src', 'index.ts');
  const key = id.includes('-') ? `'${id}'` : id;
  const line = `  ${key}: async () => (await import('@ip/${id}')).${camelCase(id)},\n`;
  write(indexPath, readFileSync(indexPath, 'utf8').replace(/^};$/m, `${line}};`));
}

/** Makes a working core in the workspace at `base`, and lists it. Returns its folder. */
export function scaffold(base, family, id) {
  check(base, family, id);
  const folder = join('packages', family, id);
  const sources = readdirSync(join(template, 'src'), { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .map((file) => join('src', file));

  for (const file of ['README.md', ...sources]) {
    const text = readFileSync(join(template, file), 'utf8')
      .replaceAll('core-template', id)
      .replaceAll('coreTemplate', camelCase(id))
      .replaceAll('template-family', family);
    write(join(base, folder, file), text);
  }
  write(join(base, folder, 'package.json'), jsonText(manifestFor(id)));
  write(join(base, '.changeset', `${id}.md`), `---\n'@ip/${id}': minor\n---\n\nFirst release.\n`);
  addToCatalog(base, id);
  return folder;
}
