// What both levels must do, shown pin by pin against the models of the far end.
import { Random, range } from '@ip/common';
import { describe, expect, it } from 'vitest';
import { byPort, mixedPackets, packetOf, PinBench } from './pin-bench.testing.js';
import { describeFaults } from './pin-faults.testing.js';
import { nameOf, roles, withNames } from './roles.testing.js';

const { linkSource, phySink, phySource, linkSink } = roles;

function describeRoles(core, level) {
  const modes = (role) => {
    const transmits = role === linkSource || role === phySink;
    const polled = transmits ? ['polled', 'polledIgnoreStpa'] : level === 2 ? ['polled'] : [];
    const many = ['direct', ...polled].map((mode, index) => [mode, [3, 8, 2][index]]);
    return [['direct', 1], ['directNoAddressing', 1], ...many];
  };
  const cases = Object.values(roles).flatMap((role) =>
    modes(role).map((mode) => [nameOf(role), ...mode, role]),
  );

  it.each(cases)(
    'as a %s, %s, with %i channels, works with a model of the far end',
    (_, packetAvailable, channels, role) => {
      const random = new Random(packetAvailable.length + channels + nameOf(role).length);
      const width = random.pick([8, 16, 32]);
      const bWidth = range(channels).map(() => random.pick([8, 16, 32, 64]));
      const parity = random.pick(['odd', 'even']);
      const bench = new PinBench(
        core.configure({
          ...role,
          packetAvailable,
          channels,
          width,
          bWidth,
          parity,
          fifoBytes: 128,
        }),
      );
      const phase = (channel) => (bench.events.length + 37 * channel) % 160;
      bench.pauses = () => random.chance(0.1);
      bench.hasSpace = (channel) => phase(channel) > 15 || channel > 2;
      bench.servesB = (channel) => phase(channel) > 60 && random.chance(0.8);

      const sent = mixedPackets(channels, 40);
      bench.send(sent).runUntil(sent.length);
      expect([bench.breaches, bench.pulses]).toEqual([[], {}]);
      expect(byPort(bench.arrived)).toEqual(byPort(sent));
    },
  );
}

/** Loads the source's FIFOs while the far end has no space, then lets all go at once. */
function released(bench, packets) {
  bench.hasSpace = () => false;
  bench.send(packets).run(80);
  expect(bench.words).toEqual([]);
  bench.hasSpace = () => true;
  return bench.runUntil(packets.length);
}

