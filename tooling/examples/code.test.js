import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { lacks, scratchFolder } from '@ip/testing';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { root, sourceEntries, workspacePackages } from '../config/workspace.js';
import { blocksOf, examplesIn, withResultChecks } from './blocks.js';

const examples = examplesIn('ts', 'js');

async function runExample({ code, language }) {
  const path = join(scratchFolder(), `example.${language}`);
  const prelude = `const console = { log() {} };
    export const checkedResults = [];
    const expectResult = (found, stated) => checkedResults.push({ found, stated });`;
  writeFileSync(path, `${prelude}\n${withResultChecks(code)}`);
  for (const { found, stated } of (await import(path)).checkedResults) {
    expect(ArrayBuffer.isView(found) ? [...found] : found).toEqual(stated);
  }
}

function typeErrors(blocks) {
  const folder = scratchFolder();
  const files = blocks.map(({ place, code }) => {
    const path = join(folder, `${place.replace(/\W/g, '-')}.mts`);
    writeFileSync(path, `${code}\nexport {};`);
    return path;
  });
  const paths = workspacePackages().flatMap(({ folder: home, manifest }) =>
    sourceEntries(manifest).map(([name, source]) => [name, [join(root, home, source)]]),
  );
  const program = ts.createProgram(files, {
    strict: true,
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.NodeNext,
    paths: Object.fromEntries(paths),
    typeRoots: [join(root, 'node_modules', '@types')],
    types: ['node'],
  });
  const errors = files.flatMap((file) =>
    program.getSemanticDiagnostics(program.getSourceFile(file)),
  );
  return ts.formatDiagnostics(errors, ts.createCompilerHost({}));
}

for (const example of examples) {
  it.skipIf(lacks(...example.needs))(`runs ${example.place}`, () => runExample(example));
}

it('finds no type error in the examples', () => {
  const wrong = { place: 'wrong', code: "import { uint } from '@ip/hdl';\nuint('8');" };
  const errors = typeErrors([...examples.filter(({ language }) => language === 'ts'), wrong]);
  expect(errors.trim().split('\n')).toEqual([expect.stringMatching(/wrong\.mts.*TS2345/)]);
});

it('fails an example that states a wrong result, and leaves out a marked one', async () => {
  const blocks = blocksOf('a.md', '```ts skip\nio.x\n```\n\n```js\n1 + 1; // => 3\n```\n');
  expect(blocks.map(({ place }) => place)).toEqual(['a.md:5']);
  await expect(runExample(blocks[0])).rejects.toThrow('expected 2 to deeply equal 3');
});
