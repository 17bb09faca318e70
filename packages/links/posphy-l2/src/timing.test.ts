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
import { level2, posphyL2 } from './index.js';

const configure = (params) =>
  posphyL2.configure({ width: 8, channels: 3, packetAvailable: 'polled', ...params });
const [A, B] = [0xa0, 0xb0];

const driven = (row) => row.map((cell) => (cell === 'z' ? '0' : '1'));

const transmit = tableOf(`
  adr      0  1 31  1  2 31  0  2 31 31
  polled   z  0  1  z  1  1  z  0  1  z
  enb      1  1  1  1  0  0  0  1  0  0
  dat      .  .  .  . A0 A1 A2  . B0 B1
  sop      0  0  0  0  1  0  0  0  1  0
  eop      0  0  0  0  0  0  1  0  0  1
  selected z  z  z  z  z  1  1  1  z  1`);
Object.assign(transmit, {
  polledDriven: driven(transmit.polled),
  selectedDriven: driven(transmit.selected),
});

const receive = tableOf(`
  adr    1 31  1 31 31 31 31  1 31 31
  polled z  1  z  1  z  z  z  z  1  z
  enb    1  1  1  0  0  0  0  1  0  1
  val    z  z  z  z  1  1  0  0  z  1
  dat    z  z  z  z A0 A1  .  .  z B0
  sop    z  z  z  z  1  0  0  0  z  1
  eop    z  z  z  z  0  1  0  0  z  0`);
Object.assign(receive, { polledDriven: driven(receive.polled), dataDriven: driven(receive.val) });

const linesAt = (table, clock, lines = Object.keys(table)) =>
  Object.fromEntries(lines.map((line) => [line, valueOf(table[line][clock])]));

function expectRows(table, given, seen) {
  for (const line of Object.keys(table).filter((each) => !given.includes(each))) {
    expect(
      fitted(
        table[line],
        seen.map((each) => each[line]),
      ),
      line,
    ).toEqual(table[line]);
  }
}

/** What a model drives when the other end's lines follow a table. */
function answersOf(bus, peer, table, given) {
  let own = idleLines(bus);
  return table.enb.map((_, clock) => {
    const lines = { ...own, ...linesAt(table, clock, given) };
    peer.clock(lines, (own = { ...lines }));
    return lines;
  });
}

function breachesOf(bus, table) {
  const watcher = level2.watcher(bus);
  return table.enb.flatMap(
    (_, clock) => watcher.clock({ ...idleLines(bus), ...linesAt(table, clock) }).breaches,
  );
}

const idle = () => ({ enb: 1, adr: 31 });
const linesOf = (bench, from, to) => bench.events.slice(from, to).map(({ lines }) => lines);

describe('a polled write, for the port named on the last clock with tenb high', () => {
  const given = ['adr', 'enb', 'dat', 'sop', 'eop'];
  const link = configure({}).config.a;
  const expected = [packetOf(1, 3, A), packetOf(2, 2, B)];

  onEachEngine('is what the RTL does', (engine) => {
    const phy = configure({ layer: 'phy', direction: 'sink', fifoBytes: 16 });
    const bench = new PinBench(phy, { records: true });
    bench.servesB = (channel) => channel > 0;
    bench
      .send([packetOf(0, 12)])
      .run(40)
      .run(2, idle);
    bench.run(10, (clock) => linesAt(transmit, clock, given)).run(10, idle);
    expectRows(transmit, given, bench.linesIn(engine).slice(42, 52));
    expect(bench.arrived).toEqual(expected);
  });

  it("is what the PHY's model does, and keeps the rules", () => {
    const collector = new PacketCollector(link);
    const peer = level2.sinkPeer(link, {
      hasSpace: (port) => port > 0,
      take: (...word) => collector.add(...word),
    });
    expectRows(transmit, given, answersOf(link, peer, transmit, given));
    expect([collector.packets, breachesOf(link, transmit)]).toEqual([expected, []]);
  });
});

describe('a polled read, which answers in one clock and stops at the end of a packet', () => {
  const given = ['adr', 'enb'];
  const phy = configure({ layer: 'phy' });
  const stored = [packetOf(1, 2, A), packetOf(1, 2, B)];

  onEachEngine('is what the RTL does', (engine) => {
    const bench = new PinBench(phy, { records: true }).send(stored).run(20, idle);
    bench.run(10, (clock) => linesAt(receive, clock, given));
    expectRows(receive, given, bench.linesIn(engine).slice(20));
  });

  it("is what the PHY's model does, and keeps the rules", () => {
    const queues = new WordQueues(phy.config.a);
    for (const packet of stored) queues.add(packet);
    expectRows(
      receive,
      given,
      answersOf(phy.config.a, level2.sourcePeer(phy.config.a, { queues }), receive, given),
    );
    expect(breachesOf(phy.config.a, receive)).toEqual([]);
  });

  it('also stays stopped once the FIFO has run empty', () => {
    const bench = new PinBench(phy);
    const words = bench.wordsOf(packetOf(1, 3, A));
    const read = (clock) => ({ adr: 1, enb: +(clock === 0) });
    bench.write(1, words.slice(0, 2)).run(10, idle).run(6, read);
    expect(bench.write(1, words.slice(2)).run(10, () => ({ enb: 0 })).words).toHaveLength(2);
    expect(bench.run(4, read).words).toHaveLength(3);
  });
});

