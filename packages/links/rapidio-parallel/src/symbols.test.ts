import { range } from '@ip/common';
import { addresses, parallelSymbol } from '@ip/rapidio';
import { describe, expect, it } from 'vitest';
import { packet, tagsOf } from '../../rapidio/src/suite/rig.testing.js';
import { bothWidths } from './line.testing.js';

const [TXCTRL, TXSYM, RXCTRL, RXSYM] = [0x10000, 0x10008, 0x10020, 0x10028];
const idle = { kind: 'idle' };
const raw = (...fields) => ({ kind: 'symbol', bits: parallelSymbol(fields) });

/** The units that reach the partner from now on. */
function record(rig) {
  const units = [];
  const receive = rig.partner.receive.bind(rig.partner);
  rig.partner.receive = (unit) => (units.push(unit), receive(unit));
  return units;
}

function insert(rig, bits) {
  rig.access(TXSYM, bits);
  rig.access(TXCTRL, 1);
}

describe.each(bothWidths)('the line on %i bits', (width, startAtOnce) => {
  const columns = width / 32;
  const start = () => {
    const rig = startAtOnce();
    rig.run(600 / columns);
    return rig;
  };
  const stream = (rig, count) => {
    range(count).forEach((tag) => rig.write(packet(tag, { length: 272 })));
    rig.run(100 / columns + 30);
  };

  it('sends packets directly behind each other, and so in either half of a clock', () => {
    const rig = start();
    const units = record(rig);
    range(4).forEach((tag) => rig.write(packet(tag, { length: 272 })));
    rig.settle();
    const starts = range(units.length).filter((n) => units[n].starts);
    expect(starts.map((n) => n - starts[0])).toEqual([0, 69, 138, 207]);
    expect(units[starts[3] + 69].bits).toBe(0xa07c5f83);
    expect(rig.line.port.violations).toEqual([]);
  });

  it('takes packets with no symbol between them, and with idles inside', () => {
    const rig = start();
    const units = range(5).flatMap((tag) => rig.units(packet(tag), tag, { end: null }));
    units.splice(7, 0, idle, idle, idle);
    expect(rig.answerTo(...units, rig.symbol('end'))).toEqual(range(5).map((n) => `accepted ${n}`));
    expect(tagsOf(rig.good)).toEqual(range(5));
  });

  it('checks every bit of the inverse, and S parity', () => {
    const rig = start();
    const recover = () => rig.answerTo(rig.symbol('inputStatus'));
    for (const bit of range(16)) {
      const bits = (0x807c7f83 ^ (1 << bit)) >>> 0;
      expect(rig.answerTo({ kind: 'symbol', bits })).toEqual(['notAccepted symbol']);
      recover();
    }
    for (const bits of [0x847c7b83, 0x007cff83]) {
      expect(rig.answerTo({ kind: 'symbol', bits })).toEqual(['notAccepted character']);
      recover();
    }
    expect(rig.pulses.symbol_error).toBe(16);
  });

  it('refuses a packet in which FRAME changes off a boundary', () => {
    const rig = start();
    rig.line.port.tamperWord = (word) => ({ ...word, isMisframed: !word.toggles });
    expect(rig.answerTo(...rig.units(packet(1)))).toEqual(['notAccepted character']);
    expect(rig.good).toEqual([]);
  });

  it('drops undefined symbols, even inside a packet', () => {
    const rig = start();
    const units = rig.units(packet(1));
    units.splice(1, 0, raw(0, 0, 3), raw(1, 15, 7), raw(6, 15, 4), raw(2, 15, 5), raw(4, 12, 4));
    expect(rig.answerTo(...units)).toEqual(['accepted 0']);
  });

  it('retries a packet that a send-training cancels', () => {
    const rig = start();
    rig.answerTo(...rig.units(packet(1), 0, { end: 'sendTraining' }));
    rig.run(600 / columns);
    expect([rig.said(), rig.good]).toEqual([['retry 0'], []]);
  });

  it.each([
    [[0], 1],
    [[14], 1],
    [[3], 8],
    [[10], 1024],
    [[4, 5, 4, 2], 68],
  ])('obeys the throttles %j in time, with %i idles', (codes, idles) => {
    const rig = start();
    stream(rig, 4);
    const units = record(rig);
    rig.partner.inject(...codes.map((code) => rig.symbol('throttle', { code })));
    rig.until(() => rig.partner.delivered.length === 4);
    const kinds = units.map(({ kind }) => kind);
    const paced = kinds.slice(0, kinds.lastIndexOf('data')).filter((kind) => kind === 'idle');
    expect(paced.length).toBe(Math.max(idles, columns));
    expect(kinds.indexOf('idle')).toBeLessThanOrEqual(20);
    expect(rig.line.port.violations).toEqual([]);
  });

  it('stops pacing when told to', () => {
    const rig = start();
    stream(rig, 2);
    rig.partner.inject(raw(4, 10, 4), ...Array(30).fill(idle), raw(4, 15, 4));
    rig.until(() => rig.partner.delivered.length === 2, 200 / columns);
    expect(rig.line.port.violations).toEqual([]);
  });

  it('inserts one symbol for SYM_INS, which clears itself', () => {
    const rig = start();
    stream(rig, 3);
    insert(rig, 0xd07c);
    expect([rig.read(TXCTRL), rig.read(TXSYM)]).toEqual([0, 0xd07c]);
    rig.settle();
    expect(rig.said()).toEqual(['multicast']);
    expect(tagsOf(rig.partner.delivered)).toEqual(range(3));
  });

  it('holds back an inserted symbol that would cancel a packet', () => {
    const rig = start();
    rig.writeSlowly(packet(0, { length: 200 }), 128, 200);
    rig.run(80);
    insert(rig, 0xb07d);
    expect([rig.read(TXCTRL), rig.said()]).toEqual([1, []]);
    rig.settle();
    expect([rig.read(TXCTRL), rig.said()]).toEqual([0, ['reset']]);
    expect(rig.partner.arrivals.map(({ ending }) => ending)).toEqual(['end']);
  });

  it('stays up through the burst that an inserted send-training asks for', () => {
    const rig = start();
    rig.monitors.tx.push('train_done');
    const bursts = rig.line.port.burstsHeard;
    insert(rig, 0x807d);
    rig.until(() => rig.said().includes('sendTraining'));
    rig.run(1200 / columns);
    expect([rig.pulses.train_done, rig.line.port.burstsHeard, rig.flags()]).toEqual([
      0,
      bursts,
      [],
    ]);
  });

  it('extracts 16 symbols in order, but no idles, and only under SYM_EXT', () => {
    const rig = start();
    rig.answerTo(raw(7, 7, 7));
    expect(rig.read(RXSYM)).toBe(0);
    rig.access(RXCTRL, 1);
    const symbols = range(16).map((n) => raw(1, n, 3));
    rig.answerTo(...symbols.slice(0, 9), idle, ...symbols.slice(9));
    expect(symbols.map(() => rig.read(RXSYM))).toEqual(symbols.map(({ bits }) => bits >>> 16));
  });

  it('withholds dtack from a read of RXSYM until a symbol comes, or sel drops', () => {
    const rig = start();
    rig.access(RXCTRL, 1);
    rig.set({ addr: RXSYM / 4, read: true, sel: true });
    rig.run(100);
    expect(rig.get('dtack')).toBe(0);
    rig.set({ sel: false });
    rig.run(5);
    expect(rig.read(RXCTRL)).toBe(1);

    rig.partner.inject(...Array(100).fill(idle), rig.symbol('multicast'));
    expect(rig.read(RXSYM)).toBe(0xd07c);
    rig.run(10);
    expect(rig.pulses.multicastEvent).toBe(1);
  });

  it('has the bits of PCTRL0, and hears nothing under IN_PRECV_DIS', () => {
    const rig = start();
    expect([0x100, addresses.PCTRL0, 0x10004, 0x10024].map((at) => rig.read(at))).toEqual([
      1, 0x44000000, 0, 0,
    ]);
    rig.access(addresses.PCTRL0, 0xffffffff);
    expect(rig.read(addresses.PCTRL0)).toBe(0x46c00000);
    rig.partner.send(packet(1));
    rig.partner.inject(rig.symbol('multicast'));
    rig.run(1500 / columns);
    expect([rig.received, rig.pulses.multicastEvent]).toEqual([[], 0]);
    rig.access(addresses.PCTRL0, 0x44000000);
    rig.until(() => rig.good.length === 1);
  });
});
