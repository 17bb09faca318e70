import { range } from '@ip/common';
import { expect, it } from 'vitest';
import { ackIdOf } from '../model/index.js';
import { addresses } from '../rtl/registers.js';
import { packet, status, tagsOf } from './rig.testing.js';

const { ERRSTAT, PLTCTRL } = addresses;

/** Six packets are out, of which 0 to 2 are accepted and 3's acknowledgement is lost. */
function withLostAcknowledgement(rig) {
  rig.partner.isMute = true;
  for (const tag of range(6)) rig.write(packet(tag));
  rig.settle(50);
  const accepts = [0, 1, 2, 4, 5].map((ackId) => rig.symbol('accepted', { ackId }));
  expect(rig.answerTo(...accepts)).toEqual(['inputStatus']);
  expect(rig.flags()).toEqual(['outErrorMet', 'outErrorStopped']);
  rig.partner.arrivals.length = 0;
  return rig;
}

const response = (rig, ackId, state = 'ok') => rig.symbol('response', { ackId, status: state });
const timesOf = (rig, kind) =>
  rig.partner.heard
    .filter(({ control }) => control.kind === kind)
    .map(({ at }) => at / rig.c.columns);

export function recoveryTests(start) {
  it.each([
    [3, [3, 4, 5]],
    [5, [5]],
    [6, []],
  ])('resumes from the link-response: %i', (ackId, resent) => {
    const rig = withLostAcknowledgement(start());
    rig.answerTo(response(rig, ackId));
    expect(tagsOf(rig.partner.arrivals)).toEqual(resent);
    expect(rig.partner.arrivals.map(({ data }) => ackIdOf(rig.format, data))).toEqual(resent);
    expect([rig.flags(), rig.get('atxwlevel')]).toEqual([
      ['outErrorMet'],
      rig.c.txBlocks - resent.length,
    ]);
  });

  it.each([
    [2, 'ok'],
    [7, 'errorStopped'],
    [4, 'error'],
  ])('fails on a link-response of %i, %s, and tries again when told', (ackId, state) => {
    const rig = withLostAcknowledgement(start());
    expect(rig.answerTo(response(rig, ackId, state))).toEqual([]);
    expect(rig.flags()).toContain('portError');
    rig.set({ output_enable: true });
    rig.access(ERRSTAT, status.portError | status.outErrorMet);
    rig.until(() => rig.said().includes('inputStatus'));
    rig.answerTo(response(rig, 4));
    expect([tagsOf(rig.partner.arrivals), rig.flags()]).toEqual([[4, 5], []]);
  });

  it('times out by PLTCTRL and never at 0, and gives up after its attempts', () => {
    const rig = start();
    const { timeoutPrescale, linkRequestAttempts } = rig.c;
    rig.partner.isMute = true;
    rig.access(PLTCTRL, 0);
    rig.write(packet(1));
    rig.run(300);
    expect(rig.said()).toEqual([]);
    const units = Math.ceil(60 / timeoutPrescale);
    rig.access(PLTCTRL, 256 * units);
    rig.until(() => rig.read(ERRSTAT) & status.portError);
    rig.run(150);
    const times = timesOf(rig, 'inputStatus');
    expect(times.length).toBe(linkRequestAttempts);
    for (const [n, time] of times.slice(1).entries()) {
      expect(time - times[n]).toBeGreaterThanOrEqual(units * timeoutPrescale);
      const retraining = rig.format === 'parallel' ? 1600 : 0;
      expect(time - times[n]).toBeLessThan(units * timeoutPrescale + 6 + retraining);
    }
  });

  it.each([
    ['accepted', 0, 0],
    ['retry', 0, 0],
    ['retry', 1, 2],
  ])('recovers from an unexpected reply: %s %i with %i outstanding', (kind, ackId, count) => {
    const rig = start();
    rig.partner.isMute = true;
    for (const tag of range(count)) rig.write(packet(tag));
    rig.settle(50);
    expect(rig.answerTo(rig.symbol(kind, { ackId }))).toEqual(['inputStatus']);
  });

  it('times out if its stomp draws no retry', () => {
    const rig = start();
    rig.partner.isMute = true;
    rig.setTimeout(100);
    rig.writeSlowly(packet(1, { length: 100 }), 64, 60, { atxerr: true });
    rig.until(() => rig.said().includes('inputStatus'), 400);
    expect(rig.said()).toEqual(['stomp', 'inputStatus']);
  });

  it('gives a packet that is sent again its whole time anew', () => {
    const rig = start();
    rig.partner.isMute = true;
    rig.setTimeout(200);
    rig.write(packet(1));
    rig.run(150);
    rig.partner.inject(rig.symbol('retry', { ackId: 0 }));
    rig.run(60);
    expect(rig.flags()).toEqual(['outRetryMet', 'outRetried']);
    rig.until(() => rig.said().includes('inputStatus'));
    expect(timesOf(rig, 'inputStatus')[0] - timesOf(rig, 'restart')[0]).toBeGreaterThan(200);
  });

  it.each(['accepted', 'retry', 'notAccepted', 'response', 'restart', 'inputStatus'])(
    'recovers in both directions at once when a symbol is corrupt: %s',
    (kind) => {
      const rig = start({ timeout: 400 });
      const { partner } = rig;
      rig.setTimeout(200);
      const verdicts = ['accept', 'retry', 'accept', 'crc'];
      partner.judge = () => verdicts.shift() ?? 'accept';
      const spoilt = new Set();
      const once = (what) => !spoilt.has(what) && spoilt.add(what);
      let words = 0;
      partner.tamper = (unit, controls) => {
        const isChosen = controls.some((control) => control.kind === kind) && once(kind);
        if (isChosen) return { ...unit, bits: (unit.bits ^ 1) >>> 0 };
        if (unit.kind !== 'data' || unit.starts) return undefined;
        if (++words === 2) return rig.symbol('stomp');
        return spoilt.size + words > 150 && once('data') ? { ...unit, bits: 0 } : undefined;
      };
      for (const tag of range(8)) rig.write(packet(tag, { length: 100 }));
      for (const tag of range(8)) partner.send(packet(tag, { length: 100 }));
      rig.until(() => partner.isSettled && rig.good.length + partner.delivered.length >= 16);
      rig.until(() => rig.get('atxwlevel') === rig.c.txBlocks);
      expect(spoilt).toEqual(new Set([kind, 'data']));
      expect([tagsOf(rig.good), tagsOf(partner.delivered)]).toEqual([range(8), range(8)]);
    },
  );

  it('acts on the fourth reset in a row, which empties its buffers and zeroes its ackIDs', () => {
    const rig = start();
    rig.isReading = false;
    rig.write(packet(1));
    rig.answerTo(...rig.units(packet(2)));
    const resets = (count) =>
      range(count).flatMap(() => [rig.symbol('reset'), rig.symbol('status', { ackId: 0 })]);
    expect(rig.answerTo(...resets(3), rig.symbol('multicast'), ...resets(3))).toEqual([]);
    const levels = () => [
      rig.c.txBlocks - rig.get('atxwlevel'),
      rig.c.rxBlocks - rig.get('arxwlevel'),
    ];
    expect([rig.pulses.resetRequest, ...levels()]).toEqual([0, 1, 1]);
    expect(rig.answerTo(...resets(1))).toEqual([]);
    expect([rig.pulses.resetRequest, ...levels()]).toEqual([1, 0, 0]);

    rig.isReading = true;
    rig.write(packet(3));
    expect(rig.answerTo(...rig.units(packet(4)))).toEqual(['accepted 0']);
    expect(rig.partner.arrivals.at(-1).data).toEqual(rig.wire(packet(3), 0));
    expect(tagsOf(rig.received)).toEqual([4]);
  });

  it('starts from ackID 0 with an empty buffer once it has been disabled', () => {
    const rig = start();
    const exchange = (tag) => {
      rig.write(packet(tag));
      rig.partner.send(packet(tag));
      rig.settle();
    };
    exchange(1);
    rig.control('output', false);
    rig.write(packet(2));
    rig.control('disable', true);
    rig.partner.reset();
    rig.control('disable', false);
    rig.control('output', true);
    rig.awaitLink();
    exchange(3);
    const both = [1, 3].map((tag) => rig.wire(packet(tag), 0));
    expect([rig.partner.delivered, rig.received.map(({ data }) => data)]).toEqual([both, both]);
  });
}