it.each([
  ['ptpa is driven out of turn', transmit, { polledDriven: [3, '1'] }],
  ['stpa is not driven', transmit, { selectedDriven: [5, '0'] }],
  ['a word for no port', transmit, { adr: [7, '31'] }],
  [
    'a word with no space for it',
    { ...transmit, polled: transmit.polled.with(4, '0') },
    { adr: [3, '0'] },
  ],
  ['rdat is not 0 while released', receive, { dat: [8, 'A1'] }],
  ['rval rose again with no new selection', receive, { val: [7, '1'] }],
  ['rval is high unasked', receive, { val: [3, '1'] }],
])('the checker finds %s', (breach, table, change) => {
  const [[line, [clock, cell]]] = Object.entries(change);
  const bus = configure(table.selected ? {} : { layer: 'phy' }).config.a;
  expect(breachesOf(bus, { ...table, [line]: table[line].with(clock, cell) })).toContain(breach);
});

describe('addresses', () => {
  it('pick the port of each word in direct mode, from the base on, and others are ignored', () => {
    const params = { layer: 'phy', direction: 'sink', packetAvailable: 'direct', baseAddress: 4 };
    const addresses = [4, 6, 3, 7, 31, 5, 0];
    const bench = new PinBench(configure(params)).run(4, idle);
    bench.run(7, (clock) => ({
      enb: 0,
      adr: addresses[clock],
      dat: addresses[clock],
      sop: 1,
      eop: 1,
    }));
    expect(bench.run(10, idle).arrived).toEqual([
      packetOf(0, 1, 4),
      packetOf(2, 1, 6),
      packetOf(1, 1, 5),
    ]);
  });

  it.each(['source', 'sink'])(
    'are shown a clock early by a direct link %s, and null when idle',
    (direction) => {
      const bench = new PinBench(
        configure({ direction, packetAvailable: 'direct', baseAddress: 20 }),
      );
      const wire = linesOf(bench.send([packetOf(2, 3)]).run(40)).map(
        ({ adr, enb }) => `${adr}${enb ? '' : '*'}`,
      );
      expect(wire.join(' ')).toMatch(/^(31 )+22 22\* 22\* 22\* (22\*? )*(31 ?)+$/);
    },
  );

  it('are null while a polling link has nothing to send', () => {
    const bench = new PinBench(configure({})).send([packetOf(1, 1)]).run(40);
    expect([bench.arrived.length, new Set(linesOf(bench, 25).map(({ adr }) => adr))]).toEqual([
      1,
      new Set([31]),
    ]);
  });

  it('end at 30', () => {
    expect(configure({ baseAddress: 23, channels: 8 }).config.a.baseAddress).toBe(23);
    expect(() => configure({ baseAddress: 24, channels: 8 })).toThrow('it is at most 23');
    const bridge = configure({ bType: 'l2Phy', bBaseAddress: [7, 8, 30] }).config;
    expect(bridge.paths.map(({ b }) => b.baseAddress)).toEqual([7, 8, 30]);
  });
});

it('reads no port that shows no data, and goes on past a full channel', () => {
  const bench = new PinBench(
    configure({ direction: 'sink', packetAvailable: 'direct', fifoBytes: 16 }),
  );
  bench.servesB = (channel) => channel !== 0;
  bench.send([packetOf(0, 50), packetOf(2, 50)]).run(200);
  expect([bench.arrived, bench.pulses]).toEqual([[packetOf(2, 50)], {}]);
  expect(linesOf(bench).some(({ adr }) => adr === 1)).toBe(false);
});

it('marks an odd last byte with mod, and may start and end on one word', () => {
  const bench = new PinBench(posphyL2.configure()).send([packetOf(0, 1), packetOf(0, 2)]).run(20);
  expect(bench.words.map(({ word }) => [word.dat, word.sop, word.eop, word.mod])).toEqual([
    [0x100, 1, 1, 1],
    [0x102, 1, 1, 0],
  ]);
});

it.each([
  [{}, 'tdat tsop teop tmod terr tenb tadr dtpa'],
  [
    { width: 8, parity: 'odd', packetAvailable: 'directNoAddressing' },
    'tdat tsop teop terr tprty tenb dtpa',
  ],
  [{ packetAvailable: 'polledIgnoreStpa' }, 'tdat tsop teop tmod terr tenb tadr ptpa'],
  [
    { layer: 'phy', packetAvailable: 'polled' },
    'rdat rsop reop rmod rerr rval rdat_oe renb radr prpa prpa_oe',
  ],
  [
    { layer: 'phy', packetAvailable: 'directNoAddressing' },
    'rdat rsop reop rmod rerr rval renb drpa',
  ],
])('with %j has the pins %s', (params, pins) => {
  const names = posphyL2
    .configure(params)
    .ports.map(({ name }) => name)
    .filter((name) => name.startsWith('a_'));
  expect(names.slice(2).join(' ').replaceAll('a_t', 't').replace(/\ba_/g, '')).toBe(pins);
});
