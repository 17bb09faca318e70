import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { scratchFolder } from '@ip/testing';
import { expect, it } from 'vitest';
import { importProblems } from './rules.js';

function workspace(packages) {
  const base = scratchFolder();
  const write = (path, text) => {
    mkdirSync(dirname(join(base, path)), { recursive: true });
    writeFileSync(join(base, path), text);
  };
  for (const [folder, { uses = [], ...files }] of Object.entries(packages)) {
    const dependencies = Object.fromEntries(uses.map((name) => [`@ip/${name}`, '*']));
    const name = `@ip/${folder.split('/').at(-1)}`;
    write(`packages/${folder}/package.json`, JSON.stringify({ name, dependencies }));
    for (const [file, specifiers] of Object.entries(files)) {
      const lines = specifiers.map((specifier) => `import '${specifier}';`);
      write(`packages/${folder}/src/${file}`, lines.join('\n'));
    }
  }
  return base;
}

it('finds each kind of breach, and nothing else', () => {
  const base = workspace({
    catalog: { uses: ['one', 'two'], 'index.ts': ['@ip/one', '@ip/two'] },
    'base/hdl': { uses: ['sim'], 'a.ts': ['@ip/sim', 'node:fs'], 'a.test.ts': ['@ip/eda'] },
    'base/sim': { uses: ['one'], 'a.ts': ['zod', '../../hdl/src/a.js'] },
    'tools/eda': { 'a.ts': ['node:fs'] },
    'family/one': { uses: ['eda'], 'model.ts': ['./rtl/top.js', '@ip/eda'] },
    'family/two': { uses: ['one'], 'rtl/top.ts': ['@ip/one', '../model.js'], 'b.ts': ['@ip/one'] },
  });
  expect(importProblems(base).sort()).toEqual([
    'packages/base/hdl/src/a.ts: @ip/sim points up the layers',
    'packages/base/hdl/src/a.ts: node:fs needs Node',
    'packages/base/sim/src/a.ts: ../../hdl/src/a.js reaches out of its package',
    'packages/base/sim/src/a.ts: zod is not among its dependencies',
    'packages/base/sim: @ip/one is never imported',
    'packages/family/one/src/model.ts: ./rtl/top.js ties the model to the RTL',
    'packages/family/one/src/model.ts: @ip/eda would not run in a browser',
    "packages/family/two/src/b.ts: @ip/one is a core, for a core's RTL only",
    'packages/family/two/src/rtl/top.ts: ../model.js ties the RTL to the model',
  ]);
});