export function registerTests(start) {
  it('has its registers, with their reset values and access types', () => {
    const rig = start({ waits: false });
    const id = rig.format === 'parallel' ? 1 : rig.c.softwareRecovery ? 5 : 4;
    const all = [0x100, 0x104, 0x120, 0x124, 0x13c, 0x200, 0x8120];
    const values = () => all.map((address) => rig.read(address));
    expect(rig.flags()).toEqual(['uninitialized']);
    expect(values()).toEqual([id, 0, 0xffff_ff00, 0xffff_ff00, 0, 0, 0]);
    rig.set({ ef_ptr: 0xbeef });
    all.forEach((address, n) => rig.access(address, 0xf234_56ff + 256 * n));
    expect(values()).toEqual([0xbeef_0000 + id, 0, 0xf234_5800, 0xf234_5900, 0xe000_0000, 0, 0]);
    expect(rig.get('port_response_timeout')).toBe(0xf2_3459);
  });

  it('holds dtack and rdata until sel drops, and has both at 0 when idle', () => {
    const rig = start({ waits: false });
    const lines = () => [rig.get('dtack'), rig.get('rdata')];
    rig.set({ addr: PLTCTRL / 4, read: true });
    rig.run(10);
    expect(lines()).toEqual([0, 0]);
    rig.set({ sel: true });
    rig.run(30);
    expect(lines()).toEqual([1, 0xffff_ff00]);
    rig.set({ sel: false });
    rig.run(4);
    expect(lines()).toEqual([0, 0]);
  });

  it('clears each sticky bit of ERRSTAT on a 1 in its place only', () => {
    const rig = start();
    const verdicts = ['retry', 'crc'];
    rig.partner.judge = () => verdicts.shift() ?? 'accept';
    rig.partner.inject(rig.symbol('end'), rig.symbol('inputStatus'));
    rig.write(packet(1));
    rig.settle();
    const sticky = ['outRetryMet', 'outErrorMet', 'inErrorMet'];
    for (const [n, name] of sticky.entries()) {
      expect(rig.flags()).toEqual(sticky.slice(n));
      rig.access(ERRSTAT, status[name]);
    }
    expect(rig.flags()).toEqual([]);
  });
}
