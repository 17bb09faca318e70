import { range } from '@ip/common';
import { expect, it } from 'vitest';
import { packets, userBytesOf } from '../model/answers.testing.js';
import { packetUnits } from '../model/index.js';
import { hex, packet, tagsOf } from './rig.testing.js';

const corrupt = (unit) => ({ ...unit, bits: (unit.bits ^ 0x10) >>> 0 });
const outcomes = (rig) => rig.received.map(({ data, isBad }) => [data.length, isBad]);

export function receivingTests(start) {
  it('delivers the wire bytes of the known packets, in the order of their arrival', () => {
    const rig = start();
    const all = packets
      .map(userBytesOf)
      .map((data, n) => data.with(1, (data[1] & 0x3f) | (n << 6)));
    const ackId = (n) => n % (rig.c.window + 1);
    const said = rig.answerTo(...all.flatMap((data, n) => rig.units(data, ackId(n))));
    expect(said).toEqual(all.map((_, n) => `accepted ${ackId(n)}`));
    expect(rig.good.map(({ data }) => hex(data))).toEqual(
      all.map((data, n) => hex(rig.wire(data, ackId(n)))),
    );
    expect(rig.pulses.packet_accepted).toBe(all.length);
    expect(rig.get('arxwlevel')).toBe(rig.c.rxBlocks);
  });

  it('raises arxdav only for a whole packet, but gives a reader the first block before that', () => {
    const rig = start();
    const units = rig.units(packet(1, { length: 200 }));
    const firstBlock = units.findIndex(({ kind }) => kind === 'data') + 16;
    const fillers = Array(200).fill(rig.symbol('status', { ackId: 0 }));
    rig.partner.isMute = true;
    rig.isReading = false;
    rig.partner.inject(...units.toSpliced(firstBlock, 0, ...fillers));
    rig.run(60);
    expect([rig.get('arxdav'), rig.get('arxwlevel')]).toEqual([0, rig.c.rxBlocks - 1]);
    rig.isReading = true;
    rig.run(20);
    expect(rig.bytes.length).toBe(64 - rig.wordBytes);
    rig.isReading = false;
    rig.until(() => rig.get('arxdav'));
    expect(rig.partner.isBetweenPackets).toBe(true);
    rig.isReading = true;
    rig.settle();
    expect([outcomes(rig), rig.get('arxdav')]).toEqual([[[204, false]], 0]);
  });

  /** The free blocks at which each priority is first retried. */
  function retriedAt(rig) {
    rig.isReading = false;
    let ackId = 0;
    return range(4).map((priority) => {
      const more = range(rig.get('arxwlevel')).flatMap((n) =>
        rig.units(packet(n, { priority, length: 16 }), (ackId + n) % (rig.c.window + 1), {
          end: null,
        }),
      );
      const said = rig.answerTo(...more, rig.symbol('end'));
      ackId += said.length - 1;
      expect(said.at(-1)).toBe(`retry ${ackId % (rig.c.window + 1)}`);
      expect(rig.flags()).toEqual(['inRetryStopped']);
      expect(rig.answerTo(rig.symbol('restart'))).toEqual([]);
      return rig.get('arxwlevel');
    });
  }

  it("retries below each priority's threshold, and the highest when no packet fits", () => {
    const rig = start();
    const { rxThreshold0, rxThreshold1, rxThreshold2, rxBlocks } = rig.c;
    expect(retriedAt(rig)).toEqual([rxThreshold0 - 1, rxThreshold1 - 1, rxThreshold2 - 1, 4]);
    rig.isReading = true;
    rig.settle();
    expect([rig.received.length, rig.pulses.packet_retry]).toEqual([rxBlocks - 4, 4]);
  });

  it('takes thresholds from its ports', () => {
    const rig = start();
    rig.set({ rx_threshold_0: 50, rx_threshold_1: 40, rx_threshold_2: 30 });
    expect(retriedAt(rig)).toEqual([49, 39, 29, 4]);
  });

  const long = packet(1, { length: 100 });
  const cut = (rig, ...units) => [...rig.units(long).slice(0, -3), ...units];
  it.each([
    ['a bad CRC', (rig) => rig.units(long).with(5, corrupt(rig.units(long)[5])), 'crc', [104]],
    ['a wrong ackID', (rig) => rig.units(long, 1), 'ackId', []],
    ['a corrupt symbol in a packet', (rig) => cut(rig, corrupt(rig.symbol('end'))), 'symbol', [96]],
    ['a corrupt symbol alone', (rig) => [corrupt(rig.symbol('multicast'))], 'symbol', []],
    ['a bad character', (rig) => cut(rig, { kind: 'fault' }), 'character', [96]],
    [
      'an overlong packet',
      (rig) => packetUnits(rig.format, Uint8Array.of(...rig.wire(long), ...Array(200).fill(0))),
      'general',
      [276],
    ],
    [
      'a packet of four bytes',
      (rig) => packetUnits(rig.format, rig.wire(long).slice(0, 4)),
      'general',
      [],
    ],
    ['an end with no packet', (rig) => [rig.symbol('end')], 'general', []],
    ['a stomp with no packet', (rig) => [rig.symbol('stomp')], 'general', []],
    ['a restart with no retry', (rig) => [rig.symbol('restart')], 'general', []],
  ])('stops on %s until a link-request', (_, unitsOf, cause, lengths) => {
    const rig = start();
    const good = rig.units(packet(2));
    expect(rig.answerTo(...unitsOf(rig), ...good, ...good)).toEqual([`notAccepted ${cause}`]);
    expect(outcomes(rig)).toEqual(lengths.map((length) => [length, true]));
    const { packet_crc_error, symbol_error, packet_not_accepted, multicastEvent } = rig.pulses;
    expect([packet_crc_error, symbol_error, packet_not_accepted, multicastEvent]).toEqual([
      Number(cause === 'crc'),
      Number(cause === 'symbol'),
      1,
      0,
    ]);
    expect(rig.flags()).toEqual(['inErrorMet', 'inErrorStopped']);
    const request = rig.symbol('inputStatus');
    expect(rig.answerTo(request, ...good, request)).toEqual([
      'response 0 errorStopped',
      'accepted 0',
      'response 1 ok',
    ]);
    expect([tagsOf(rig.good), rig.get('arxwlevel')]).toEqual([[2], rig.c.rxBlocks]);
  });

  it('retries a stomped packet, and drops one that a link-request cuts without a word', () => {
    const rig = start();
    const [stomp, request] = [rig.symbol('stomp'), rig.symbol('inputStatus')];
    expect(rig.answerTo(...cut(rig, stomp), ...rig.units(long))).toEqual(['retry 0']);
    expect(rig.answerTo(request, ...cut(rig, request))).toEqual([
      'response 0 retryStopped',
      'response 0 ok',
    ]);
    expect(rig.answerTo(...cut(rig, rig.symbol('reset')), corrupt(stomp), corrupt(stomp))).toEqual([
      'retry 0',
      'notAccepted symbol',
    ]);
    expect(outcomes(rig)).toEqual(Array(3).fill([96, true]));
    expect(rig.pulses.symbol_error).toBe(2);
  });

  it('takes symbols at every place in a packet, and pulses once for each multicast-event', () => {
    const rig = start();
    const [event, reserved] = [rig.symbol('multicast'), rig.symbol('reserved')];
    const units = (ackId) => rig.units(packet(ackId, { length: 90 }), ackId);
    const all = [[event], [event, event, reserved]].flatMap((embedded, ackId) =>
      units(ackId).flatMap((unit, n) => (n % (3 * ackId + 1) === 0 ? [unit, ...embedded] : [unit])),
    );
    expect(rig.answerTo(...all)).toEqual(['accepted 0', 'accepted 1']);
    expect(rig.good.map(({ data }) => hex(data))).toEqual(
      [0, 1].map((n) => hex(rig.wire(packet(n, { length: 90 }), n))),
    );
    expect(rig.pulses.multicastEvent).toBe(all.filter((unit) => unit === event).length);
  });

  it('loses no acknowledgement with the shortest packets one way and all lengths the other', () => {
    const rig = start();
    for (const tag of range(250)) rig.partner.send(packet(tag, { length: 6 + 2 * (tag % 3) }));
    for (const tag of range(20)) rig.write(packet(tag, { length: 272 - 14 * tag }));
    rig.settle();
    expect([tagsOf(rig.received), tagsOf(rig.partner.delivered)]).toEqual([range(250), range(20)]);
    expect([rig.partner.isSettled, rig.flags(), rig.line.port.violations]).toEqual([true, [], []]);
  });

  it('refuses all but maintenance packets while the input is disabled, and then resumes', () => {
    const rig = start();
    rig.control('input', false);
    rig.partner.send(packet(1, { ftype: 8 }));
    rig.partner.send(packet(2));
    rig.run(300);
    expect(rig.said().slice(0, 3)).toEqual([
      'accepted 0',
      'notAccepted stopped',
      'response 1 errorStopped',
    ]);
    expect([tagsOf(rig.received), rig.flags()[0]]).toEqual([[1], 'inErrorMet']);
    rig.set({ input_enable: true });
    rig.settle();
    expect(tagsOf(rig.received)).toEqual([1, 2]);
  });

  it('passes over a bad CRC, ackID or symbol with checking off', () => {
    const rig = start();
    rig.control('skipChecks', true);
    expect(rig.answerTo(...rig.units(long).with(5, corrupt(rig.units(long)[5])))).toEqual([
      'accepted 0',
    ]);
    expect(outcomes(rig)).toEqual([[104, false]]);
    expect(rig.answerTo(...rig.units(long, 5))).toEqual(['accepted 1']);
    expect(rig.answerTo(corrupt(rig.symbol('multicast')))).toEqual([]);
  });

  it('delivers a flip of the reserved bit that the CRC leaves out', () => {
    const rig = start();
    const wire = rig.wire(packet(1));
    wire[0] ^= rig.format === 'serial' ? 0x04 : 0x08;
    expect(rig.answerTo(...packetUnits(rig.format, wire))).toEqual(['accepted 0']);
    expect(rig.good.map(({ data }) => hex(data))).toEqual([hex(wire)]);
  });

  it('has a packet sent again if its reader alone is reset while it comes in', () => {
    const rig = start();
    rig.isReading = false;
    rig.partner.send(packet(1, { length: 272 }));
    rig.until(() => rig.get('arxwlevel') < rig.c.rxBlocks);
    rig.set({ arxreset_n: false });
    rig.set({ arxreset_n: true });
    rig.isReading = true;
    rig.settle(150);
    expect([outcomes(rig), rig.get('arxwlevel')]).toEqual([[[276, false]], rig.c.rxBlocks]);
  });
}
