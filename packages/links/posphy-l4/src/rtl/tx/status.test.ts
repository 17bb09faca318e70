import { Random, range } from '@ip/common';
import { describe, expect, it } from 'vitest';
import { syncHistories } from '../../model/answers.testing.js';
import { StatusDecoder, statusFrame } from '../../model/index.js';
import { calendarWrites } from '../shared/register-map.js';
import { hungry, packetOf, rigsOf, satisfied, starving } from './rig.testing.js';

const pinned = {
  dataPathWidth: 128,
  liteTransmitter: true,
  bufferSize: 512,
  runtimeProgrammable: true,
};
const plainRig = rigsOf({
  ...pinned,
  numPorts: 4,
  programmableCalendarLength: true,
  statusEdge: 'rising',
});
const hitlessRig = rigsOf({ ...pinned, numPorts: 4, asymmetricPorts: true, hitless: true });

const bits = (text) => text.split(' ').map((word) => parseInt(word, 2));
const watchReports = (rig) =>
  rig.watch('txsys_clk', (peek) =>
    peek('stat_ty_extstat_val')
      ? `${peek('stat_ty_extstat_adr')}:${peek('stat_ty_extstat')}`
      : undefined,
  );
const watchVerdicts = (rig) =>
  rig.watch('tsclk', (peek) => {
    const [ends, dip2, frm, sync] = [
      'stat_ts_dip2state',
      'err_ts_dip2',
      'err_ts_frm',
      'stat_ts_sync',
    ].map(peek);
    return ends || dip2 || frm ? { ends, dip2, frm, sync } : undefined;
  });

/** Plays status words, and then continuous framing. */
function play(rig, words) {
  rig.statusQueue.push(3, 3, 3, 3, ...words);
  rig.run(rig.statusQueue.length + 24, 'tsclk');
}

