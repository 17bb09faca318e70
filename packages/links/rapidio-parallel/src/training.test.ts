import { range } from '@ip/common';
import { addresses } from '@ip/rapidio';
import { describe, expect, it } from 'vitest';
import { packet, status, tagsOf } from '../../rapidio/src/suite/rig.testing.js';
import { bothWidths, periods, plain, rigFor, wide } from './line.testing.js';

const isUp = (rig) => (rig.read(addresses.ERRSTAT) & status.portOk) !== 0;
const patternWords = (count) =>
  range(count).map((n) => ({ kind: 'data', bits: n % 2 ? 0 : 0xffffffff, starts: true }));

function load(rig, count, length = 200) {
  for (const tag of range(count)) {
    rig.write(packet(tag, { length }));
    rig.partner.send(packet(tag, { length }));
  }
}

function expectDelivered(rig, count) {
  rig.until(() => rig.good.length >= count && rig.partner.delivered.length >= count);
  rig.run(40);
  expect(tagsOf(rig.good)).toEqual(range(count));
  expect(tagsOf(rig.partner.delivered)).toEqual(range(count));
}

/** Has the partner send a packet once the core listens, and gives whether it came. */
function hearsPacket(rig) {
  rig.partner.send(packet(1, { length: 30 }));
  rig.awaitLink();
  rig.run(50);
  return rig.good.length === 1 && rig.pulses.packet_not_accepted === 0;
}

describe.each(bothWidths)('training on %i bits', (width, start) => {
  const clocksIn = (words) => (32 * words) / width;

  it('sends whole bursts, and pulses train_done once when both machines are OK', () => {
    const rig = start({ waits: false, cut: { input: 'noise' } });
    rig.monitors.tx.push('train_done');
    rig.run(clocksIn(1200));
    expect(rig.read(addresses.ERRSTAT)).toBe(0b1001);
    expect(rig.line.port.state).toBe('waiting');
    expect(rig.received).toEqual([]);

    rig.line.cut = { output: 'noise' };
    rig.run(clocksIn(1200));
    expect(rig.read(addresses.ERRSTAT)).toBe(0b1000);
    expect(rig.pulses.train_done).toBe(0);

    rig.line.cut = {};
    rig.awaitLink();
    load(rig, 4);
    expectDelivered(rig, 4);
    expect(rig.read(addresses.ERRSTAT)).toBe(0b1010);
    expect(rig.pulses.train_done).toBe(1);
  });

  it('keeps every rule from reset, with traffic already waiting', () => {
    const rig = start({ waits: false });
    rig.run(20);
    load(rig, 10);
    expectDelivered(rig, 10);
    expect(rig.line.port.violations).toEqual([]);
    expect(rig.flags()).toEqual([]);
  });

  it.each(range(width / 8))('finds the boundary at offset %i, with either polarity', (offset) => {
    for (const invertsFrame of [false, true]) {
      expect(hearsPacket(start({ waits: false, offset, invertsFrame }))).toBe(true);
    }
  });

  it('answers a send-training with one burst between packets, and stays up', () => {
    const rig = start();
    rig.run(clocksIn(1100));
    const { port } = rig.line;
    const bursts = port.burstsHeard;
    range(8).forEach((tag) => rig.write(packet(tag, { length: 200 })));
    rig.run(clocksIn(90));
    rig.partner.inject(rig.symbol('sendTraining'));
    rig.until(() => port.burstsHeard > bursts);
    expect(isUp(rig)).toBe(true);
    rig.run(clocksIn(1500));
    expect(port.burstsHeard).toBe(bursts + 1);
    expect(tagsOf(rig.partner.arrivals)).toEqual(range(8));
    expect(port.violations).toEqual([]);
    expect(rig.said()).toEqual([]);
  });

  it('retrains with a partner that restarts, and then recovers its packets', () => {
    const rig = start();
    load(rig, 12);
    rig.run(clocksIn(250));
    rig.line.port.restart();
    rig.until(() => !isUp(rig), 200);
    expectDelivered(rig, 12);
    expect(rig.said()).toContain('inputStatus');
  });

  it('retrains even if its writer has stopped in mid-packet', () => {
    const rig = start();
    rig.writeSlowly(packet(0, { length: 200 }), 128, 3000);
    rig.run(100);
    rig.line.port.restart();
    rig.until(() => !isUp(rig), 100);
    rig.until(() => rig.partner.delivered.length === 1);
  });

  it('takes under two patterns for a parity error, and two for training', () => {
    const rig = start();
    rig.run(clocksIn(1100));
    expect(rig.answerTo(...patternWords(3))).toEqual(['notAccepted character']);
    const bursts = rig.line.port.burstsHeard;
    rig.partner.inject(...patternWords(12));
    rig.run(40);
    expect(rig.line.port.burstsHeard).toBe(bursts + 1);
  });

  it.each(['noise', 'still'])('goes down on %s in mid-packet, and loses nothing', (input) => {
    const rig = start();
    rig.setTimeout(400);
    load(rig, 8);
    rig.run(clocksIn(170));
    rig.line.cut = { input };
    rig.run(clocksIn(200));
    const before = rig.good.length;
    rig.run(1000);
    expect([isUp(rig), rig.partner.isUp, rig.good.length]).toEqual([false, false, before]);
    rig.line.cut = {};
    expectDelivered(rig, 8);
  });

  it('aligns again when a link-response does not come', () => {
    const rig = start();
    rig.setTimeout(100);
    rig.partner.isMute = true;
    rig.write(packet(0));
    rig.until(() => rig.said().includes('inputStatus'));
    expect(rig.flags()).not.toContain('uninitialized');
    rig.until(() => rig.flags().includes('uninitialized'), 200);
    rig.partner.isMute = false;
    rig.until(() => rig.partner.delivered.length === 1);
  });

  it.each([
    ['pllLocked', false],
    ['lvds_rx_pll_areset', true],
  ])('is down while %s is %s', (pin, level) => {
    const rig = start();
    expect([rig.get('rxpll_locked'), rig.get('pllReset')]).toEqual([1, 0]);
    rig.set({ [pin]: level });
    rig.run(clocksIn(1200));
    expect([rig.get('rxpll_locked'), rig.get('pllReset'), isUp(rig)]).toEqual([0, +level, false]);
    rig.set({ [pin]: !level });
    expect(hearsPacket(rig)).toBe(true);
  });
});

