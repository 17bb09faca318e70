import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { lacks, scratchFolder } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { posphyL4 } from '../../index.js';
import { recipesOf } from './recipes.js';

function demo(values, options = [], edit = (text) => text) {
  const core = posphyL4.configure(values);
  const folder = scratchFolder();
  const rtl = core.verilog('rx').map(({ name, text }) => ({ path: `rtl/${name}`, text }));
  for (const { path, text } of [
    ...rtl,
    ...core.declaration.extraFiles(core.config, 'rx', 'verilog'),
  ]) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), edit(text));
  }
  const { status, stdout, stderr } = spawnSync('sh', [join(folder, 'demo/run.sh'), ...options], {
    encoding: 'utf8',
  });
  return `${stdout}${stderr}exit ${status}`;
}

describe.skipIf(lacks('iverilog'))("the receiver's demonstration", () => {
  const small = { bufferSize: 512, almostEmpty: 32, almostFull: 64 };
  const narrow = { ...small, dataPathWidth: 32 };

  it('raises each flag by its recipe', () => {
    const values = { ...small, dpa: true, numPorts: 2 };
    expect(new Set(recipesOf(posphyL4.configure(values).config).map(({ flag }) => flag)).size).toBe(
      13,
    );
    expect(demo(values, ['+errors'])).toBe('PASSED: 3 checks\nexit 0');
  });

  it('programs a calendar, and is held up by a stopped reader', () => {
    const values = {
      ...narrow,
      numPorts: 2,
      bufferMode: 'individual',
      atlanticClock: 'multiple',
      statusEdge: 'rising',
    };
    const programmed = { runtimeProgrammable: true, asymmetricPorts: true };
    expect(demo({ ...values, ...programmed }, ['+backpressure'])).toBe('PASSED: 3 checks\nexit 0');
  });

  it('fails on a wrong byte, and is incomplete without a packet', () => {
    const editing = (from, to) => demo(narrow, [], (text) => text.replace(from, to));
    expect(editing('(num + index - 3)', '(num + index)')).toMatch(/wrong +byte\nFAILED[^]*exit 1$/);
    expect(editing('send(port, 8, 19);', 'sent[port] = 4;')).toMatch(
      /^INCOMPLETE: 1 of 2[^]*exit 1$/,
    );
  });
});

it('constrains each clock, and the status pins by their standard', () => {
  const { declaration, config } = posphyL4.configure({
    dataPathWidth: 128,
    rxsysMhz: 200,
    statusIoStandard: 'lvds',
  });
  const [clocks, quartus, vivado] = declaration
    .extraFiles(config, 'rx', 'vhdl')
    .map(({ text }) => text);
  expect(clocks).toMatch(/rdint_clk -period 10.000 .*\n.*rxsys_clk -period 5.000/);
  expect(quartus).toContain('"LVDS" -to rstat[*]');
  expect(vivado).toContain('LVDS [get_ports {rsclk}]');
});