describe('the status framer', () => {
  it.each(syncHistories)('keeps sync by $good good and $bad bad frames', (history) => {
    const thresholds = {
      ctl_ts_sync_good_threshold: history.good,
      ctl_ts_sync_bad_threshold: history.bad,
    };
    const rig = plainRig({ isSilent: true, pins: { ctl_ts_callen: 1, ...thresholds } });
    const syncs = rig.watch('tsclk', (peek) => peek('stat_ts_sync'));
    const frames = history.input
      .split(' ')
      .map((kind) => bits({ g: '11 01 01', b: '11 01 10', F: '11 11 11 11' }[kind]));
    play(rig, frames.flat());
    // Four framing words lead, and a word shows three clocks after it is sampled.
    let at = 4 + 2;
    expect(frames.map(({ length }) => syncs[(at += length)]).join(' ')).toBe(history.expected);
  });

  it.each([1, 2])('judges damaged frames as the model does, with %i calendars', (count) => {
    const pins = {
      ctl_ts_sync_good_threshold: 2,
      ctl_ts_sync_bad_threshold: 3,
      ctl_ts_status_mode: 1,
    };
    const rig = hitlessRig({ isSilent: true, pins });
    const tables = [
      [0, 3, 2, 3, 200],
      [1, 2, 3],
    ].slice(0, count);
    calendarWrites(tables, 2).forEach(([address, data]) => rig.access(address, data));
    rig.run(8, 'tsclk');

    const random = new Random(count);
    const calendars = tables.map((ports) => ({ ports, multiplier: 2 }));
    const words = range(150).flatMap(() => {
      const selected = random.int(0, count - 1);
      const frame = statusFrame(
        calendars[selected],
        () => random.int(0, 2),
        count > 1 ? selected : undefined,
      );
      return frame.map((word) => (random.chance(0.03) ? random.int(0, 3) : word));
    });
    const decoder = new StatusDecoder(calendars, { good: 2, bad: 3 });
    const events = [...words, 3, 3, 3, 3].map((word) => ({
      ...decoder.push(word),
      sync: decoder.isInSync,
    }));

    const [verdicts, reports] = [watchVerdicts(rig), watchReports(rig)];
    play(rig, words);
    expect(verdicts).toEqual(
      events
        .filter(({ kind }) => kind === 'parity')
        .map((e) => ({ ends: 1, dip2: +e.hasBadParity, frm: +e.isMalformed, sync: +e.sync })),
    );
    expect(
      new Set(verdicts.map(({ dip2, frm, sync }) => `${dip2}${frm}${sync}`)).size,
    ).toBeGreaterThan(6);
    const slots = events.filter(({ kind, status }) => kind === 'slot' && status < 3);
    expect(reports).toEqual(slots.map(({ port, status }) => `${port}:${status}`));
  });

  it('passes only the last calendar of a clean frame when pessimistic', () => {
    const rig = plainRig({ isSilent: true, pins: { ctl_ts_callen: 2, ctl_ts_calm: 2 } });
    const reports = watchReports(rig);
    const frame = (...statuses) =>
      statusFrame({ ports: range(4), multiplier: 1 }, (n) => statuses[n]);
    const badParity = frame(2, 2, 2, 2).with(5, 0);
    play(rig, [...frame(0, 0, 1, 2), ...badParity, ...frame(1, 3, 1, 1), ...frame(2, 2, 0, 1)]);
    expect(reports).toEqual(['0:1', '1:2', '0:0', '1:1']);
  });

  it('shows the raw words on the bypass port', () => {
    const rig = plainRig({ isSilent: true });
    const names = ['disabled', 'frmstate', 'dip2state', 'extstat_adr', 'extstat'];
    const rows = rig.watch('tsclk', (peek) =>
      names.map((name) => peek(`stat_ts_${name}`)).join(''),
    );
    play(rig, bits('11 01 10 00 10 10'));
    expect(rows.slice(6, 13)).toEqual([
      '10003',
      '01003',
      '00001',
      '00012',
      '00020',
      '00032',
      '00102',
    ]);
  });

  it('takes 0 on the multiplier pin as 256, and a length past the ports as all of them', () => {
    const rig = plainRig({
      pins: { ctl_ts_callen: 9, ctl_ts_calm: 0, ctl_ts_sync_good_threshold: 1 },
    });
    rig.calendars[0].multiplier = 256;
    rig.statusQueue = [3, 3, 3, 3];
    const verdicts = watchVerdicts(rig);
    rig.run(1040, 'tsclk');
    expect(verdicts).toEqual([{ ends: 1, dip2: 0, frm: 0, sync: 1 }]);
  });

  it('stops at the end of the frame on rsfrm, and starts again without it', () => {
    const rig = plainRig().start();
    rig.until(() => rig.peek('stat_ts_frmstate'));
    rig.sim.poke('ctl_ts_rsfrm', 1);
    const states = rig.watch(
      'tsclk',
      (peek) => `${peek('stat_ts_sync')}${peek('stat_ts_disabled')}`,
    );
    rig.run(30, 'tsclk');
    expect(states).toEqual([...Array(5).fill('10'), ...Array(25).fill('01')]);
    rig.sim.poke('ctl_ts_rsfrm', 0);
    expect(rig.start().peek('stat_ts_disabled')).toBe(0);
  });

  it('samples on the edge that its pin picks', () => {
    const newRig = rigsOf({ dataPathWidth: 32, bufferSize: 512, statusEdge: 'programmable' });
    const syncs = [1, 0].flatMap((edge) =>
      ['tstat', 'tstat_fall'].map((pin) => {
        const rig = newRig({ isSilent: true, pins: { ctl_ts_statedge: edge, tstat_fall: 3 } });
        let clock = 0;
        rig.watch('tsclk', () => rig.sim.poke(pin, [3, 1, 1][clock++ % 3]));
        rig.run(30, 'tsclk');
        return rig.peek('stat_ts_sync');
      }),
    );
    expect(syncs).toEqual([1, 0, 0, 1]);
  });
});

describe('a shared buffer', () => {
  it.each([0, 1])(
    'stops every port at a unit while one is satisfied, in status mode %i',
    (mode) => {
      const rig = plainRig({ pins: { ctl_ts_status_mode: mode, ctl_td_burstlen: 48 } }).start();
      const packet = packetOf(1, 1500);
      rig.send(packet);
      rig.statusOf = (port) => (port === 3 ? satisfied : hungry);
      rig.run(50);
      expect(rig.peek('stat_td_holb')).toBe(1);
      expect(rig.bursts.map(({ data, eop }) => [data.length % 48, eop])).toEqual([[0, false]]);
      rig.statusOf = () => hungry;
      rig.untilPackets(1);
      expect([rig.packets, rig.faults, rig.peek('stat_td_holb')]).toEqual([[packet], [], 0]);
    },
  );

  it('sends whatever the status when told to ignore it', () => {
    const rig = plainRig({ pins: { ctl_td_holb_disable: 1 } });
    rig.statusOf = () => satisfied;
    rig.start().send(packetOf(2, 40));
    rig.run(30);
    expect([rig.packets, rig.peek('stat_td_holb')]).toEqual([[packetOf(2, 40)], 0]);
  });
});

