import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { lacks, runTool, scratchFolder } from '@ip/testing';
import { expect, it } from 'vitest';
import { root } from '../config/workspace.js';
import { examplesIn } from './blocks.js';

/** Stand-ins for the files that examples suppose their reader to have. */
const readersFiles = {
  'in.txt': '1\n0\n-2\n3\n',
  'samples.txt': '1\n2\n3\n',
  'bits.txt': '1\n0\n1\n1\n0\n0\n',
  'taps.txt': '0.1\n0.25\n0.3\n0.25\n0.1\n',
  'lowpass.coe': 'radix=10; coefdata=1,5,9,5,1;\n',
  'lowpass.json': '{ "coefficients": [1, 5, 9, 5, 1] }\n',
  'old_design.xco': 'CSET number_of_taps = 5\nCSET coefficient_file = lowpass.coe\n',
  'frames.bin': Uint8Array.from({ length: 64 }, (_, at) => at),
  'pass.s8': Int8Array.from({ length: 512 }, (_, at) => (at % 3 === 0 ? 64 : -64)),
};

function runExample({ code }) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(readersFiles)) {
    writeFileSync(join(folder, name), content);
  }
  const script = `node=$1 bin=$2
    ipcore() { "$node" "$bin" "$@"; }
    PATH=/usr/bin:$PATH # Debian's scipy belongs to its own python3.
    ${code}`;
  const args = [process.execPath, join(root, 'apps/cli/bin/ipcore.js')];
  const printed = runTool(
    'bash',
    ['--norc', '-euo', 'pipefail', '-c', script, 'example', ...args],
    folder,
  );
  return { printed, read: (name) => readFileSync(join(folder, name)) };
}

const examples = examplesIn('sh').filter(({ code }) => /^ *ipcore /m.test(code));
const firstScreen = examples.find(({ page }) => page === 'README.md');

it.skipIf(lacks('bash', ...firstScreen.needs))("keeps the README's first promises", () => {
  const { printed, read } = runExample(firstScreen);
  expect(read('rtl.wav').equals(read('model.wav'))).toBe(true);
  expect(printed).toMatch(/^PASS/m);
});

for (const example of examples.filter((each) => each !== firstScreen)) {
  it.skipIf(lacks('bash', ...example.needs))(`runs ${example.place}`, () => {
    runExample(example); // Throws, with the output, at the first command that fails.
  });
}
