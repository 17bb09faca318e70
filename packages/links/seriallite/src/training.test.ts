import { Random, range } from '@ip/common';
import { driveLink, isFlawless } from '@ip/link';
import { describe, expect, it } from 'vitest';
import { codes } from './index.js';
import {
  configured,
  counting,
  End,
  exchange,
  inLoopback,
  joined,
  Scripted,
} from './rig.testing.js';

const tried = (values, faults) =>
  driveLink(configured(values), { traffic: { packets: 20, twoWay: true }, faults });

describe('training', () => {
  it.each([0, 13, 150])('comes up with one end %i clocks ahead', (lead) => {
    const [a, b] = [new End({ lanes: 2 }), new End({ lanes: 2 })];
    range(lead).forEach(() => a.tick(0n));
    exchange(a, b, 160);
    expect([a.peek('status_port'), b.peek('status_port')]).toEqual([1, 1]);
  });

  it.each([1, 4])('restarts %i lanes in under 100 clocks', (lanes) => {
    const [a, b] = [new End({ lanes }), new End({ lanes })];
    exchange(a, b, 200);
    b.write('t', counting(40 * lanes));
    a.reads.r = false;
    const states = range(250).map(() => (exchange(a, b, 1), [a.isUp, b.isUp]));
    for (const end of [0, 1])
      expect(states.filter((state) => !state[end]).length).toBeLessThan(100);
    expect([a.linkErrors, b.linkErrors, a.isUp, b.isUp]).toEqual([1, 1, true, true]);
  });

  it('restarts on eight sequences in a row that are not ready, and on nothing less', () => {
    const end = new Scripted({});
    for (const [sequences, status, errors] of [
      [7, 0, 0],
      [7, 0, 0],
      [20, 1, 0],
      [8, 0, 1],
    ]) {
      end.train(sequences, status);
      end.idle(sequences === 8 ? 20 : 1);
      expect([end.linkErrors, end.dataErrors]).toEqual([errors, 0]);
    }
    end.idle(100);
    expect(
      end
        .sent('training')
        .map(({ status }) => status)
        .join(''),
    ).toMatch(/^1{15,17}0+$/);
  });

  it('takes both ends down at once with mreset_n, and holds the transceiver for 20,000 clocks', () => {
    const [a, b] = [new End({ simulationSpeedup: false }), new End({})];
    const held =
      a.sim.run({ cycles: 19_990 }) +
      range(30).filter(() => (a.tick(0n), a.peek('transceiver_reset'))).length;
    expect(held).toBeOneOf([20_001, 20_002]);
    exchange(a, b, 150);
    expect([a.isUp, b.isUp]).toEqual([true, true]);
    a.sim.poke('mreset_n', false);
    expect(['status_port', 'tdav', 'transceiver_reset'].map(a.peek)).toEqual([0, 0, 1]);
    exchange(a, b, 30);
    expect(b.isUp).toBe(false);
  });

  it('is up at neither end of a link that works one way', () => {
    const [a, b] = [new End({}), new End({})];
    const everUp = () =>
      range(400).some(() => (exchange(a, b, 1, { isCut: true }), a.isUp || b.isUp));
    expect(everUp()).toBe(false);
    exchange(a, b, 150);
    expect([a.isUp, b.isUp]).toEqual([true, true]);
    exchange(a, b, 80, { isCut: true });
    expect(everUp()).toBe(false);
  });

  it.each(['packet', 'streaming'])('gives nothing for noise: %s', (dataMode) => {
    const [end, random] = [new End({ dataMode, priorityPort: true }), new Random(1)];
    range(5000).forEach(() => end.tick(random.bits(20)));
    expect([end.words, end.peek('status_port')]).toEqual([{ r: [], rh: [] }, 0]);
  });

  it.each(['packet', 'streaming'])(
    'gives nothing for noise when the cable is pulled: %s',
    (dataMode) => {
      const pull = { at: 200, clocks: 100, every: 400 };
      const traffic = { packets: 2, lengths: [200, 200], load: 0.001 };
      const { packets, counts } = driveLink(configured({ dataMode }), {
        traffic,
        faults: { pull },
      });
      expect(counts['link errors']).toBeGreaterThan(400);
      expect([packets.corrupted, packets.duplicated, packets.flagged]).toEqual([0, 0, 0]);
    },
  );
});

