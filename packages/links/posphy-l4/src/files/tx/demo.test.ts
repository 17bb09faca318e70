import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { elaborate, emitVerilog } from '@ip/hdl';
import { lacks, runTool, scratchFolder } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { configOf } from '../../config.testing.js';
import { transmitter } from '../../rtl/tx/rig.testing.js';
import { txFiles } from './index.js';

/** Gives a function that runs the demonstration, after an edit to its text. */
function demoOf(values) {
  const c = configOf({ direction: 'tx', bufferSize: 512, syncGoodThreshold: 1, ...values });
  const files = [
    ...txFiles(c, 'transmitter').map(({ path, text }) => ({ name: basename(path), text })),
    ...emitVerilog(elaborate(transmitter, c)),
  ];
  return (options = [], from = '', to = '') => {
    const cwd = scratchFolder();
    files.forEach(({ name, text }) => writeFileSync(join(cwd, name), text.replace(from, to)));
    runTool(
      'iverilog',
      ['-o', 'demo.vvp', '-s', 'transmitter_demo', ...files.map(({ name }) => name)],
      cwd,
    );
    const { status, stdout } = spawnSync('vvp', ['demo.vvp', ...options], {
      cwd,
      encoding: 'utf8',
    });
    return `${stdout}exit ${status}`;
  };
}

describe.skipIf(lacks('iverilog'))("the transmitter's demonstration", () => {
  it('takes turns into a shared buffer, and is held up until the buffer is full', () => {
    const run = demoOf({ dataPathWidth: 128, numPorts: 3, maxT: 400, statusEdge: 'falling' });
    expect(run(['+backpressure'])).toBe('backpressure: a0_atxdav fell\nPASSED: 5 checks\nexit 0');
  });

  it('programs a calendar, and writes individual buffers in parallel', () => {
    const buffers = { numPorts: 2, bufferMode: 'individual', atlanticClock: 'multiple' };
    const run = demoOf({
      ...buffers,
      runtimeProgrammable: true,
      asymmetricPorts: true,
      statusEdge: 'programmable',
    });
    expect(run()).toBe('PASSED: 4 checks\nexit 0');
    expect(run([], 'ctl_ts_statedge = 1', 'ctl_ts_statedge = 0')).toBe('PASSED: 4 checks\nexit 0');
  });

  it('fails on a wrong byte, and is incomplete with a paused port', () => {
    const run = demoOf({ dataPathWidth: 32 });
    expect(run()).toBe('PASSED: 3 checks\nexit 0');
    expect(run([], 'pkt(64, sent + 1', 'pkt(64, sent')).toMatch(/wrong +byte\nFAILED[^]*exit 1$/);
    const impatient = 'initial begin #1 sapgen.port0.pause; #3000000 conclude; end';
    expect(run([], /initial #.* conclude;/, impatient)).toMatch(/^INCOMPLETE: 1 of 3[^]*exit 1$/);
  });
});
