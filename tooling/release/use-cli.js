import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './run.js';

/** Fetches the editor's page and every file that it leads to. */
async function useEditor(project, bin) {
  const stdio = ['ignore', 'pipe', 'inherit'];
  const server = spawn(bin, ['ui', '--port', '0'], { cwd: project, stdio });
  try {
    const [printed] = await Promise.race([once(server.stdout, 'data'), once(server, 'exit')]);
    const [url] = /http:\S+/.exec(printed) ?? assert.fail('ipcore ui gave no address');
    const files = new Set(['index.html', 'worker.js', 'editor.css', 'cores.json']);
    for (const file of files) {
      const reply = await fetch(url + file);
      assert.equal(reply.status, 200, `ipcore ui lacks ${file}`);
      const named = (await reply.text()).match(/\b(page\.js|page\.css|chunk-\w+\.js)/g) ?? [];
      for (const next of named) files.add(next);
    }
    assert(files.size > 10, 'the editor leads to no cores');
  } finally {
    server.kill();
  }
}

/** Has the `ipcore` installed in `project` do its main job, and find the files that it loads late. */
export async function useCli(project) {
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
  await useEditor(project, bin);
}
