import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { collect } from '@ip/common';
import { scratchFolder } from '@ip/testing';
import { expect, it } from 'vitest';
import { runTestFloat } from './run.js';

const vectors = process.env.IPCORE_TESTFLOAT;
if (vectors === undefined) {
  const message = 'IPCORE_TESTFLOAT names no folder of TestFloat vectors';
  if (process.env.IPCORE_REQUIRE_TOOLS !== undefined) throw new Error(message);
  console.warn(`Skipping them: ${message}.`);
}

it.skipIf(vectors === undefined)('passes every TestFloat case, with its flags', async () => {
  const outcomes = await collect(runTestFloat(vectors));
  expect(outcomes.flatMap(({ failures = [] }) => failures)).toEqual([]);
});

function runOn(files) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return collect(runTestFloat(folder, { isThorough: true }));
}

it('reports a wrong result or flag from each engine, and what it skips', async () => {
  const [skipped, sum] = await runOn({
    'f16_add.rup.txt.gz': gzipSync('3C00 0001 3C01 01\r\n3C00 3C00 4001 00\r\n3C00 3C00 4000 01'),
    'f16_rem.txt': '3C00 3C00 0000 00\n',
  });
  expect(skipped).toEqual({ name: 'f16_rem.txt', skipped: true });
  expect(sum).toMatchObject({ name: 'f16_add', cases: 3, checks: 18, failed: 12 });
  expect(sum.failures[0]).toBe(
    'f16_add.rup.txt.gz, line 2: 3C00 3C00 4001 00, but fp-add-sub rounding=dynamic, model gives 4000 0',
  );
});

it.each([
  [{}, 'has no file such as'],
  [{ 'f16_eq.txt': '' }, 'hold no case'],
  [{ 'f16_eq.txt': '3C00 3C00 1 00\n3C00 1 00\n' }, 'f16_eq.txt, line 2: found "3C00 1 00"'],
  [{ 'f16_eq.txt': '3F800000 3C00 1 00\n' }, 'line 1: an operand has more than 16 bits'],
  [{ 'f16_eq.txt.gz': 'not gzip' }, 'cannot read f16_eq.txt.gz'],
])('refuses the folder %j', (files, message) => expect(runOn(files)).rejects.toThrow(message));
