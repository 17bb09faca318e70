import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, workspacePackages } from '../config/workspace.js';
import { run } from './run.js';

const camelCase = (id) => id.replace(/-(.)/g, (_, letter) => letter.toUpperCase());

const javaScript = (id) => `
import { verify } from '@ip/core';
import { ${camelCase(id)} as definition } from '@ip/${id}';

const core = definition.configure();
const compared = await verify(core, { stall: 0.3 });
const hasTop = core.verilog('mine').some((file) => file.text.includes('module mine'));
console.log(compared > 0 && hasTop ? 'works' : 'broken');
`;

// Types that had decayed to `any` would let these lines through.
const misuse = `
export function misuse(): void {
  // @ts-expect-error
  definition.configure({ noSuchParameter: 1 });
  // @ts-expect-error
  core.verilog(1);
}
`;

const compilerOptions = {
  strict: true,
  skipLibCheck: false,
  module: 'NodeNext',
  target: 'ES2023',
  types: [],
};

/** Uses the core installed in `project` from plain JavaScript, and from strict TypeScript. */
export function useCore(project, id) {
  writeFileSync(join(project, 'plain.js'), javaScript(id));
  assert.equal(run(project, process.execPath, 'plain.js'), 'works\n');

  writeFileSync(join(project, 'typed.ts'), javaScript(id) + misuse);
  writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  run(project, process.execPath, join(root, 'node_modules/typescript/bin/tsc'));
  assert.equal(run(project, process.execPath, 'typed.js'), 'works\n');
}

/** Those of the installed `names` that a user of one core should be spared. */
export function unwantedWith(id, names) {
  const packages = workspacePackages();
  const catalog = packages.find(({ manifest }) => manifest.name === '@ip/catalog').manifest;
  const siblings = packages
    .filter(({ folder }) => !folder.startsWith('packages/base/'))
    .map(({ manifest }) => manifest.name)
    .filter((name) => name in catalog.dependencies && name !== `@ip/${id}`);
  return names.filter((name) => siblings.includes(name) || /yosys|yowasp/.test(name));
}
