import { range } from '@ip/common';
import { describe, expect, it } from 'vitest';
import { isControl, readControl } from '../../model/index.js';
import { calendarWrites } from '../shared/register-map.js';
import { byPort, hungry, packetOf, rigsOf, satisfied, starving } from './rig.testing.js';

const common = {
  bufferMode: 'individual',
  numPorts: 3,
  bufferSize: 1024,
  runtimeProgrammable: true,
  statusMode: 'optimistic',
  maxBurst1: 128,
  maxBurst2: 64,
};
const plainRig = rigsOf(common);
const hitlessRig = rigsOf({ ...common, dataPathWidth: 32, asymmetricPorts: true, hitless: true });

/** In sync, with no credit. */
function dryRig(options?) {
  const rig = plainRig(options);
  rig.statusOf = () => satisfied;
  return rig.start();
}

/** Says these of the ports in one frame, and satisfied after it. */
function grant(rig, ...statuses) {
  const pending = [...statuses];
  rig.statusOf = () => pending.shift() ?? satisfied;
  rig.until(() => pending.length === 0);
}

const burstsOf = (rig) => rig.bursts.splice(0).map(({ port, data }) => `${port}:${data.length}`);
const sentBy = (rig, port) =>
  rig.bursts.reduce((sum, burst) => sum + (burst.port === port ? burst.data.length : 0), 0);

describe('credit', () => {
  it('is what the status grants, and a satisfied port blocks no other', () => {
    const rig = dryRig();
    rig.send(...range(3).map((port) => packetOf(port, 500)));
    rig.untilWritten();
    expect(burstsOf(rig)).toEqual([]);
    grant(rig, satisfied, starving, hungry);
    rig.run(80);
    expect(burstsOf(rig)).toEqual(['1:128', '2:64']);
  });

  it('is replaced by a grant, and never added to', () => {
    const rig = dryRig();
    [starving, starving, hungry].forEach((status) => grant(rig, status));
    rig.run(30);
    rig.send(packetOf(0, 500));
    rig.run(100);
    expect(sentBy(rig, 0)).toBe(64);
  });

  it('keeps a grant that comes while the port is served, and uses it with no gap', () => {
    const rig = dryRig({ pins: { ctl_td_mb1: 256 } });
    rig.send(packetOf(0, 900));
    rig.untilWritten();
    [starving, starving, hungry].forEach((status) => grant(rig, status));
    rig.run(100);
    expect(burstsOf(rig)).toEqual([`0:${256 + 64}`]);
  });

  it('costs a whole block for a short end, and stays when the buffer runs dry', () => {
    const rig = dryRig({ pins: { ctl_td_burstlen: 16 } });
    grant(rig, starving);
    rig.send(packetOf(0, 17));
    rig.run(60);
    rig.send(packetOf(0, 500));
    rig.run(100);
    expect(sentBy(rig, 0)).toBe(17 + 96);
  });

  it('is not spent below a unit', () => {
    const rig = dryRig({ pins: { ctl_td_burstlen: 48 } });
    rig.send(packetOf(0, 97), packetOf(0, 1));
    grant(rig, starving);
    rig.run(100);
    expect(sentBy(rig, 0)).toBe(96);
  });

  it('that waits is lost too, if sync goes and comes back within one unit', () => {
    const unit = 896;
    const sizes = { ctl_td_burstlen: unit, ctl_td_mb1: unit };
    const rig = dryRig({ pins: { ...sizes, ctl_ts_sync_good_threshold: 1 } });
    rig.send(packetOf(0, unit + 1));
    rig.untilWritten();
    grant(rig, starving);
    grant(rig, starving);
    rig.statusQueue.push(3, 3, 3, 3);
    rig.until(() => rig.peek('stat_ts_sync') === 0);
    rig.start().run(150);
    expect(burstsOf(rig)).toEqual([`0:${unit}`]);
  });

  it('is lost with sync, while the open packet waits and then goes on', () => {
    const rig = dryRig({ pins: { ctl_td_mb1: 2032 } });
    const packet = packetOf(1, 900);
    rig.send(packet);
    rig.untilWritten();
    grant(rig, starving, starving);
    rig.statusOf = undefined;
    rig.run(80);
    rig.statusOf = () => satisfied;
    rig.start().send(packetOf(0, 1));
    rig.run(60);
    expect(rig.bursts.map(({ port, eop, data }) => [port, eop, data.length % 32])).toEqual([
      [1, false, 0],
    ]);
    rig.statusOf = () => starving;
    rig.untilPackets(2);
    expect([byPort(rig.packets), rig.faults]).toEqual([[packetOf(0, 1), packet], []]);
  });
});

describe('the round robin', () => {
  it.each([
    [0, '0:64 0:64 1:64 1:64 2:64 2:64'],
    [1, '0:64 1:64 2:64 0:64 1:64 2:64'],
    [2, '0:32 1:32 2:32 '.repeat(4).trim()],
  ])('changes port by switch mode %i, and leaves no gap', (mode, expected) => {
    const rig = plainRig({ pins: { ctl_td_switchmode: mode, ctl_td_alpha: 20 } }).start();
    // A training holds it up until every port has both data and credit.
    rig.sim.poke('ctl_td_maxt', 65_535);
    rig.send(...range(6).map((index) => packetOf(index % 3, 64)));
    rig.untilPackets(6);
    const first = rig.bursts[0].port;
    const turns = rig.bursts.map(({ port, data }) => `${(port + 3 - first) % 3}:${data.length}`);
    expect(turns.join(' ')).toBe(expected);

    const opens = (word) =>
      isControl(word) && ['start', 'continuation'].includes(readControl(word).kind);
    const span = rig.words.findLastIndex(opens) - rig.words.findIndex(opens);
    expect(span).toBe((turns.length - 1) * (rig.bursts[0].data.length / 2 + 2));
  });

  it('gives a port that is listed twice double the share, and a dropped port what it still has', () => {
    const rig = hitlessRig({ pins: { ctl_td_mb1: 32, ctl_td_mb2: 32 } });
    const filler = Array(6).fill(9);
    const tables = [
      [0, ...filler, 1, 2, 0, ...filler, 9, 9],
      [0, 1],
    ];
    rig.calendars = tables.map((ports) => ({ ports, multiplier: 1 }));
    rig.selected = 0;
    calendarWrites(tables).forEach(([address, data]) => rig.access(address, data));
    rig.start().send(packetOf(0, 3000), packetOf(1, 3000));
    rig.run(20 * 21, 'tsclk');
    expect(sentBy(rig, 0) / sentBy(rig, 1)).toBeCloseTo(2, 0);

    rig.selected = 1;
    rig.run(60, 'tsclk');
    rig.send(packetOf(2, 200));
    rig.run(150);
    expect([sentBy(rig, 2), rig.faults]).toEqual([32, []]);
  });
});
