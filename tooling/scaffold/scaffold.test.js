import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkAgainstModel, checkRepeatable, checkReset, checkTiming } from '@ip/conformance';
import { scratchFolder } from '@ip/testing';
import { expect, it } from 'vitest';
import { root } from '../config/workspace.js';
import { scaffold } from './scaffold.js';

function emptyWorkspace() {
  const base = scratchFolder();
  for (const file of ['package.json', 'src/index.ts']) {
    cpSync(join(root, 'packages/catalog', file), join(base, 'packages/catalog', file));
  }
  return base;
}

it('makes a core that conforms, and lists it in the catalogue', async () => {
  const base = emptyWorkspace();
  const folder = join(base, scaffold(base, 'demo', 'my-sum'));
  const read = (path) => readFileSync(join(base, path), 'utf8');
  expect(read('packages/catalog/src/index.ts')).toContain("import('@ip/my-sum')).mySum,\n};");
  expect(JSON.parse(read('packages/catalog/package.json')).dependencies).toHaveProperty(
    '@ip/my-sum',
  );

  const { mySum } = await import(join(folder, 'src/index.ts'));
  const core = mySum.configure();
  expect(mySum.declaration).toMatchObject({ id: 'my-sum', family: 'demo' });
  await checkAgainstModel(core, 1);
  await checkReset(core, 1);
  await checkRepeatable(mySum, core);
  checkTiming(core, 1);
});

it('refuses a bad or taken name', () => {
  const base = emptyWorkspace();
  expect(() => scaffold(base, 'demo', '../up')).toThrow('lower-case words');
  expect(() => scaffold(base, 'base', 'mine')).toThrow('not a family');
  expect(() => scaffold(base, 'demo', 'catalog')).toThrow('already a package');
});
