import { range } from '@ip/common';
import { driveLink, isFlawless } from '@ip/link';
import { describe, expect, it } from 'vitest';
import { configured, counting, End, exchange, Scripted } from './rig.testing.js';
import { transceiverClocks } from './sizing.js';

const stream = { flowControl: true, dataMode: 'streaming' };
const tight = { avoidStarvation: false, regularThresholdMargin: 0, regularHeadroomMargin: 0 };
const gapsOf = (items) =>
  items
    .slice(1)
    .map(({ clock }, n) => clock - items[n].clock - 1)
    .filter(Boolean);

/** Two ends, of which the first writes without end to one that does not read. */
function flooded(values) {
  const [a, b] = [new End({ ...stream, ...values }), new End({ ...stream, ...values })];
  a.write('t', counting(4000));
  b.reads.r = false;
  return [a, b];
}

describe('flow control', () => {
  it('stops for 2 clocks a unit, and a later pause replaces an earlier', () => {
    const end = new Scripted(stream);
    end.write('t', counting(600));
    for (const [units, clocks] of [
      [1, 20],
      [9, 40],
      [200, 8],
      [3, 60],
    ]) {
      end.say('pause', units);
      end.idle(clocks);
    }
    expect(gapsOf(end.sent('word'))).toEqual([2, 18, 16]);
  });

  it.each([5, 40])('renews a pause of %i in time, and never starves the reader', (pauseUnits) => {
    const [a, b] = flooded({ pauseUnits, regularThresholdMargin: 0 });
    exchange(a, b, 700);
    expect(gapsOf(a.sent('word'))).toEqual([]);
    const values = b.sent('pause').map(({ value }) => value);
    expect(values.slice(0, 3)).toEqual([
      pauseUnits,
      ...range(2).map(() => Math.max(8, pauseUnits)),
    ]);
    b.reads.r = true;
    exchange(a, b, 600);
    expect([b.words.r.length, b.linkErrors]).toEqual([600, 0]);
  });

  it.each([true, false])(
    'survives the loss of the first pause with a backup: %s',
    (backupPause) => {
      const [a, b] = flooded({ ...tight, backupPause });
      for (let clock = 0; clock < 400; clock++) {
        const [fromA, fromB] = [a.bits, b.bits];
        a.tick(b.sent('pause')[0]?.clock === b.clock ? fromB ^ 1n : fromB);
        b.tick(fromA);
      }
      expect(b.linkErrors > 0).toBe(!backupPause);
    },
  );

  it('keeps the partner paused through a retraining', () => {
    const [a, b] = flooded({ ...tight, pauseUnits: 8 });
    exchange(a, b, 300);
    const sent = a.sent('word').length;
    exchange(a, b, 100, { isCut: true });
    exchange(a, b, 300);
    expect([a.isUp, a.sent('word').length]).toEqual([true, sent]);
  });

  it.each([
    ['regular', 1, 0],
    ['priority', 0, 1],
    ['both', 1, 1],
  ])('is triggered by %s', (flowTrigger, ...expected) => {
    const pauses = ['regular', 'priority'].map((port) => {
      const end = new Scripted({
        priorityPort: true,
        flowControl: true,
        avoidStarvation: false,
        flowTrigger,
        maxPriorityBytes: 8,
      });
      end.reads = { r: false, rh: false };
      range(3).forEach(() => end.send(port, counting(8)));
      end.idle(30);
      return end.sent('pause').length;
    });
    expect(pauses).toEqual(expected);
  });

  it.each([
    { wireDelayNs: 0, pauseUnits: 1 },
    { wireDelayNs: 700, lanes: 2, optimize: 'speed', regularCrc: 32, dataMode: 'packet' },
  ])('has headroom that holds with no margin, and little to spare: %o', (values) => {
    const core = configured({ ...stream, ...tight, clockTolerancePpm: 300, ...values });
    const overflows = (extraClocks) => {
      const own = { delay: 20 * (transceiverClocks + extraClocks) };
      const stalledReader = { at: 100, clocks: 1000, every: 1801 };
      const faults = { own, skew: values.lanes > 1 ? 140 : 0, stalledReader };
      return !isFlawless(
        driveLink(core, { traffic: { packets: 40, lengths: [1200, 1200], twoWay: true }, faults }),
      );
    };
    expect([overflows(0), overflows(10)]).toEqual([false, true]);
  });
});
