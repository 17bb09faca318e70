import { driveLink, isFlawless } from '@ip/link';
import { describe, expect, it } from 'vitest';
import { seriallite } from './index.js';
import { configured } from './rig.testing.js';
import { transceiverClocks } from './sizing.js';

const reliable = seriallite.preset('reliable');

describe('the whole link', () => {
  it('carries both ports both ways to readers that stall', () => {
    const channels = {
      regularChannels: 256,
      priorityChannels: 16,
      regularCrc: 16,
      regularCrcDirection: 'tx',
    };
    const core = configured({
      ...reliable,
      ...channels,
      regularPort: true,
      lanes: 3,
      maxPriorityBytes: 48,
      pauseUnits: 9,
    });
    const faults = { stalledReader: { at: 500, clocks: 900, every: 2500 } };
    const report = driveLink(core, {
      traffic: { packets: 1000, twoWay: true, aborts: 0.02 },
      stall: 0.3,
      faults,
    });
    expect([isFlawless(report), report.counts['link errors']]).toEqual([true, 0]);
  });

  it.each([
    [{}, 1e-4, 600],
    [{ flowControl: false, backupPause: false, priorityCrc: 16 }, 3e-4, -600],
  ])('delivers exactly once through every fault: %o', (values, bitErrorRate, clockOffsetPpm) => {
    const faults = {
      bitErrorRate,
      clockOffsetPpm,
      skew: 120,
      pull: { at: 700, clocks: 90, every: 3001 },
    };
    const traffic = { packets: 1500, lengths: [1, 100], twoWay: true };
    const report = driveLink(configured({ ...reliable, ...values }), {
      traffic,
      stall: 0.2,
      faults,
    });
    expect([isFlawless(report), report.packets.delivered]).toEqual([true, 1500]);
    expect(report.counts['link errors']).toBeGreaterThan(8);
  });

  it('corrupts no regular packet silently, and recovers', () => {
    const faults = { bitErrorRate: 1e-4, pull: { at: 900, clocks: 50 } };
    const { packets, flows } = driveLink(configured({ regularCrc: 16 }), {
      traffic: { packets: 600, lengths: [1, 40] },
      faults,
    });
    expect([packets.corrupted, packets.duplicated, flows[0].endsWell]).toEqual([0, 0, true]);
    expect(packets.flagged).toBeGreaterThan(5);
  });

  it('needs no margin on its time-out', () => {
    const core = configured({
      ...reliable,
      retryMargin: 0,
      wireDelayNs: 300,
      lanes: 4,
      maxPriorityBytes: 16,
    });
    const faults = { skew: 140, own: { delay: 20 * transceiverClocks } };
    const trial = { traffic: { packets: 300, twoWay: true }, faults, trace: { clocks: 6000 } };
    const ends = driveLink(core, trial).trace.filter(({ text }) => text.startsWith('end of'));
    expect(ends).toHaveLength(300);
  });

  it('comes within 1% of its ceiling with retry', () => {
    const core = configured({ ...reliable, simulationSpeedup: false });
    const { throughput } = driveLink(core, { traffic: { packets: 400, lengths: [256, 256] } });
    expect(throughput.shareOfWire).toBeGreaterThan((0.99 * 64) / 67);
  });

  it('refuses skew on one lane', () => {
    expect(() => driveLink(configured(), { faults: { skew: 50 } })).toThrow(
      'skew does not apply: it has one lane',
    );
  });

  it('refuses a packet that does not fit its port', () => {
    const model = () => configured({ priorityPort: true, dataMode: 'streaming' }).model();
    const packet = (length, priority) => ({ port: 0, priority, data: new Uint8Array(length) });
    expect(() => model().push([packet(32, 1), packet(33, 1)])).toThrow(
      'packet 2: it has 33 bytes; a priority packet has at most 32 (maxPriorityBytes)',
    );
    expect(() => model().push([packet(3, 0)])).toThrow(
      'packet 1: it has 3 bytes; a stream takes whole words of 2',
    );
  });
});
