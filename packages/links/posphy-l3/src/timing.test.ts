import { range } from '@ip/common';
import { idleLines, PacketCollector, WordQueues } from '@ip/posphy';
import { describe, expect, it } from 'vitest';
import { onEachEngine } from '../../../protocols/atlantic/src/replay.testing.js';
import {
  fitted,
  packetOf,
  PinBench,
  tableOf,
  valueOf,
} from '../../posphy/src/pin-bench.testing.js';
import { level3, posphyL3 } from './index.js';

const configure = (params) => posphyL3.configure({ width: 8, channels: 4, ...params });
const [A, B] = [0xa0, 0xb0];

const receive = tableOf(`
  enb  0  0  0  1  1  1  0  0  0  0  0  0
  sx   0  0  1  0  0  0  0  0  0  0  1  0
  val  0  0  0  1  1  1  1  1  1  1  0  1
  dat  .  . @2 A0 A1 A1 A1 A1 A2 A3 @0 B0
  sop  0  0  0  1  0  0  0  0  0  0  0  1
  eop  0  0  0  0  0  0  0  0  0  1  0  0`);

const transmit = tableOf(`
  adr      0  1  2  3  0  1  2  3  0  1
  polled   .  .  0  1  0  1  0  1  0  1
  sx       0  0  0  0  1  0  0  0  1  0
  enb      1  1  1  1  1  0  0  0  1  0
  dat      .  .  .  . @1 A0 A1 A2 @3 B0
  sop      0  0  0  0  0  1  0  0  0  1
  eop      0  0  0  0  0  0  0  1  0  1
  selected .  .  .  .  .  .  1  1  1  1`);

const linesAt = (table, clock, lines = Object.keys(table)) =>
  Object.fromEntries(lines.map((line) => [line, valueOf(table[line][clock])]));

function expectRows(table, lines, seen) {
  for (const line of lines)
    expect(
      fitted(
        table[line],
        seen.map((each) => each[line]),
      ),
      line,
    ).toEqual(table[line]);
}

/** What a model drives when the other end's lines follow a table. */
function answersOf(bus, peer, table, given, beforeClock) {
  let own = idleLines(bus);
  return table.enb.map((_, clock) => {
    const lines = { ...own, ...linesAt(table, clock, given) };
    beforeClock?.(clock);
    peer.clock(lines, (own = { ...lines }));
    return lines;
  });
}

function watched(bus, table) {
  const watcher = level3.watcher(bus);
  return table.enb.map((_, clock) =>
    watcher.clock({ ...idleLines(bus), ...linesAt(table, clock) }),
  );
}

const cellOf = ({ word, address }) =>
  word?.dat.toString(16).toUpperCase() ?? (address === undefined ? '.' : `@${address}`);

describe('a read, which answers two clocks after renb and holds likewise', () => {
  const phy = configure({ layer: 'phy' });
  const outputs = ['sx', 'val', 'dat', 'sop', 'eop'];

  onEachEngine('is what the RTL does', (engine) => {
    const bench = new PinBench(phy, { records: true });
    bench.send([packetOf(2, 4, A)]).run(20, () => ({ enb: 1 }));
    bench.send([packetOf(0, 2, B)]).run(12, (clock) => linesAt(receive, clock, ['enb']));
    expectRows(receive, outputs, bench.linesIn(engine).slice(20));
  });

  it("is what the PHY's model does", () => {
    const queues = new WordQueues(phy.config.a);
    queues.add(packetOf(2, 4, A));
    const addB = (clock) => clock === 4 && queues.add(packetOf(0, 2, B));
    const peer = level3.sourcePeer(phy.config.a, { queues });
    expectRows(receive, outputs, answersOf(phy.config.a, peer, receive, ['enb'], addB));
  });

  it('is decoded with no word twice', () => {
    const events = watched(phy.config.a, receive);
    expect(events.map(cellOf).join(' ')).toBe('. . @2 A0 A1 . . . A2 A3 @0 B0');
    expect(events.flatMap(({ breaches }) => breaches)).toEqual([]);
  });
});

describe('a polled write, whose ptpa and stpa answer in two clocks', () => {
  const params = { layer: 'phy', direction: 'sink', packetAvailable: 'polled', fifoBytes: 16 };
  const link = configure({ packetAvailable: 'polled' }).config.a;
  const given = ['adr', 'sx', 'enb', 'dat', 'sop', 'eop'];

  onEachEngine('is what the RTL does', (engine) => {
    const bench = new PinBench(configure(params), { records: true });
    bench.servesB = (channel) => channel % 2 === 1;
    bench.send([packetOf(0, 12), packetOf(2, 12)]).run(60);
    bench.run(10, (clock) => linesAt(transmit, clock, given));
    bench.run(10, () => ({ enb: 1, sx: 0 }));
    expectRows(transmit, ['polled', 'selected'], bench.linesIn(engine).slice(60, 70));
    expect(bench.arrived).toEqual([packetOf(1, 3, A), packetOf(3, 1, B)]);

    bench.run(4, (clock) => ({ enb: 1, sx: +(clock === 0), dat: 2 }));
    expect(
      bench
        .linesIn(engine)
        .slice(-4)
        .map(({ selected }) => selected),
    ).toEqual([1, 1, 0, 0]);
  });

  it("is what the PHY's model does, and keeps the rules", () => {
    const collector = new PacketCollector(link);
    const peer = level3.sinkPeer(link, {
      hasSpace: (port) => port % 2 === 1,
      take: (...word) => collector.add(...word),
    });
    expectRows(transmit, ['polled', 'selected'], answersOf(link, peer, transmit, given));
    expect(collector.packets).toEqual([packetOf(1, 3, A), packetOf(3, 1, B)]);
    expect(watched(link, transmit).flatMap(({ breaches }) => breaches)).toEqual([]);
  });
});