it('does not show PORT_PRES while the receive clock stands', () => {
  const rig = rigFor({}, { ...periods, rxclk: 40_000 })({ waits: false });
  rig.run(300);
  expect(rig.read(addresses.ERRSTAT)).toBe(1);
});

it('drops PORT_PRES and PORT_OK when the receive side stops, and regains both', () => {
  const rig = plain();
  expect(rig.read(addresses.ERRSTAT)).toBe(0b1010);
  rig.set({ rxreset_n: false });
  rig.run(40);
  expect(rig.read(addresses.ERRSTAT)).toBe(0b0001);
  rig.set({ rxreset_n: true });
  expect(hearsPacket(rig)).toBe(true);
});

describe('the aligner', () => {
  const narrow = rigFor({ dpa: true });
  const skewSets = [
    [0, 2, 1, 0, 2, 1, 0, 2, 1],
    [0, 0, 0, 0, 0, 0, 0, 0, 1],
    [1, 1, 1, 1, 1, 1, 1, 1, 0],
    [2, 2, 2, 1, 2, 2, 2, 2, 0],
    [0, 0, 0, 0, 0, 2, 0, 0, 2],
  ];

  it.each(skewSets.map((skews) => [skews]))('removes the skews %j at each offset', (skews) => {
    for (const offset of range(4)) {
      const rig = (offset % 2 ? narrow : wide)({ waits: false, offset, skews });
      expect(hearsPacket(rig)).toBe(true);
      expect([rig.get('rxdpa_locked'), rig.get('rxlvds_ch_locked')]).toEqual([1, 1]);
    }
  });

  it('does not guess when FRAME is two bits from all the data', () => {
    const rig = wide({ waits: false, skews: [0, 0, 0, 0, 0, 0, 0, 0, 2] });
    rig.watch = () => expect(rig.get('rxdpa_locked')).toBe(0);
    rig.run(600);
  });

  it('waits for every channel to lock', () => {
    const rig = wide({ waits: false });
    rig.set({ lvdsLocked: 511 - 16 });
    rig.run(600);
    expect([rig.get('rxdpa_locked'), rig.get('rxlvds_ch_locked')]).toEqual([0, 0]);
  });

  it('without dpa slips all channels as one, for a clock at a time, and bears no skew', () => {
    const rig = plain({ waits: false, offset: 1, skews: [1] });
    const slips = [];
    rig.watch = () => slips.push(rig.get('bitSlip'));
    rig.run(1500);
    expect(new Set(slips)).toEqual(new Set([0, 511]));
    expect(slips.join()).not.toContain('511,511');
    expect(rig.flags()).toEqual(['uninitialized']);
  });
});