describe('the registers', () => {
  it('read as listed, and only with chipselect', () => {
    const rig = hitlessRig({ isSilent: true });
    const all = () => [0, 1, 2, 3, 4, 5, 6, 9, 15].map((address) => rig.access(address));
    expect(all()).toEqual([0x4001, 0x22, 1, 1, 1, 1, 0, 0, 0]);
    range(16).forEach((address) => rig.access(address, 0xffff));
    rig.access(2, 0, false);
    expect(all()).toEqual([0x4001, 0x23, 0xff, 0xff, 0x3ff, 0x3ff, 0x3ff, 0, 0]);
    expect(rig.access(7)).toBe(0);
  });

  it('reach 2048 slots, take a length of 0 as all of them, and lack a second calendar', () => {
    const largest = { maxCalendarLength: 2048, bufferSize: 32_768, syncGoodThreshold: 1 };
    const rig = rigsOf({ ...pinned, ...largest, asymmetricPorts: true })({ isSilent: true });
    const writes = [
      [3, 9],
      [5, 9],
      [8, 9],
      [6, 1023],
      [7, 5],
      [6, 2047],
      [7, 6],
      [4, 0],
      [1, 1],
    ];
    writes.forEach(([address, data]) => rig.access(address, data));
    expect([3, 5, 8, 6, 7, 1].map((address) => rig.access(address))).toEqual([
      0, 0, 0, 2047, 6, 0x20,
    ]);

    const reports = watchReports(rig);
    rig.run(8, 'tsclk');
    play(
      rig,
      statusFrame({ ports: range(2048), multiplier: 1 }, () => hungry),
    );
    rig.until(() => reports.length === 2048);
    expect([reports[1023], reports[2047]]).toEqual(['5:1', '6:1']);
  });

  it('hold it down until programmed, read the calendars back, and switch with no loss', () => {
    const rig = hitlessRig();
    const tables = [
      [0, 3, 2, 3, 1],
      [1, 2, 3],
    ];
    rig.calendars = tables.map((ports) => ({ ports, multiplier: 1 }));
    rig.selected = 0;
    rig.run(60, 'tsclk');
    expect([rig.peek('stat_ts_disabled'), rig.access(1)]).toEqual([1, 0x22]);

    // The guide's example, with its last slot and its enable bit put right.
    const writes = '13 21 45 60 70 61 73 62 72 63 73 64 71 31 53 60 81 61 82 62 83 11'.split(' ');
    expect(calendarWrites(tables).map((write) => write.join(''))).toEqual(writes);
    calendarWrites(tables).forEach(([address, data]) => rig.access(address, data));
    const stored = (n, slot) => (rig.access(6, slot), rig.access(7 + n));
    expect(tables.map((ports, n) => ports.map((_, slot) => stored(n, slot)))).toEqual(tables);
    expect(rig.start().access(1)).toBe(0x11);

    const [verdicts, reports] = [watchVerdicts(rig), watchReports(rig)];
    rig.statusOf = (port) => (port === 0 ? satisfied : starving);
    rig.run(30);
    rig.send(packetOf(2, 100));
    [
      [6, 3],
      [8, 77],
      [5, 4],
      [3, 2],
    ].forEach(([address, data]) => rig.access(address, data));
    rig.run(30);
    expect(rig.packets).toEqual([]);

    // The satisfied port is not in the other calendar, and so blocks no longer.
    rig.calendars[1] = { ports: [1, 2, 3, 77], multiplier: 2 };
    rig.selected = 1;
    rig.untilPackets(1);
    expect([rig.access(1), rig.peek('stat_ts_calsel')]).toEqual([0x19, 1]);
    expect(reports.join(' ')).toContain('0:2 3:0 2:0 3:0 1:0 1:0 2:0 3:0 77:0');
    expect(verdicts.filter(({ dip2, frm, sync }) => dip2 || frm || !sync)).toEqual([]);
  });
});
