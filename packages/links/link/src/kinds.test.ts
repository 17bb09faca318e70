// Links unlike the toy one: with streams, two directions, priorities and resending.
import { Random } from '@ip/common';
import { expect, it } from 'vitest';
import { PacketDecoder } from './harness/decoder.js';
import { InputOrder } from './order.js';
import { flowName, packetLine } from './packet.js';
import { randomPackets } from './traffic.js';
import { Scoreboard } from './trial/scoreboard.js';

const lanes = [{ bytes: 2 }, { bytes: 2, reverse: true }];
const shape = {
  sources: lanes,
  sinks: lanes,
  ports: 2,
  priorities: 2,
  lengths: { min: 1, max: 9 },
};
const packet = (byte, more = {}) => ({ port: 0, data: new Uint8Array(6).fill(byte), ...more });

it('cuts a stream into the packets that were sent', () => {
  const decoder = new PacketDecoder({ ...shape, sinks: [{ bytes: 2, isStream: true }] });
  for (const length of [4, 2]) decoder.expect({ port: 0, data: new Uint8Array(length) });
  const arrivals = decoder.push({
    sink0: { dat0: Int32Array.of(0x01020000, 0x03040000, 0x05060000) },
  });
  expect(arrivals.map((arrival) => packetLine(arrival.packet))).toEqual([
    'port 0: 01020304',
    'port 0: 0506',
  ]);
});

it('takes a packet with no start or end as flagged in a trial, and as a mismatch otherwise', () => {
  const rows = { sink0: { sop: [0, 1, 1], eop: [1, 0, 1], dat0: [0, 0, 0] } };
  const arrivals = new PacketDecoder(shape, () => {}).push(rows);
  expect(arrivals.map((arrival) => arrival.packet.error)).toEqual([true, true, undefined]);
  expect(() => new PacketDecoder(shape).push(rows)).toThrow('a word outside a packet');
});

it('sends only the flows that a link has', () => {
  const packets = randomPackets(
    { ...shape, portsByPriority: [2, 1] },
    { twoWay: true },
    new Random(1),
  );
  const forward = ['port 0', 'port 0 priority 1', 'port 1'];
  expect(new Set([...packets].map(flowName))).toEqual(
    new Set(forward.flatMap((name) => [name, `${name} reverse`])),
  );
});

it('leaves out what a link resends or drops, and tidies what arrives', () => {
  const order = new InputOrder({
    ...shape,
    resends: true,
    expected: (sent) => (sent.error ? undefined : sent),
    tidy: (arrived) => ({ ...arrived, data: arrived.data.map((byte) => byte & 15) }),
  });
  for (const sent of [packet(1), packet(2, { error: true }), packet(3, { priority: 1 })])
    order.admit(sent);
  expect(order.arrive([packet(0x73, { priority: 1 }), packet(1, { error: true })])).toEqual([]);
  expect(() => order.finish()).toThrow('packet 1 never arrived');
  expect(order.arrive([packet(0x51)])).toEqual([packet(1), packet(3, { priority: 1 })]);
  expect(() => order.arrive([packet(4)])).toThrow('port 0 gave more packets than were sent');
});

it('scores the two directions apart', () => {
  const scoreboard = new Scoreboard({ ...shape, clockMhz: 100, wireBytesPerClock: 2 });
  [packet(1), packet(2, { reverse: true })].forEach((sent, way) => {
    scoreboard.offer(sent);
    scoreboard.enter(way, 10);
    scoreboard.arrive(sent, 12 + way, 16 + 6 * way);
  });
  expect(scoreboard.score()).toMatchObject({
    throughput: { megabitsPerSecond: 800, shareOfWire: 0.5 },
    reverseThroughput: { megabitsPerSecond: 400 },
    latency: { min: 2, mean: 2.5, max: 3 },
  });
});