it.each([
  ['an output changed two clocks after renb was high', receive, { dat: [5, 'A2'] }],
  ['rsx and rval are both high', receive, { sx: [3, '1'] }],
  ['no gap after the end of a packet', receive, { val: [10, '1'] }],
  ['a word for no port', receive, { dat: [2, '@9'] }],
  ['missing start', receive, { sop: [3, '0'] }],
  ['missing end', receive, { sop: [8, '1'] }],
  ['mod or error before the last word', { ...receive, err: receive.eop }, { err: [3, '1'] }],
  ['a word with no space for it', transmit, { dat: [4, '@2'] }],
])('the checker finds %s', (breach, table, change) => {
  const [[line, [clock, cell]]] = Object.entries(change);
  const bus = configure(table === transmit ? { packetAvailable: 'polled' } : { layer: 'phy' })
    .config.a;
  const events = watched(bus, { ...table, [line]: table[line].with(clock, cell) });
  expect(events.flatMap(({ breaches }) => breaches)).toContain(breach);
});

describe('addressing', () => {
  const wireOf = (params) => {
    const bench = new PinBench(configure({ channels: 2, burst: 4, parity: 'odd', ...params }));
    bench.hasSpace = () => bench.events.length > 30;
    bench.send([packetOf(0, 6, A), packetOf(0, 1, B)]).run(60);
    if (params.channels === undefined) bench.send([packetOf(1, 1, B + 1)]).run(20);
    expect(bench.breaches).toEqual([]);
    return bench.events
      .map(cellOf)
      .join(' ')
      .replace(/( \.){2,}/g, '')
      .replace(/^\. /, '');
  };

  it.each([
    [{}, '@0 A0 A1 A2 A3 A4 A5 B0 @1 B1'],
    [{ sxMode: 'always' }, '@0 A0 A1 A2 A3 @0 A4 A5 @0 B0 @1 B1'],
    [{ layer: 'phy' }, '@0 A0 A1 A2 A3 A4 A5 . B0 @1 B1'],
    [{ layer: 'phy', sxMode: 'always' }, '@0 A0 A1 A2 A3 @0 A4 A5 @0 B0 @1 B1'],
    [{ channels: 1 }, '@0 A0 A1 A2 A3 A4 A5 B0'],
    [{ channels: 1, packetAvailable: 'directNoAddressing' }, 'A0 A1 A2 A3 A4 A5 B0'],
  ])('with %j is %s', (params, wire) => {
    expect(wireOf(params)).toBe(wire);
  });

  it.each(['phy', 'link'])('is followed by a %s sink, which drops words for no port', (layer) => {
    // Before any address; two addresses in a row; a pause; no gap; an unknown port; `sx` with a word.
    const slots = '11 @0 @1 12 . 13 14 @9 15 @0 16!'.split(' ');
    const bench = new PinBench(configure({ layer, direction: 'sink', channels: 2 }));
    bench
      .run(8, () => ({}))
      .run(30, (clock) => {
        const slot = slots[clock] ?? '.';
        const isWord = /^\d/.test(slot);
        const dat = parseInt(slot.replace(/^[@.]/, '0'));
        return {
          dat,
          sop: 1,
          eop: 1,
          sx: +/[@!]/.test(slot),
          ...(layer === 'phy' ? { enb: +!isWord } : { val: +isWord }),
        };
      });
    expect(bench.arrived).toEqual([
      ...range(3).map((index) => packetOf(1, 1, 12 + index)),
      packetOf(0, 1, 16),
    ]);
  });
});

it('stops a link sink when any FIFO is short of space', () => {
  const bench = new PinBench(configure({ direction: 'sink', channels: 2, fifoBytes: 32 }));
  bench.servesB = (channel) => channel === 0;
  bench
    .send([packetOf(1, 20)])
    .run(60)
    .send([packetOf(0, 1)])
    .run(30);
  expect([bench.events.at(-1).lines.enb, bench.arrived]).toEqual([1, []]);
  bench.servesB = () => true;
  expect(bench.run(50).arrived).toHaveLength(2);
});

it('counts unused bytes in mod', () => {
  const bench = new PinBench(posphyL3.configure()).send([packetOf(0, 5)]).run(20);
  expect(bench.words.map(({ word }) => [word.dat, word.mod])).toEqual([
    [0x01020304, 0],
    [0x05000000, 3],
  ]);
});
