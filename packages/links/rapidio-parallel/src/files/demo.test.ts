import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { lacks, scratchFolder } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { rapidioParallel } from '../index.js';

function demo(values, edit = (text) => text) {
  const core = rapidioParallel.configure(values);
  const folder = scratchFolder();
  const rtl = core.verilog('rio').map(({ name, text }) => ({ path: `rtl/${name}`, text }));
  const extras = core.declaration.extraFiles(core.config, 'rio', 'verilog');
  for (const { path, text } of [...rtl, ...extras]) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), edit(text));
  }
  const { stdout, stderr } = spawnSync('sh', [join(folder, 'demo/run.sh')], { encoding: 'utf8' });
  return stdout + stderr;
}

describe.skipIf(lacks('iverilog'))('the demonstration over double-edge pins', () => {
  it.each([{}, rapidioParallel.preset('8-gbps')])('passes with %j', (values) => {
    expect(demo(values)).toBe('TESTBENCH PASSED: 20 checks\n');
  });

  it('does not pass with a skew of 0.75 bit and no dpa', () => {
    const output = demo({ dataWidth: 64 }, (text) =>
      text.replaceAll('.SKEW(0.2)', '.SKEW(0.75)').replace(/repeat \(\d{4}\)/, 'repeat (700)'),
    );
    expect(output).toContain('TESTBENCH INCOMPLETE: 0 of 20 checks');
  });
});
