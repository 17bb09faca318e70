import { Random, range } from '@ip/common';
import { expect, it } from 'vitest';
import { listOf, randomPackets } from '../designs.testing.js';
import { PacketAssembler, packetRows } from '../index.js';

const counting = (length) => [{ data: Uint8Array.from(range(length), (byte) => byte + 1) }];

it('puts the first byte on top, and counts unused low bytes', () => {
  expect(listOf(packetRows({ width: 32, parity: 'odd' }, counting(5)))).toEqual([
    { dat: 0x01020304, sop: 1, eop: 0, mty: 0, err: 0, par: 0 },
    { dat: 0x05000000, sop: 0, eop: 1, mty: 3, err: 0, par: 1 },
  ]);
  const { dat, mty, par } = packetRows({ width: 64, parity: 'even' }, counting(11));
  expect([dat, [...mty], [...par]]).toEqual([
    [0x0102030405060708n, 0x090a0b0000000000n],
    [0, 5],
    [1, 1],
  ]);
  expect(packetRows({ width: 8 }, counting(2))).not.toHaveProperty('mty');
});

it('reads back what it wrote at every width, whatever the padding', () => {
  const random = new Random(1);
  for (const bytes of range(32)) {
    const link = { width: 8 * (bytes + 1), addressWidth: 2 };
    const sent = randomPackets(random, 40, 40, { ports: 4 });
    expect(new PacketAssembler(link).push(packetRows(link, sent, random))).toEqual(sent);
  }
});

it('refuses packets that a link cannot carry, and words that make no packet', () => {
  const [packet] = counting(3);
  expect(() => packetRows({ width: 8 }, counting(0))).toThrow('packet 0 is empty');
  expect(() => packetRows({ width: 8 }, [{ ...packet, port: 1 }])).toThrow('has ports 0 to 0');
  expect(() => packetRows({ width: 8, error: 'none' }, [{ ...packet, error: true }])).toThrow(
    'err',
  );
  expect(() => packetRows({ width: 16, packets: false }, [packet])).toThrow('whole words of 2');

  const assembler = new PacketAssembler({ width: 8 });
  expect(() => assembler.push({ dat: [1n], sop: [0n], eop: [1n] })).toThrow('outside a packet');
  assembler.push({ dat: [1n], sop: [1n], eop: [0n] });
  expect(() => assembler.finish()).toThrow('1 packet never ended');
});
