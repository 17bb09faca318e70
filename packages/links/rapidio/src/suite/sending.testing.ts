import { range } from '@ip/common';
import { expect, it } from 'vitest';
import { packets, userBytesOf } from '../model/answers.testing.js';
import { ackIdOf } from '../model/index.js';
import { hex, packet, tagsOf } from './rig.testing.js';

export function sendingTests(start) {
  it('sends the known packets and every length, with ackIDs that wrap', () => {
    const rig = start();
    const known = packets.map(userBytesOf).map((data) => data.with(1, data[1] & 0x3f));
    const lengths = [...range(8).map((n) => 6 + 2 * n), ...range(14).map((n) => 60 + 2 * n)];
    const all = [...known, ...lengths.map((length) => packet(length, { length }).with(0, 0xfd))];
    for (const data of all) rig.write(data);
    rig.settle();
    const expected = all.map((data, n) => hex(rig.wire(data, n % (rig.c.window + 1))));
    expect(rig.partner.delivered.map(hex)).toEqual(expected);
    expect(rig.pulses.packet_transmitted).toBe(all.length);
    expect(rig.get('atxwlevel')).toBe(rig.c.txBlocks);
    expect(rig.line.port.violations).toEqual([]);
  });

  it('has atxdav high exactly while five blocks are free, and counts the blocks of a packet', () => {
    const rig = start();
    rig.control('output', false);
    const davs = new Map();
    rig.watch = () => davs.set(rig.get('atxwlevel'), rig.get('atxdav'));
    const levels = [64, 66, 272].map((length) => {
      rig.write(packet(1, { length }));
      rig.until(() => rig.writes.length === 0);
      rig.run(4);
      return rig.c.txBlocks - rig.get('atxwlevel');
    });
    expect(levels).toEqual([1, 3, 8]);
    for (const tag of range(rig.c.txBlocks)) rig.write(packet(tag, { length: 24 }));
    rig.settle(20);
    expect(rig.get('atxwlevel')).toBe(4);
    expect([...davs].filter(([level, dav]) => level >= 5 !== Boolean(dav))).toEqual([]);
  });

  it.each([2, 3])('keeps a packet begun only under 3 clocks after atxdav fell: %i', (late) => {
    const rig = start();
    rig.control('output', false);
    const fill = rig.c.txBlocks - 5;
    for (const tag of range(fill)) rig.write(packet(tag, { length: 6 }));
    rig.settle(20);
    // The shortest packets come without a pause until the late one, which is the longest.
    const rash = (words) => words.map((word) => ({ ...word, isRash: true }));
    const shorts = rig.wordBytes === 8 ? 2 + late : 2;
    for (const tag of range(shorts)) rig.write(packet(tag, { length: 6 }), rash);
    if (rig.wordBytes === 4 && late === 3) rig.writes.push(undefined);
    rig.write(packet(255, { length: 272 }), rash);
    let lowFor = 0;
    rig.until(() => {
      if (rig.get('atxsop') && rig.writes.length === 272 / rig.wordBytes - 1) return true;
      lowFor += 1 - rig.get('atxdav');
    });
    expect(lowFor).toBe(late);
    rig.settle(20);
    rig.control('output', true);
    rig.settle();
    const isKept = late < 3;
    expect(rig.pulses.atxovf).toBe(isKept ? 0 : 1);
    expect(rig.partner.delivered.length).toBe(fill + shorts + Number(isKept));
    expect(rig.partner.delivered.at(-1).length).toBe(isKept ? 276 : 8);
    expect(rig.get('atxwlevel')).toBe(rig.c.txBlocks);
  });

  it('drops marked, odd, short, overlong and unended packets, and leaks no block', () => {
    const rig = start();
    rig.control('output', false);
    const marked = (words) => words.with(-1, { ...words.at(-1), atxerr: true });
    rig.write(packet(1));
    for (const length of [10, 200]) rig.write(packet(9, { length }), marked);
    for (const length of [11, 2, 4, 274, 400]) rig.write(packet(9, { length }));
    rig.write(packet(2));
    rig.write(packet(9, { length: 100 }), (words) => words.slice(0, -1));
    rig.write(packet(9));
    rig.write(packet(3));
    rig.settle(20);
    rig.control('output', true);
    rig.settle();
    expect(tagsOf(rig.partner.arrivals)).toEqual([1, 2, 3]);
    expect(rig.get('atxwlevel')).toBe(rig.c.txBlocks);
  });

  it('starts after one block and fills the gaps, then stomps a bad packet and reuses its ackID', () => {
    const rig = start();
    rig.writeSlowly(packet(1, { length: 200 }), 64, 60);
    rig.writeSlowly(packet(2, { length: 100 }), 64, 60, { atxerr: true });
    rig.write(packet(3));
    rig.settle(250);
    const { arrivals } = rig.partner;
    expect(
      arrivals.map(({ data, ending }) => [data[2], ackIdOf(rig.format, data), ending]),
    ).toEqual([
      [1, 0, 'end'],
      [2, 1, 'stomp'],
      [3, 1, 'end'],
    ]);
    expect(arrivals[1].data.length).toBe(64);
    expect([rig.pulses.packet_transmitted, rig.pulses.packet_cancelled]).toEqual([2, 1]);
    expect(rig.get('atxwlevel')).toBe(rig.c.txBlocks);
    expect(rig.line.port.violations).toEqual([]);
  });

  it('sends the highest priority first, and keeps the order within one', () => {
    const rig = start();
    rig.control('output', false);
    [0, 2, 1, 3, 0, 3, 2, 1].forEach((priority, tag) => {
      rig.write(packet(tag, { priority, length: 10 + 20 * tag }));
    });
    rig.settle(20);
    rig.control('output', true);
    rig.settle();
    expect(tagsOf(rig.partner.delivered)).toEqual([3, 5, 1, 6, 2, 7, 0, 4]);
  });

  it('fills the window and no more, and holds each packet until it is accepted', () => {
    const rig = start();
    const { window, txBlocks } = rig.c;
    rig.partner.holdsReplies = true;
    for (const tag of range(40)) rig.write(packet(tag));
    rig.settle();
    expect([rig.partner.arrivals.length, rig.get('atxwlevel')]).toEqual([window, txBlocks - 40]);
    rig.partner.inject(rig.symbol('accepted', rig.partner.input.replies.shift()));
    rig.settle();
    expect([rig.partner.arrivals.length, rig.get('atxwlevel')]).toEqual([
      window + 1,
      txBlocks - 39,
    ]);
    rig.partner.holdsReplies = false;
    rig.settle();
    expect(tagsOf(rig.partner.delivered)).toEqual(range(40));
  });

  it('requeues on a retry, so that a newer and higher packet takes the ackID', () => {
    const rig = start();
    const { partner } = rig;
    partner.holdsReplies = true;
    partner.judge = (wire) => (wire[2] === 1 ? 'retry' : 'accept');
    for (const tag of range(rig.c.window)) rig.write(packet(tag));
    rig.settle();
    rig.write(packet(99, { priority: 2 }));
    rig.settle(20);
    partner.judge = () => 'accept';
    partner.holdsReplies = false;
    rig.settle();
    expect(tagsOf(partner.delivered)).toEqual([0, 99, ...range(rig.c.window).slice(1)]);
    expect(rig.said()).toEqual(['restart']);
    expect(rig.flags()).toEqual(['outRetryMet']);
  });

  it('sends only maintenance packets at the head of a queue while the output is disabled', () => {
    const rig = start();
    rig.control('output', false);
    rig.write(packet(1, { priority: 3, length: 150 }));
    rig.write(packet(2, { priority: 3, ftype: 8 }));
    rig.write(packet(3, { priority: 1, ftype: 8, length: 100 }));
    rig.write(packet(4, { priority: 1 }));
    rig.settle();
    expect(tagsOf(rig.partner.delivered)).toEqual([3]);
    rig.set({ output_enable: true });
    rig.settle();
    expect(tagsOf(rig.partner.delivered)).toEqual([3, 1, 2, 4]);
  });

  it('goes on after its writer alone is reset with packets on the wire', () => {
    const rig = start();
    rig.partner.holdsReplies = true;
    for (const tag of range(3)) rig.write(packet(tag));
    rig.settle();
    rig.set({ atxreset_n: false });
    expect(rig.get('atxdav')).toBe(0);
    rig.set({ atxreset_n: true });
    rig.write(packet(3));
    rig.partner.holdsReplies = false;
    rig.settle();
    expect(tagsOf(rig.partner.delivered)).toEqual([0, 1, 2, 3]);
    expect(rig.get('atxwlevel')).toBe(rig.c.txBlocks);
  });
}
