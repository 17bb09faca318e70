import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { lacks, runTool, scratchFolder } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { configured } from '../rig.testing.js';
import { extraFiles } from './index.js';

/** Compiles the demonstration once. `edit` may change its text. */
function demoOf(values, edit = (text) => text) {
  const [core, cwd] = [configured(values), scratchFolder()];
  const extras = extraFiles(core.config, 'link', 'verilog').map(({ path, text }) => ({
    name: basename(path),
    text,
  }));
  const files = [...extras, ...core.verilog('link')];
  for (const { name, text } of files) writeFileSync(join(cwd, name), edit(text));
  const sources = files.map(({ name }) => name).filter((name) => name.endsWith('.v'));
  runTool('iverilog', ['-o', 'demo.vvp', '-s', 'link_demo', ...sources], cwd);
  const run = (settings, ...options) => {
    if (settings !== undefined) writeFileSync(join(cwd, 'link_params.txt'), settings);
    const { status } = spawnSync('vvp', ['demo.vvp', ...options], { cwd });
    return `${readFileSync(join(cwd, 'link.log'), 'utf8')}exit ${status}`;
  };
  return { run, cwd };
}

describe.skipIf(lacks('iverilog'))('the demonstration', () => {
  it('follows its parameter file without a rebuild', () => {
    const { run, cwd } = demoOf({ priorityPort: true, regularChannels: 3, regularCrc: 16 });
    const settings = 'NUM_DATA_PACKETS=2\r\nDATA_PACKETS_LENGTH = 5\r\n\r\nDATA_INC_PATTERN = 0';
    expect(run(settings, '+vcd')).toBe('PASSED: 12 checks\nexit 0');
    expect(existsSync(join(cwd, 'link.vcd'))).toBe(true);
    expect(run(settings, '+watchdog=50')).toBe('INCOMPLETE: 0 of 12 checks\nexit 1');
    expect(run('PRIORITY_PACKET_LENGTH = 33')).toMatch(/must be from 1 to 32\nFAILED\nexit 1/);
    expect(run('PACKETS = 1')).toMatch(/no setting PACKETS\nFAILED/);
  });

  it('streams', () => {
    expect(demoOf({ dataMode: 'streaming', lanes: 3, vodMv: 'dynamic' }).run()).toBe(
      'PASSED: 12 checks\nexit 0',
    );
  });

  it.each([
    ['send_pkt(1, 1, 0', 'send_pkt(1, 1, 1', 'packet 0 has the wrong error flag'],
    ['set_expect(1)', 'set_expect(0)', 'status bit 0 became 1'],
  ])('fails with %s as %s', (from, to, error) => {
    const { run } = demoOf({}, (text) => text.replace(from, to));
    expect(run('NUM_DATA_PACKETS = 1')).toBe(`error: ${error}\nFAILED\nexit 1`);
  });
});
