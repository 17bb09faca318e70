import { describe, expect, it } from 'vitest';
import { mismatches, seriallite } from './index.js';
import { configured, End } from './rig.testing.js';
import { rowLatency, triggerSize } from './sizing.js';

const widthsOf = (values) =>
  Object.fromEntries(configured(values).ports.map(({ name, width }) => [name, width]));
const figuresOf = (values) =>
  Object.fromEntries(
    Object.entries(seriallite.configure(values).figures).map(([name, { value }]) => [name, value]),
  );

describe('parameters', () => {
  it('decide which ports there are', () => {
    const user = (values) =>
      Object.keys(widthsOf(values))
        .filter((name) => /^[tr]h?[a-z]{3}$/.test(name))
        .sort()
        .join(' ');
    expect(user({ dataMode: 'streaming' })).toBe('rdat rdav rena rval tdat tdav tena');
    expect(user(seriallite.preset('reliable'))).toBe(
      'rhdat rhdav rhena rheop rhmty rhsop rhval thdat thdav thena theop therr thmty thsop',
    );
    const wide = { lanes: 3, regularChannels: 12, priorityPort: true, priorityChannels: 2 };
    expect(widthsOf(wide)).toMatchObject({
      tdat: 48,
      rmty: 3,
      tadr: 4,
      rhadr: 1,
      rherr: 1,
      tx_bits: 60,
    });
  });

  it.each([
    [{ regularPort: false }, 'regularPort: is false, and so is priorityPort'],
    [{ laneReversal: true }, 'laneReversal: is true, which needs 2 or more lanes'],
    [
      { dataMode: 'streaming', regularCrc: 16 },
      'regularCrc: is 16, which needs regularPort with dataMode packet',
    ],
    [{ retry: true }, 'retry: is true, which needs priorityPort'],
    [{ flowControl: true, flowTrigger: 'both' }, 'flowTrigger: is both, which needs priorityPort'],
    [{ priorityPort: true, lanes: 3, maxPriorityBytes: 32 }, 'multiple of the 6 bytes'],
    [{ priorityPort: true, retry: true, retryMargin: 65_500 }, 'the most is 65536'],
    [
      { terminationOhm: 150, vodMv: 1000 },
      'vodMv: is 1000; at 150 ohms it must be one of 600, 1200, 1500, dynamic',
    ],
    [{ signalDetect: true, signalLossMv: 600 }, 'one of 530, 700, 740, 840'],
  ])('refuse %o', (values, message) => {
    expect(() => seriallite.configure(values)).toThrow(message);
  });

  it("size buffers as the guide's examples do, given its loop", () => {
    const needs = {
      loop: 71,
      pauseUnits: 255,
      backupPause: true,
      packetSpace: 0,
      thresholdMargin: 5,
      headroomMargin: 5,
    };
    expect(triggerSize({ ...needs, avoidStarvation: false })).toEqual({
      threshold: 5,
      depth: 153,
      backupThreshold: 79,
    });
    expect(triggerSize({ ...needs, avoidStarvation: true })).toEqual({
      threshold: 588,
      depth: 736,
      backupThreshold: 662,
    });
    const stored = [{}, { lanes: 4, maxPriorityBytes: 256, priorityPacketsStored: 3 }];
    expect(
      stored.map((values) => figuresOf({ priorityPort: true, ...values }).priorityBuffer),
    ).toEqual([21, 101]);
  });

  it('give the figures of the report', () => {
    expect(figuresOf({ lanes: 2 })).toMatchObject({
      clockMhz: 156.25,
      busBits: 32,
      rawGbps: 6.25,
      payloadGbps: 5,
      wireClocks: 0.391,
    });
    expect(figuresOf({ bitRateMbps: 3120 })).toMatchObject({ periodPs: 6410, laneMbps: 3120.125 });
    expect(figuresOf({ bitRateMbps: 3120, snapPeriod: false })).toMatchObject({
      periodPs: 6410.256,
      laneMbps: 3120,
    });
    expect(figuresOf({ priorityPort: true, retry: true })).toMatchObject({
      timeOut: 70,
      warnings: expect.stringContaining('CRC'),
    });
  });

  it('reach the transceiver, fixed or as buses', () => {
    const end = new End({
      lanes: 2,
      terminationOhm: 120,
      vodMv: 1440,
      equalization: 3,
      preEmphasis: 'dynamic',
      rxPllBandwidth: 'medium',
    });
    end.sim.poke('tx_preemphasisctrl', 0o15);
    const pins = [
      'tx_vodctrl',
      'rx_equalizationctrl',
      'tx_preemphasisctrl',
      'termination',
      'rx_bandwidth',
    ];
    expect(pins.map((pin) => end.peek(`phy_${pin}`))).toEqual([0o33, 0o55, 0o15, 1, 1]);
  });

  it('are compared between two ends', () => {
    const crc = (regularCrcDirection) => configured({ regularCrc: 16, regularCrcDirection });
    expect(mismatches(crc('tx'), crc('rx'))).toEqual([]);
    expect(mismatches(crc('tx'), configured({ lanes: 2 }))).toEqual([
      'lanes: 1 against 2',
      'regularCrc: the first end adds 16 bits, and the other checks 0',
    ]);
  });

  it('leave out the half of a CRC that is not wanted, and say what the core talks to', () => {
    const top = (regularCrcDirection) =>
      configured({ regularCrc: 16, regularCrcDirection }).verilog()[0].text;
    const sums = (text) => text.match(/(?<=reg +\[15:0\] )\w+_crc\b/g);
    expect(['tx', 'rx'].map(top).map(sums)).toEqual([['regular_crc'], ['rx_regular_crc']]);
    expect(top('both')).toContain("does not interoperate with the vendor's");
  });

  it('trade clocks for speed, and change nothing else', () => {
    const [fast, small] = ['speed', 'size'].map((optimize) => {
      const end = new End({ optimize });
      end.loop(200);
      end.write('t', Uint8Array.of(1, 2, 3));
      end.loop(40);
      return { packets: end.packets('r'), fixed: end.words.r[0].clock - rowLatency(end.c) };
    });
    expect(fast).toEqual({ ...small, packets: '0:010203' });
  });
});
