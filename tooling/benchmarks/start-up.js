// How long a user waits for short commands, beside a Node process that does nothing.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bestOf, cli, timed } from './process.js';
import { firParams } from './workloads.js';

export function startUp(folder) {
  writeFileSync(join(folder, 'one.txt'), '1\n');
  for (const taps of [64, 1024]) {
    writeFileSync(join(folder, `${taps}.json`), JSON.stringify(firParams(taps)));
  }
  const node = (...args) => timed(process.execPath, args, { cwd: folder }).seconds;
  const ipcore = (line) => () => node(cli, ...line.split(' '));

  const best = bestOf(5, {
    'Node, doing nothing': () => node('-e', ''),
    '`ipcore list`': ipcore('list'),
    'First output of the model, 64 taps': ipcore('run fir --config 64.json -i one.txt -o -'),
    'First output of the RTL, 64 taps': ipcore(
      'run fir --config 64.json -i one.txt -o - --engine rtl',
    ),
    '`ipcore generate`, 1024 taps': ipcore('generate fir --config 1024.json -o generated'),
  });
  const [idle] = Object.values(best);
  return Object.entries(best).map(([what, seconds]) => ({ what, seconds, ratio: seconds / idle }));
}
