import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { driveLink } from '@ip/link';
import { lacks, runTool, scratchFolder } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { extraFiles } from './files.js';
import { rapidioSerial } from './index.js';
import { clocksOf } from './rtl/delays.js';

const wide = { lanes: 4, dataWidth: 64 };
const drive = (params, trial) => driveLink(rapidioSerial.configure(params), trial);

describe('the parameters', () => {
  it.each([
    [{}, 78.125, 21],
    [{ baudMbaud: 1250 }, 31.25, 8],
    [{ lanes: 4 }, 125, 34],
    [{ ...wide, baudMbaud: 2500 }, 125, 34],
  ])('%j give the clock and the prescale', (params, mhz, prescale) => {
    const { config } = rapidioSerial.configure(params);
    expect([config.clockMhz, config.timeoutPrescale]).toEqual([mhz, prescale]);
    expect(clocksOf(config, 'discovery') / mhz).toBe(12_000);
  });

  it.each([
    [{ lanes: 2 }, 'lanes is 2; it must be 1 or 4'],
    [{ dataWidth: 64 }, 'with lanes 1 it must be 32'],
    [{ lanes: 4, baudMbaud: 2500 }, 'above 1250, 4 lanes need dataWidth 64'],
    [{ txBufferKb: 12 }, 'txBufferKb is 12; it must be one of 8, 16, 32'],
    [{ rxThreshold2: 9 }, 'rxThreshold2'],
    [{ rxThreshold1: 14 }, 'rxThreshold1 is 14; it must be at least 15'],
    [{ rxThreshold0: 19 }, 'rxThreshold0 is 19; it must be at least 20'],
    [{ rxThreshold0: 64 }, 'it must be below the 64 blocks'],
  ])('%j are refused', (params, message) => {
    expect(() => rapidioSerial.configure(params)).toThrow(message);
  });

  it('warn of a rate that is not standard, or is too fast for four lanes', () => {
    const warningsOf = (params) => rapidioSerial.configure(params).figures.warnings?.value;
    expect(warningsOf({ rxThreshold0: 63 })).toBeUndefined();
    expect(warningsOf({ baudMbaud: 2000 })).toMatch(/are standard/);
    expect(warningsOf({ ...wide, baudMbaud: 3125 })).toMatch(/over 125 MHz/);
  });
});

describe('a whole link', () => {
  it.each([4, 7, 274])('refuses a packet of %i bytes with its number and the limit', (length) => {
    const packets = [6, length].map((bytes) => ({ port: 0, data: new Uint8Array(bytes) }));
    expect(() => rapidioSerial.configure({}).model().push(packets)).toThrow(
      /packet 2.*6 to 272 bytes/,
    );
  });

  it.each([{}, wide])('carries payload within a hundredth of the ceiling: %j', (params) => {
    const { throughput } = drive(params, { traffic: { packets: 500, lengths: [264, 264] } });
    expect((throughput.shareOfWire * 256) / 264).toBeGreaterThan(0.99 * 0.9412);
  });

  it.each([{}, wide])(
    'delivers each packet once and in order through every fault: %j',
    (params) => {
      const { packets, hung, counts } = drive(params, {
        stall: 0.2,
        traffic: { packets: 800, twoWay: true, aborts: 0.02 },
        faults: {
          bitErrorRate: 5e-5,
          skew: 70,
          clockOffsetPpm: 200,
          pull: { at: 1000, clocks: 300, every: 9000 },
          stalledReader: { at: 3000, clocks: 2000 },
        },
      });
      expect(packets).toMatchObject({ lost: 0, duplicated: 0, outOfOrder: 0, corrupted: 0 });
      expect([packets.delivered + packets.aborted, hung]).toEqual([800, false]);
      for (const name of ['packet_retry', 'packet_not_accepted', 'char_err', 'losses of PORT_OK'])
        expect(counts[name]).toBeGreaterThan(0);
    },
  );
});

describe.skipIf(lacks('iverilog'))('the demonstration', () => {
  const core = rapidioSerial.configure({});
  function run(from, to) {
    const [demo] = extraFiles(core.config, 'srio', 'verilog');
    const files = [
      { name: basename(demo.path), text: demo.text.replace(from, to) },
      ...core.verilog('srio'),
    ];
    const cwd = scratchFolder();
    for (const { name, text } of files) writeFileSync(join(cwd, name), text);
    runTool(
      'iverilog',
      ['-o', 'demo.vvp', '-s', 'srio_demo', ...files.map(({ name }) => name)],
      cwd,
    );
    const { status, stdout } = spawnSync('vvp', ['demo.vvp'], { cwd, encoding: 'utf8' });
    return `${stdout}exit ${status}`;
  }

  it('passes, fails on a wrong packet, and is incomplete without time', () => {
    expect(run('', '')).toBe('TESTBENCH PASSED: 20 checks\nexit 0');
    expect(
      run(/A_send_packet\(1, 1, 5, 8\);/, 'A_send_packet(1, 2, 5, 8); #1200 conclude;'),
    ).toMatch(/a byte is wrong\nTESTBENCH FAILED[^]*exit 1$/);
    expect(run('repeat (5000)', 'repeat (20)')).toMatch(
      /^TESTBENCH INCOMPLETE: 0 of 20[^]*exit 1$/,
    );
  });
});
