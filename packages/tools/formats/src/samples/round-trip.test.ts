import { intArrayOf, memorySink, Random, range, toAsync } from '@ip/common';
import { expect, it } from 'vitest';
import { choppySource, readAll, samples, written } from '../files.testing.js';
import { sampleCapacity, writeSamples } from '../index.js';

const s16 = { width: 16, signed: true };
const NAMES = ['a.txt', 'a.csv', 'a.tsv', 'a.wav', 'a.npy', 'a.s16', 'a.s32'];

it.each(NAMES)('%s depends only on the values, and reads back under any split', async (name) => {
  for (let seed = 0; seed < 40; seed++) {
    const random = new Random(seed);
    const signed = random.chance(0.7);
    const width = random.int(1, Math.min(80, sampleCapacity(name)) - (signed ? 0 : 1));
    const layout = { channels: random.int(1, 5), format: { width, signed } };
    const values = range(layout.channels * random.int(0, 260)).map(() =>
      random.value(layout.format),
    );
    const pieces = [];
    for (let at = 0; at < values.length;) {
      const piece = values.slice(at, (at += layout.channels * random.int(0, 30)));
      const roomy = { width: Math.max(width, random.pick([1, 20, 40, 70])), signed };
      pieces.push(intArrayOf(roomy, piece));
    }
    const bytes = await written(name, layout, [intArrayOf(layout.format, values)]);
    expect(Buffer.compare(await written(name, layout, pieces), bytes)).toBe(0);
    const source = choppySource(name, bytes, seed, 200);
    const read = await readAll(source, { width, signed, channels: layout.channels });
    expect(read.values).toEqual(values);
  }
});

it('carries more samples than one block holds', async () => {
  const data = Int16Array.from({ length: 150_000 }, (_, index) => index * 7919);
  const bytes = await written('a.csv', { channels: 3, format: s16 }, [data]);
  expect((await samples('a.csv', bytes, s16)).numbers.join()).toBe(data.join());
});

it('writes known bytes', async () => {
  const write = async (name) =>
    Buffer.from(await written(name, { channels: 2, format: s16 }, [Int16Array.of(1, -2, 0, 300)]));
  expect(String(await write('-'))).toBe('1 -2\n0 300\n');
  expect(String(await write('a.CSV'))).toBe('1,-2\n0,300\n');
  expect(String(await write('a.tsv'))).toBe('1\t-2\n0\t300\n');
  expect((await write('a.s16')).toString('hex')).toBe('0100feff00002c01');
  expect((await write('a.s32')).toString('hex')).toBe('01000000feffffff000000002c010000');
});

it('names the place of a fault in a raw file', async () => {
  const bytes = new Uint8Array(Int16Array.of(1, 2, 3, 2048).buffer);
  await expect(samples('a.s16', bytes, { width: 12, channels: 2 })).rejects.toThrow(
    'sample 1, channel 1 (counted from 0): 2048 is outside the 12-bit signed range -2048 to 2047; make room for 2048',
  );
  await expect(samples('a.s16', bytes, { channels: 3 })).rejects.toThrow(
    'ends in the middle of sample 1',
  );
});

it('refuses what a file cannot hold', async () => {
  expect(['-', 'a.npy', 'a.WAV', 'a.s16'].map(sampleCapacity)).toEqual([Infinity, 64, 32, 16]);
  expect(() => sampleCapacity('a.mp3')).toThrow('.txt, .csv, .tsv, .wav, .npy, .s16, .s32');
  const unsigned = { channels: 1, format: { width: 16, signed: false } };
  await expect(written('a.s16', unsigned, [])).rejects.toThrow('17 bits are needed');
  const layout = { channels: 1, format: s16 };
  await expect(written('a.s16', layout, [Int32Array.of(32768)])).rejects.toThrow('does not fit');
  const pipe = { ...memorySink('a.npy'), patch: undefined };
  await expect(writeSamples(pipe, layout, toAsync([]))).rejects.toThrow('cannot go to a pipe');

  const drain = { name: 'a.wav', write: async () => {} };
  const blocks = Array(4096).fill({ channels: 1, data: new Int16Array(1 << 19) });
  await expect(writeSamples(drain, layout, toAsync(blocks))).rejects.toThrow('more than 4 GiB');
});
