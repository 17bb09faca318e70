import { range } from '@ip/common';
import { Encoder8b10b, K } from '@ip/line-coding';
import { addresses, controlsOf, serialSymbol } from '@ip/rapidio';
import { describe, expect, it } from 'vitest';
import { eventsOf, traces } from '../../rapidio/src/model/answers.testing.js';
import { packet, tagsOf } from '../../rapidio/src/suite/rig.testing.js';
import { exchange, record, serialStarter } from './rig.testing.js';

const { PCTRL0 } = addresses;
const oneLane = serialStarter({});
const periods = { clk: 10, rxclk: 10, atxclk: 7, arxclk: 13 };
const narrow = serialStarter({ lanes: 4 }, { periods, lateSynchronizers: true });
const wide = serialStarter({ lanes: 4, dataWidth: 64 });
const fourLanes = [
  ['32 bits', narrow],
  ['64 bits', wide],
];

const placesOf = (characters, ...run) =>
  characters.flatMap((_, at) => (run.every((each, n) => characters[at + n] === each) ? [at] : []));
const gapsOf = (places) => places.slice(1).map((place, n) => place - places[n]);

describe('one lane', () => {
  it('finds the groups at every bit offset', () => {
    for (const offset of range(10)) {
      const rig = oneLane({ delays: [10 * (offset % 4) + offset] });
      exchange(rig, 1);
      expect([rig.flags(), rig.line.port.violations]).toEqual([[], []]);
    }
  });

  it('takes idle runs of any length between packets', () => {
    const rig = oneLane();
    for (const [tag, idles] of [1, 1, 1, 1, 2, 3, 3, 2, 5, 6, 7].entries()) {
      rig.partner.send(packet(tag));
      rig.until(() => !rig.partner.isBetweenPackets);
      rig.line.port.extraIdles(idles);
      rig.until(() => rig.partner.isBetweenPackets);
    }
    rig.settle();
    expect([tagsOf(rig.received), rig.flags()]).toEqual([range(11), []]);
  });

  it('keeps its boundary through any one bit error, even one that makes a comma', () => {
    const rig = oneLane();
    rig.setTimeout(150);
    for (const bit of range(10)) {
      let countdown = 12;
      // With a wrong bit, D12.0 and D28.0 make a comma off the boundary.
      rig.partner.send(packet(bit, { length: 40 }).fill(bit % 2 === 0 ? 0x0c : 0x1c, 3));
      rig.line.port.tamperGroup = (group) => (countdown-- === 0 ? group ^ (1 << bit) : group);
      rig.watch = () => expect(rig.get('port_initialized')).toBe(1);
      rig.run(150);
    }
    rig.until(() => rig.partner.isSettled);
    expect(tagsOf(rig.good)).toEqual(range(10));
    expect(rig.pulses.char_err).toBeGreaterThanOrEqual(10);
  });

  it('flags an illegal character among idles, and an idle in a packet', () => {
    const rig = oneLane();
    const groupsOf = (code) => [false, true].map((sign) => new Encoder8b10b(sign).encode(code));
    const [rests, illegal] = [groupsOf(K.k29_7), groupsOf(K.k30_7)];
    rig.line.port.tamperGroup = (group) => {
      if (!rests.includes(group)) return group;
      rig.line.port.tamperGroup = undefined;
      return illegal[rests.indexOf(group)];
    };
    expect(rig.answerTo()).toEqual(['notAccepted character']);
    const units = rig.units(packet(1, { length: 30 })).toSpliced(4, 0, { kind: 'idle' });
    expect(rig.answerTo(rig.symbol('inputStatus'), ...units).at(-1)).toBe('notAccepted character');
    expect([rig.pulses.char_err, rig.received.map(({ isBad }) => isBad)]).toEqual([1, [true]]);
  });

  it('acts on a command under either delimiter, and ignores reserved codes', () => {
    const rig = oneLane();
    const reserved = [
      [3, 0, 0, 7, 0],
      [5, 9, 1, 6, 0],
      [7, 0, 0, 2, 1],
      [4, 0, 31, 4, 7],
    ];
    const symbols = reserved.map((fields) => ({ kind: 'symbol', bits: serialSymbol(fields) }));
    const request = { ...rig.symbol('inputStatus'), delimiter: 'SC' };
    expect(rig.answerTo(...symbols, request)).toEqual(['response 0 ok']);
    expect(rig.flags()).toEqual([]);
  });

  it.each([
    ['clean', 2],
    ['badCrc', 2],
    ['retry', 2],
    ['lostAck', 2],
    ['wrap', 34],
  ])("answers another implementation's trace as that does: %s", (name, count) => {
    const rig = oneLane();
    const events = eventsOf(traces[name]);
    const unitsOf = (side) => events.filter((event) => event.side === side).map(({ unit }) => unit);
    const sent = unitsOf('a');
    if (name === 'retry') {
      // Room for one packet, until the retry has gone out.
      rig.isReading = false;
      rig.set({ rx_threshold_0: rig.c.rxBlocks });
      const resend = sent.splice(7);
      rig.partner.inject(...sent.splice(0), ...Array(60).fill({ kind: 'idle' }), ...resend);
      rig.watch = () => (rig.isReading = rig.pulses.packet_retry > 0);
    }
    const said = rig.answerTo(...sent);
    const theirs = unitsOf('b')
      .map(({ bits }) => controlsOf('serial', bits)[0])
      .filter(({ kind }) => kind !== 'status')
      .map(({ kind, ackId, cause }) => `${kind} ${cause ?? ackId}`);
    expect(said.map((text) => text.replace(/ (ok|errorStopped)/, ''))).toEqual(theirs);
    expect(rig.good.length).toBe(count);
  });

  it('sends idles by the rules, with a status at least every 1024 groups', () => {
    const rig = oneLane();
    const characters = record(rig);
    rig.run(1500);
    const statuses = placesOf(characters, K.k28_0);
    expect(Math.max(...gapsOf([0, ...statuses, characters.length]))).toBeLessThanOrEqual(1024);
    expect(new Set(statuses.slice(0, -1).map((at) => characters[at + 4]))).toEqual(
      new Set([K.k28_5]),
    );
    const spacings = gapsOf(placesOf(characters, K.k27_7).filter((at) => at > statuses[0]));
    expect(Math.min(...spacings)).toBeGreaterThan(16);
    expect(new Set(spacings.filter((gap) => gap <= 33)).size).toBeGreaterThan(8);
    expect(placesOf(characters, K.k29_7).length / characters.length).toBeCloseTo(0.47, 1);
    expect(rig.line.port.violations).toEqual([]);
  });

  it('stomps a packet that is stretched to the compensation deadline, and sends it again whole', () => {
    const rig = oneLane();
    rig.writeSlowly(packet(1, { length: 272 }), 64, 700);
    rig.until(() => rig.partner.delivered.length === 1);
    expect(rig.partner.arrivals.map(({ ending }) => ending)).toEqual(['stomp', 'end']);
    expect(rig.line.port.violations).toEqual([]);
  });
});