function describeBursts(benchOf, level) {
  const picker = level === 2 ? [linkSource, linkSink] : [linkSource, phySource];

  it.each(withNames(picker))('as a %s, takes turns of one burst, a clock apart', (_, role) => {
    const bench = benchOf({ ...role, channels: 3, burst: [8, 12, 8] });
    const sent = range(3).map((port) => packetOf(port, 20));
    released(bench, role === linkSink ? [] : sent);
    if (role === linkSink) bench.send(sent).runUntil(3);
    expect(bench.bursts).toBe('0:8 1:12 2:8 0:8 1:8 2:8 0:4 2:4');
    const { words } = bench;
    expect(words[47].clock - words[0].clock).toBeLessThanOrEqual(47 + 5 + 2 * (role === linkSink));
  });

  it('as a link source with one channel, has no limit on a burst', () => {
    expect(released(benchOf({ burst: 8 }), [packetOf(0, 30), packetOf(0, 30)]).bursts).toBe('0:60');
  });

  it.each(withNames([linkSource, phySource]))('as a %s, sends fixed bursts whole', (_, role) => {
    const burstsWith = (fixedBurst) => {
      const bench = benchOf({ ...role, burst: 7, threshold: 13, fixedBurst });
      bench.servesB = () => bench.events.length % 3 === 0;
      return bench
        .send([packetOf(0, 100)])
        .runUntil(1)
        .bursts.split(' ')
        .map((run) => run.slice(2) % 7);
    };
    const remainders = burstsWith(true);
    expect(remainders.length).toBeGreaterThan(3);
    expect(remainders).toEqual([...remainders.slice(1).fill(0), 2]);
    expect(
      burstsWith(false)
        .slice(0, -1)
        .some((words) => words > 0),
    ).toBe(true);
  });

  it('stays with a fixed burst that the PHY has paused', () => {
    const bench = benchOf({ channels: 2, packetAvailable: 'polled', burst: 16, fixedBurst: true });
    bench.hasSpace = () => bench.events.length > 100 && bench.events.length % 23 > 9;
    bench.send([packetOf(0, 64), packetOf(1, 64)]).runUntil(2);
    const channels = bench.words.map(({ channel }) => channel).join('');
    expect(channels).toMatch(/^(0{16}|1{16}){8}$/);
    expect([bench.breaches, bench.bursts.split(' ').length > 8]).toEqual([[], true]);
  });

  it.each([2, 3, 9])(
    'as a link source, sends a remoteBurst of %i once the flag falls',
    (remoteBurst) => {
      const bench = benchOf({ remoteBurst });
      bench.hasSpace = () => bench.events.length > 100 && bench.events.length < 120;
      bench.send([packetOf(0, 80)]).run(160);
      expect(bench.words.filter(({ lines }) => lines.direct === 0)).toHaveLength(remoteBurst);
    },
  );

  it("does not take the last port's stpa for the next's", () => {
    const bench = benchOf({ channels: 2, burst: 8, remoteBurst: 2, packetAvailable: 'polled' });
    bench.hasSpace = (port) => port === 1 || bench.words.length < 7;
    bench.servesB = (port) => port === 0 || bench.events.length > 3;
    bench.send([packetOf(0, 8), packetOf(1, 8)]).run(60);
    expect([bench.bursts, bench.breaches]).toEqual(['0:8 1:8', []]);
  });

  it("does not spend one port's remoteBurst on the next", () => {
    const bench = benchOf({ channels: 2, burst: 8, remoteBurst: [20, 2] });
    bench.hasSpace = (port) => bench.words.length < [1, 7][port];
    bench.send([packetOf(0, 8), packetOf(1, 8)]).run(60);
    expect([bench.bursts, bench.breaches]).toEqual(['0:8', []]);
  });

  it('without stpa, sends one burst for each answer that is newer than the last burst', () => {
    const bench = benchOf({ channels: 2, packetAvailable: 'polledIgnoreStpa', burst: 5 });
    expect(released(bench, [packetOf(1, 17)]).bursts).toBe('1:5 1:5 1:5 1:2');
    expect(bench.breaches).toEqual([]);
  });
}

function describeFlags(benchOf) {
  it.each(withNames([linkSource, phySource]))(
    'as a %s, waits for more than threshold, or for an end',
    (_, role) => {
      const bench = benchOf({ ...role, threshold: 12, burst: 4 });
      const words = bench.wordsOf(packetOf(0, 14));
      expect(bench.write(0, words.slice(0, 12)).run(50).words).toHaveLength(0);
      expect(bench.write(0, words.slice(12, 13)).run(50).words).toHaveLength(13);
      expect(bench.write(0, words.slice(13)).run(50).words).toHaveLength(14);
    },
  );

  it('as a PHY sink, lowers its flag below burst and raises it at threshold', () => {
    const bench = benchOf({ ...phySink, bWidth: 32, threshold: 128, burst: 64 });
    const flagAfter = (change) => {
      let reads = -change;
      bench.servesB = () => reads-- > 0;
      bench.send(range(Math.max(change, 0)).map(() => packetOf(0, 1)));
      return bench.run(30 + 2 * Math.abs(change)).events.at(-1).lines.direct;
    };
    // A packet of one byte takes a whole word of four.
    expect([0, 96, 1, 15, 1, -1, -15, -1].map(flagAfter)).toEqual([1, 1, 1, 1, 0, 0, 0, 1]);
  });

  it.each([4, 5, 6])(
    'as a link sink with a burst of %i words, keeps the words in flight',
    (burst) => {
      const bench = benchOf({ ...linkSink, fifoBytes: 16, burst, threshold: burst });
      bench.servesB = () => bench.events.length % 70 > 50;
      const sent = [packetOf(0, 200)];
      expect([bench.send(sent).runUntil(1).arrived, bench.pulses]).toEqual([sent, {}]);
    },
  );
}

export function describePins(core, level) {
  const benchOf = (params) => new PinBench(core.configure({ width: 8, ...params }));
  describe('roles', () => describeRoles(core, level));
  describe('bursts', () => describeBursts(benchOf, level));
  describe('flags', () => describeFlags(benchOf));
  describe('faults', () => describeFaults(benchOf));
}
