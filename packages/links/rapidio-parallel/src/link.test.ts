import { driveLink, isFlawless } from '@ip/link';
import { describe, expect, it } from 'vitest';
import { rapidioParallel } from './index.js';

const plain = rapidioParallel.configure({});
const wide = rapidioParallel.configure(rapidioParallel.preset('8-gbps'));
const exact = (sent) => ({
  sent,
  delivered: sent,
  lost: 0,
  duplicated: 0,
  outOfOrder: 0,
  corrupted: 0,
});

describe.each([
  [32, plain],
  [64, wide],
])('two cores of %i bits', (width, core) => {
  it('carry every length both ways under stalls, with no error', () => {
    const traffic = { packets: 536, lengths: [6, 272], twoWay: true };
    const faults = { stalledReader: { at: 500, clocks: 2500 } };
    const report = driveLink(core, { traffic, stall: 0.2, faults });
    expect(report.packets).toMatchObject(exact(536));
    expect(report.counts).toMatchObject({ packet_not_accepted: 0, train_done: 2 });
    expect(report.counts.packet_retry).toBeGreaterThan(0);
  });

  it('deliver exactly once through bit errors, skew, a clock offset and pulled cables', () => {
    const faults = {
      bitErrorRate: 5e-5,
      skew: core.config.dpa ? 2 : 0,
      clockOffsetPpm: 200,
      pull: { at: 700, clocks: 300, every: 6000 },
    };
    const traffic = { packets: 1000, lengths: [6, 272], twoWay: true };
    const report = driveLink(core, { traffic, stall: 0.1, faults });
    expect(report.packets).toMatchObject(exact(1000));
    expect(report.hung).toBe(false);
    expect(report.counts.packet_crc_error).toBeGreaterThan(10);
    expect(report.counts.train_done).toBeGreaterThanOrEqual(4);
  });

  it('come within 1% of the ceiling with payloads of 256 bytes', () => {
    const report = driveLink(core, { traffic: { packets: 600, lengths: [264, 264] } });
    expect(isFlawless(report)).toBe(true);
    const payloadShare = (report.throughput.shareOfWire * 256) / 264;
    expect(payloadShare).toBeGreaterThan(0.99 * 0.9552);
  });
});

it('waits out retraining that bit errors draw out, and loses nothing', () => {
  const traffic = { packets: 40, twoWay: true };
  const report = driveLink(plain, { seed: 7, traffic, faults: { bitErrorRate: 3e-4 } });
  expect(report.counts['losses of PORT_OK']).toBeGreaterThan(0);
  expect(report).toMatchObject({ hung: false, packets: exact(40) });
});