describe('lanes', () => {
  it.each([7, 53, 140])('are bonded across %i bits of skew', (skew) => {
    expect(isFlawless(tried({ lanes: 3 }, { skew }))).toBe(true);
  });

  it.each([170, 320])('stay down with %i bits of skew', (skew) => {
    expect(tried({ lanes: 2 }, { skew }).upAt).toBeNull();
  });

  const able = { lanes: 3, polarityReversal: true, laneReversal: true };
  it('are turned upright and round', () => {
    expect(isFlawless(tried(able, { skew: 45, own: { invert: 0b110, reverse: 1 } }))).toBe(true);
  });

  it.each([
    [{ lanes: 3 }, { invert: 2 }],
    [{ lanes: 3 }, { reverse: 1 }],
    [able, { rotate: 1 }],
  ])('are a catastrophe for %o with %o', (values, own) => {
    expect(tried(values, { own })).toMatchObject({
      upAt: null,
      counts: { 'catastrophic errors': 2 },
    });
  });

  it('are a catastrophe until reset if the partner has fewer', () => {
    const [a, b] = [new End({ lanes: 2 }), new End({})];
    range(100).forEach(() => (a.tick(b.bits), b.tick(0n)));
    a.loop(300);
    expect(a.peek('status_port')).toBe(2);
    a.sim.reset();
    a.loop(200);
    expect(a.peek('status_port')).toBe(1);
  });
});

describe('a link error', () => {
  it.each([
    [7, 3, 0],
    [8, 3, 1],
    [30, 70, 0],
  ])('after %i bad rows %i apart: %i', (count, gap, errors) => {
    const end = new Scripted({});
    range(count).forEach(() => (end.feed([[codes.idle, 0]]), end.idle(gap)));
    end.idle(20);
    expect([end.linkErrors, end.dataErrors >= Math.min(count, 7)]).toEqual([errors, true]);
  });

  it.each([
    [3, 0],
    [4, 1],
  ])('after %i control rows that differ between lanes: %i', (count, errors) => {
    const end = new Scripted({ lanes: 2 });
    end.feed(
      range(count).map(() => [codes.comma, codes.idle, codes.compensation, codes.compensation]),
    );
    end.idle(20);
    expect(end.linkErrors).toBe(errors);
  });

  it('follows four commas off the boundary', () => {
    const end = new Scripted({});
    range(5).forEach(() => end.tick(joined(end.encode([codes.idle, codes.comma]))));
    end.idle(20);
    expect(end.linkErrors).toBe(1);
  });

  it.each([
    ['signal_detect', true, 1],
    ['signal_detect', false, 0],
    ['transceiver_locked', false, 1],
  ])('follows the loss of %s, with signalDetect %s: %i', (pin, signalDetect, errors) => {
    const end = inLoopback({ signalDetect });
    end.sim.poke(pin, pin === 'signal_detect' ? 0 : false);
    end.loop(200);
    expect([end.linkErrors, end.isUp]).toEqual([errors, errors === 0]);
  });
});

describe('clock compensation', () => {
  it.each([
    [0, true, undefined],
    [300, true, 100],
    [300, false, 1667],
    [100, false, 5000],
  ])(
    'at %i ppm, with speed-up %s, has a period of %s',
    (clockTolerancePpm, simulationSpeedup, period) => {
      const end = new End({ clockTolerancePpm, simulationSpeedup });
      end.sim.run({ cycles: end.c.resetClocks - 5 });
      end.loop(2 * (period ?? 100) + 250);
      const clocks = end
        .sent('compensation')
        .map(({ clock }) => clock)
        .slice(-4);
      expect(clocks.map((clock) => clock - clocks[0])).toEqual(
        period ? [0, 1, period, period + 1] : [],
      );
    },
  );

  it.each([
    [300, 600, true],
    [300, -600, true],
    [0, 600, false],
  ])(
    'for %i ppm carries a full stream %i ppm off: %s',
    (clockTolerancePpm, clockOffsetPpm, holds) => {
      const core = configured({
        dataMode: 'streaming',
        clockTolerancePpm,
        simulationSpeedup: false,
      });
      const traffic = { packets: 24, lengths: [10_000, 10_000], twoWay: true };
      const { counts } = driveLink(core, { traffic, faults: { clockOffsetPpm } });
      expect(counts['link errors'] + counts['data errors'] === 0).toBe(holds);
    },
  );
});
