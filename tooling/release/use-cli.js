import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './run.js';

/** Has the `ipcore` installed in `project` do its main job, and find the files that it loads late. */
export function useCli(project) {
  const bin = join(project, 'node_modules', '.bin', 'ipcore');
  const ipcore = (line) => run(project, bin, ...line.split(' '));
  const read = (file) => readFileSync(join(project, file), 'utf8');

  const filter = 'fir --set coefficients=3,-5,7 --set coefficientScaling=none';
  writeFileSync(join(project, 'in.txt'), '1\n0\n2\n');
  for (const engine of ['model', 'rtl']) {
    ipcore(`run ${filter} -i in.txt -o ${engine}.txt --engine ${engine}`);
    assert.equal(read(`${engine}.txt`), '3\n-5\n13\n');
  }
  ipcore(`generate ${filter} -o hw`);
  assert.match(read('hw/rtl/fir.v'), /^module fir\b/m);
  assert.match(read('hw/tb/fir_tb.v'), /^module fir_tb\b/m);

  assert.match(ipcore('list'), /viterbi/);
  ipcore('ber --ebn0 1 -o ber.csv');
  assert.match(read('ber.csv'), /\n.*\d/);
}
