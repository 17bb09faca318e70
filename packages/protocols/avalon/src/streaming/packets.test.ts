import { sint, uint } from '@ip/hdl';
import { expect, it } from 'vitest';
import { packetRows, packetsOf } from '../index.js';

const bytes = { data: uint(32), symbolsPerBeat: 4, packets: true, emptyWidth: 2, errorWidth: 1 };

it.each([
  ['high', [0x01020304n, 0x05000000n]],
  ['low', [0x04030201n, 0x00000005n]],
])('packs symbols with the first %s', (firstSymbol, data) => {
  const options = { ...bytes, firstSymbol };
  const packet = { symbols: [1n, 2n, 3n, 4n, 5n], error: [0n, 1n] };
  const rows = packetRows(options, [packet]);
  expect(rows).toMatchObject([
    { data: data[0], sop: 1n, eop: 0n, empty: 0n, error: 0n },
    { data: data[1], sop: 0n, eop: 1n, empty: 3n, error: 1n },
  ]);
  expect(packetsOf(options, rows)).toEqual([packet]);
});

it('keeps the sign of samples, and a channel for each beat', () => {
  const options = { data: sint(8), packets: true, channelWidth: 2 };
  const packet = { symbols: [-128n, 127n, -1n], channel: [0n, 1n, 2n] };
  expect(packetsOf(options, packetRows(options, [packet]))).toEqual([packet]);
});

it.each([
  [{}, { symbols: [] }, 'packet 0 has no symbols'],
  [{}, { symbols: [1, 256] }, 'packet 0: symbol 1 is 256; it must be a whole number from 0 to 255'],
  [{}, { symbols: [1], channel: 1 }, 'packet 0: the channel is 1'],
  [{}, { symbols: [1], error: [0, 1] }, 'packet 0 has 1 beat but 2 errors'],
  [{ emptyWidth: 0 }, { symbols: [1] }, 'packet 0 leaves 3 symbols empty'],
])('refuses what the link cannot carry: %o %o', (options, packet, message) => {
  expect(() => packetRows({ ...bytes, ...options }, [packet])).toThrow(message);
});

it('drops no beat of a broken capture in silence', () => {
  const [first, last] = packetRows(bytes, [{ symbols: [1, 2, 3, 4, 5] }]);
  expect(() => packetsOf(bytes, [first])).toThrow('1 packet never ended');
  expect(() => packetsOf(bytes, [last])).toThrow('beat 0 is outside a packet');
  expect(() => packetsOf(bytes, [first, first])).toThrow('beat 1 starts a packet inside another');
});
