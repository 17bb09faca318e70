import { Random, range } from '@ip/common';
import { describe, expect, it } from 'vitest';
import { eventsOf, traces } from './answers.testing.js';
import { controlsOf, LinkPartner, packetUnits, ProtocolChecker } from './index.js';
import { parallelSymbol, symbolOf, wirePacket } from './index.js';

const numbered = (number, length = 10, priority = 0) =>
  Uint8Array.from(range(length), (index) => [0, priority << 6, number >> 8][index] ?? number);
const repliesIn = (units) =>
  units
    .flatMap((unit) => (unit.kind === 'symbol' ? controlsOf('serial', unit.bits) : []))
    .filter(({ kind }) => kind !== 'status')
    .map(({ kind, ackId, cause }) => `${kind} ${ackId ?? cause}`);
const broken = (findings) =>
  findings.filter(({ kind }) => kind === 'violation').map(({ text }) => text);

describe.each([
  ['clean', 2, []],
  ['badCrc', 2, ['a bad CRC']],
  ['retry', 2, []],
  ['lostAck', 2, []],
  ['wrap', 34, []],
])("OpenRIO's trace %s", (name, count, violations) => {
  const events = eventsOf(traces[name]);
  const sentBy = (sender) => events.filter(({ side }) => side === sender).map(({ unit }) => unit);

  it('draws the same replies from the partner', () => {
    const link = new LinkPartner('serial');
    let headers = 0;
    link.hasRoom = () => name !== 'retry' || ++headers !== 2;
    const replies = sentBy('a').map((unit) => (link.receive(unit), link.transmit()));
    expect(repliesIn(replies)).toEqual(repliesIn(sentBy('b')));
    expect(link.delivered).toHaveLength(count);
  });

  it('passes the checker', () => {
    const checker = new ProtocolChecker('serial');
    const kept = events.filter(({ isLost }) => !isLost);
    expect(broken(kept.flatMap(({ side, unit }) => checker.push(side, unit)))).toEqual(violations);
  });
});

describe.each(['serial', 'parallel'])('a %s partner', (format) => {
  const run = (link, units) => range(units).map(() => link.transmit());

  it.each([
    [3, [3, 4, 5]],
    [5, [5]],
    [6, []],
    [2, 'failed'],
    [7, 'failed'],
  ])('having lost acknowledgement 3 of 5, takes a response of %i', (ackId, outcome) => {
    const link = new LinkPartner(format);
    range(6).forEach((number) => link.send(numbered(number)));
    run(link, 40);
    for (const id of [0, 1, 2, 4, 5])
      link.receive(symbolOf(format, { kind: 'accepted', ackId: id }));
    run(link, 2);
    link.receive(symbolOf(format, { kind: 'response', ackId, status: 'ok' }));
    run(link, 40);
    const { state, outstanding } = link.output;
    expect(state === 'ok' ? outstanding.map(({ user }) => user[3]) : state).toEqual(outcome);
  });

  it.each([0, 0.01])('delivers once and in order both ways, spoiling %f of the units', (rate) => {
    const random = new Random(7);
    const ends = range(2).map(() => new LinkPartner(format, { timeout: 150 }));
    const wires = ends.map(() => Array(9).fill({ kind: 'idle' }));
    const checker = new ProtocolChecker(format);
    const findings = [];
    for (const link of ends) {
      link.hasRoom = () => random.chance(0.9);
      range(200).forEach((number) =>
        link.send(numbered(number, 2 * random.int(3, 50), number % 4)),
      );
    }
    for (let time = 0; time < 60_000 && !ends.every((link) => link.isSettled); time++) {
      ends.forEach((link, end) => {
        const unit = link.transmit();
        findings.push(...checker.push('ab'[end], unit));
        wires[end].push(random.chance(rate) ? { kind: 'fault' } : unit);
        ends[1 - end].receive(wires[end].shift());
      });
    }
    const inOrder = [3, 2, 1, 0].flatMap((priority) => range(50).map((n) => 4 * n + priority));
    for (const link of ends) expect(link.delivered.map((wire) => wire[3])).toEqual(inOrder);
    if (rate === 0) expect(broken(findings)).toEqual([]);
  });
});

describe.each(['serial', 'parallel'])('the %s checker', (format) => {
  const most = format === 'serial' ? 31 : 7;
  const wire = (ackId = 0, length = 10) => wirePacket(format, numbered(1, length), ackId);
  const packet = (bytes, options) => packetUnits(format, bytes, options).map((unit) => ['a', unit]);
  const says = (side, kind, rest) => [[side, symbolOf(format, { kind, ackId: 0, ...rest })]];
  const asks = (kind) => [['a', symbolOf(format, { kind })]];
  const changed = (bytes, index, mask) =>
    bytes.map((byte, at) => (at === index ? byte ^ mask : byte));
  const wrongEarlyCrc = changed(changed(changed(wire(0, 100), 80, 1), 81, 0x10), 82, 0x21);
  const refusal = says('b', 'notAccepted', { cause: 'crc' });

  const cases = {
    'a bad CRC': packet(changed(wire(), 5, 1)),
    'a bad early CRC': packet(wrongEarlyCrc),
    'a reserved bit is set': packet(changed(wire(), 0, format === 'serial' ? 4 : 8)),
    'a packet of over 276 bytes': packet(wire(0, 276)),
    'a packet of under 8 bytes': packet(wire(0, 2)),
    'a corrupt symbol': [['a', { kind: 'symbol', bits: asks('end')[0][1].bits ^ 1 }]],
    'a reserved symbol': asks('reserved'),
    'data outside a packet': [['a', { kind: 'data', bits: 1 }]],
    'end-of-packet with no packet open': asks('end'),
    'stomp with no packet open': asks('stomp'),
    'ackID 1 in place of 0': packet(wire(1)),
    [`over ${most} packets unacknowledged`]: range(most + 1).flatMap((id) => packet(wire(id))),
    'packet-accepted 0 with no good packet': says('b', 'accepted'),
    'packet-retry 2 in place of 0': says('b', 'retry', { ackId: 2 }),
    'packet-accepted from a stopped input': [
      ...packet(wire()),
      ...refusal,
      ...says('b', 'accepted'),
    ],
    'a second packet-not-accepted': [...refusal, ...refusal],
    'restart-from-retry with no packet-retry': asks('restart'),
    'a packet before the link-response': [...asks('inputStatus'), ...packet(wire())],
    'a link-response with no request': says('b', 'response', { status: 'ok' }),
    'a link-response expects 3, not 0': [
      ...asks('inputStatus'),
      ...says('b', 'response', { ackId: 3, status: 'ok' }),
    ],
    ...(format === 'serial'
      ? {
          'an idle in a packet': [...packet(wire(), { end: null }), ['a', { kind: 'idle' }]],
          '/PD/ is the wrong delimiter': [['a', { ...asks('multicast')[0][1], delimiter: 'PD' }]],
        }
      : {
          'a throttle was not obeyed in time': [
            ['b', { kind: 'symbol', bits: parallelSymbol([4, 2, 4]) }],
            ...packet(wire(0, 100)),
          ],
        }),
  };

  it.each(Object.entries(cases))('flags %s', (rule, units) => {
    const checker = new ProtocolChecker(format);
    expect(broken(units.flatMap(([side, unit]) => checker.push(side, unit)))).toEqual([rule]);
  });
});
