import { describe, expect, it } from 'vitest';
import { workbench } from '../../cli.testing.js';
import { addFault, parseLengths, parseList, parseOutage } from './values.js';

describe('ipcore link', () => {
  it('hands on every option, and reports in JSON', () => {
    const traffic = '--packets 2e2 --lengths 40:60 --ports 1,3 --load 0.5 --aborts 0.1';
    const faults = '--ber 1e-6 --skew 2 --ppm -100 --pull 500:50 --pull-only reverse';
    const stalls = '--stall 0.1 --stall-reader 100:200:1000 --stall-port 3 --seed 2';
    const report = workbench().json(
      `link posphy-l4 --set dpa=true --set numPorts=4 ${traffic} ${faults} ${stalls}`,
    );
    expect(report.trial).toEqual({
      seed: 2,
      stall: 0.1,
      traffic: { packets: 200, lengths: [40, 60], ports: [1, 3], load: 0.5, aborts: 0.1 },
      faults: {
        bitErrorRate: 1e-6,
        skew: 2,
        clockOffsetPpm: -100,
        pull: { at: 500, clocks: 50, only: 'reverse' },
        stalledReader: { at: 100, clocks: 200, every: 1000, port: 3 },
      },
    });
    expect([report.packets.sent, report.counts['losses of sync']]).toEqual([200, 1]);
  });

  it('prints a trace, and notes a fault that came too late', () => {
    const { stdout, stderr } = workbench().ipcore(
      'link posphy-l4 --packets 1 --lengths 5 --trace 40 --pull 1e6:1',
    );
    expect(stdout).toMatch(
      /data +SOP port 0\n.*data +data \(3 times\)\n[^]*odd EOP[^]*delivered +1\n/,
    );
    expect(stderr).toContain('no cable pulls');
  });

  it.each([
    ['link posphy-l4 --set dpa=true --skew 9', 1, 'the link never came up'],
    ['link posphy-l4 --skew 1', 2, 'skew does not apply'],
    ['link posphy-l4 --stall-port 0', 2, '--stall-port needs --stall-reader'],
    ['link fir', 2, 'fir is not a link core'],
  ])('ends `%s` with %i', (line, status, message) => {
    expect(workbench().ipcore(line)).toMatchObject({
      status,
      stderr: expect.stringContaining(message),
    });
  });

  it('reads lists, ranges, outages and own faults', () => {
    expect([parseList('0,2-4,7:8'), parseLengths('64'), parseLengths('1..9')]).toEqual([
      [0, 2, 3, 4, 7, 8],
      [64, 64],
      [1, 9],
    ]);
    expect(addFault('invert=0x5', addFault('reverse'))).toEqual({ reverse: 1, invert: 5 });
    for (const text of ['5', '1:2:3:4', '1:-2', 'a:b'])
      expect(() => parseOutage(text)).toThrow('AT:CLOCKS');
    for (const text of ['', '3:1', '0:1e9', '-1']) expect(() => parseList(text)).toThrow('ranges');
  });
});