describe.each([['1x', oneLane], ...fourLanes])('under full load: %s', (_, start) => {
  it('compensates at least every 5000 groups, between packets, and keeps every other rule', () => {
    const rig = start();
    const characters = record(rig);
    const count = rig.c.lanes === 1 ? 40 : 140;
    for (const tag of range(count)) rig.write(packet(tag, { length: 272 }));
    rig.until(() => rig.partner.delivered.length === count);
    const places = placesOf(characters, K.k28_5, K.k29_7, K.k29_7, K.k29_7);
    expect(characters.length).toBeGreaterThan(9000);
    expect(Math.max(...gapsOf([0, ...places, characters.length]))).toBeLessThan(5000);
    expect([rig.pulses.packet_cancelled, rig.line.port.violations]).toEqual([0, []]);
  });
});

describe.each(fourLanes)('four lanes at %s', (_, start) => {
  it.each([[[9, 79, 30, 55]], [[72, 2, 2, 41]], [[0, 10, 20, 70]]])(
    'removes a skew of %j bits',
    (delays) => {
      const rig = start({ delays });
      exchange(rig);
      expect([rig.read(PCTRL0), rig.flags(), rig.line.port.violations]).toEqual([
        0x5060_0001,
        [],
        [],
      ]);
    },
  );

  it.each([
    ['lane 0 for a partner with one lane', { lanes: 1 }, 0x4060_0001],
    ['lane 2 with lane 0 cut', { dead: [0] }, 0x4860_0001],
  ])('falls back to %s', (_, options, control) => {
    const rig = start(options);
    exchange(rig, 3);
    expect([rig.read(PCTRL0), rig.get('txEnable'), rig.flags()]).toEqual([control, 0b0101, []]);
    expect(rig.line.port.violations).toEqual([]);
  });
});
