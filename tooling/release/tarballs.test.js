import { expect, it } from 'vitest';
import { contentProblems } from './tarballs.js';
import { unwantedWith } from './use-core.js';

const exports = { '.': { source: './src/a.ts', types: './dist/a.d.ts', default: './dist/a.js' } };
const manifest = { name: '@ip/a', exports, bin: { a: 'bin/a.js' } };
const files = ['LICENSE', 'README.md', 'src/a.ts', 'dist/a.d.ts', 'dist/a.js', 'bin/a.js'];

it.each(files)('notices a tarball without %s', (file) => {
  const rest = files.filter((other) => other !== file);
  expect(contentProblems({ manifest, files: rest })).toEqual([expect.stringContaining(file)]);
});

it('notices undeclared types and packed tests', () => {
  const untyped = { ...manifest, exports: { '.': { default: './dist/a.js' } } };
  expect(contentProblems({ manifest: untyped, files: [...files, 'src/a.test.ts'] })).toEqual([
    '@ip/a exports no "types"',
    '@ip/a holds the test code src/a.test.ts',
  ]);
});

it('notices a sibling core and Yosys', () => {
  const names = ['@ip/fir', '@ip/core', '@ip/filter', '@ip/viterbi', '@yowasp/yosys'];
  expect(unwantedWith('fir', names)).toEqual(['@ip/viterbi', '@yowasp/yosys']);
});
