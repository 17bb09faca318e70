import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { memorySink, memorySource, range } from '@ip/common';
import { elaborate } from '@ip/hdl';
import { idleLines, PacketCollector, pinsOf, WordQueues } from '@ip/posphy';
import { posphyL2 } from '@ip/posphy-l2';
import { Simulator } from '@ip/sim';
import { lacks, runTool, scratchFolder } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { farEndOf } from '../../posphy/src/bench/far-end.js';
import { expectFlawless } from '../../posphy/src/link-suite.testing.js';
import { byPort, mixedPackets } from '../../posphy/src/pin-bench.testing.js';
import { roles } from '../../posphy/src/roles.testing.js';
import { multiPhyBridge, posphyL3 } from './index.js';

describe.each([
  [3, 2],
  [2, 3],
])('with level %i on A and level %i on B', (level, other) => {
  it.each(Object.entries(roles))('a %s bridges to a link and to a PHY', (_, role) => {
    const b = {
      bType: [`l${other}Link`, `l${other}Phy`],
      bWidth: [8, 32],
      bClocking: ['bClock', 'aClock'],
    };
    expectFlawless(posphyL3.configure({ level, ...role, channels: 2, parity: 'odd', ...b }));
  });
});

it.each([
  [{ level: 2 }, 'no port is of level 3'],
  [{ packetAvailable: 'polled' }, 'level 3 polls only several channels'],
  [{ layer: 'phy', channels: 2, packetAvailable: 'polled' }, 'a link source or a PHY sink'],
  [{ direction: 'sink', sxMode: 'always' }, 'it needs a level 3 source with addresses'],
  [{ baseAddress: 3 }, 'it needs a level 2 A'],
])('refuses %j', (params, message) => {
  expect(() => posphyL3.configure(params)).toThrow(message);
});

it.each([
  [{}, 'tdat tsop teop tmod terr tenb tsx dtpa'],
  [{ channels: 3, packetAvailable: 'polled' }, 'tdat tsop teop tmod terr tenb tsx tadr ptpa stpa'],
  [
    { channels: 3, packetAvailable: 'polledIgnoreStpa' },
    'tdat tsop teop tmod terr tenb tsx tadr ptpa',
  ],
  [
    { layer: 'phy', width: 8, packetAvailable: 'directNoAddressing' },
    'rdat rsop reop rerr renb rval',
  ],
])('with %j has the pins %s', (params, pins) => {
  const names = posphyL3
    .configure(params)
    .ports.map(({ name }) => name)
    .filter((name) => name.startsWith('a_'));
  expect(
    names
      .slice(2)
      .map((name) => name.slice(2))
      .join(' '),
  ).toBe(pins);
});

describe('a bridge between two multi-PHY buses', () => {
  const polled = { channels: 3, packetAvailable: 'polled' };
  const from = posphyL3.configure({
    ...polled,
    ...roles.phySink,
    bType: 'atlanticMaster',
    bClocking: 'none',
  }).config;
  const toOf = (params) =>
    posphyL2.configure({
      ...polled,
      bWidth: 32,
      bClocking: 'bClock',
      commonBClock: true,
      ...params,
    }).config;

  it('carries packets between models of its neighbours, with one FIFO a channel', () => {
    const to = toOf({});
    const design = elaborate(multiPhyBridge, { from, to });
    expect(design.crossings.filter(({ kind }) => kind === 'memory')).toHaveLength(3);

    const [sender, receiver] = [farEndOf(from, 'a').a, farEndOf(to, 'a').a];
    const [queues, collector] = [new WordQueues(sender), new PacketCollector(receiver)];
    const ends = [
      { name: 'from', bus: from.a, peer: sender.level.sourcePeer(sender, { queues }) },
      {
        name: 'to',
        bus: to.a,
        peer: receiver.level.sinkPeer(receiver, { take: (...word) => collector.add(...word) }),
      },
    ].map((end) => ({ ...end, lines: idleLines(end.bus) }));
    const sent = mixedPackets(3, 100);
    for (const packet of sent) queues.add(packet);

    const simulator = new Simulator(design, { periods: { from_clk: 10, to_clk: 21 } });
    simulator.poke('from_tenb', 1);
    simulator.reset();
    while (collector.packets.length < sent.length && simulator.cycle() < 20_000) {
      for (const end of ends.filter(({ name }) => simulator.nextClocks.includes(`${name}_clk`))) {
        for (const { line, name, from: layer } of pinsOf(end.bus)) {
          if (layer === end.bus.layer)
            end.lines[line] = Number(simulator.peek(`${end.name}_${name}`));
          else simulator.poke(`${end.name}_${name}`, end.lines[line]);
        }
        end.peer.clock(end.lines, (end.lines = { ...end.lines }));
      }
      if (simulator.peek('faults') !== 0n) throw new Error('a fault was flagged');
      simulator.tick();
    }
    expect(byPort(collector.packets)).toEqual(byPort(sent));
  });

  it('is refused if its FIFOs lack room for the words in flight', () => {
    const params = { from, to: toOf({ bBurst: 28 }) };
    expect(() => elaborate(multiPhyBridge, params)).toThrow('may send 24 bytes after dav falls');
  });
});

it.skipIf(lacks('tshark', 'text2pcap'))(
  'keeps the lengths and checksums of UDP packets',
  async () => {
    const folder = scratchFolder();
    const lengths = [1, 2, 3, 4, 23, 511, 1472];
    const dump = lengths.map(
      (length) =>
        `0000 ${range(length)
          .map((byte) => ((7 * byte) % 256).toString(16).padStart(2, '0'))
          .join(' ')}`,
    );
    writeFileSync(join(folder, 'dump.txt'), `${dump.join('\n')}\n`);
    runTool('text2pcap', ['-q', '-u', '4000,4001', 'dump.txt', 'in.pcapng'], folder);

    const bridge = posphyL3.configure({
      ...roles.phySink,
      bType: 'l2Link',
      bWidth: 16,
      bClocking: 'bClock',
    });
    const bytes = readFileSync(join(folder, 'in.pcapng'));
    const job = await posphyL3.declaration.files.open([memorySource('in.pcapng', bytes)]);
    const sink = memorySink('out.pcap');
    await job.write(
      bridge.config,
      sink,
      bridge.simulate(job.read(bridge.config), { stall: 0.3 }),
      () => {},
    );
    writeFileSync(join(folder, 'out.pcap'), sink.bytes());

    const checks = ['ip', 'udp'].flatMap((layer) => [
      '-o',
      `${layer}.check_checksum:TRUE`,
      '-e',
      `${layer}.checksum.status`,
    ]);
    const fields = runTool(
      'tshark',
      ['-r', 'out.pcap', '-T', 'fields', ...checks, '-e', 'udp.length'],
      folder,
    );
    expect(fields.trim().split('\n')).toEqual(lengths.map((length) => `1\t1\t${length + 8}`));
  },
);
