import { lacks } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { bytes, ffmpeg, noise, pipe, raw, read, tool, written } from '../files.testing.js';
import { stillFormat } from '../index.js';

describe('PPM and PGM', () => {
  it.each([
    'P2 2 1 255 10 200',
    '\xef\xbb\xbfP2\r\n# 9 9\r\n2 1\r\n255\r\n10 # ten\r\n200\r\n\r\n',
    'P5#a\n2#b\n1\n255\n\n\xc8',
    'P5\r\n2 1\r\n255\r\n\n\xc8',
    'P5 2 1 255\r\n\xc8',
    'P5 2 1 255 \n\xc8\n',
  ])('reads %j', async (text) => {
    expect((await read(bytes(text))).frames).toEqual([[Uint8Array.of(10, 200)]]);
  });

  it.each([
    [1023, 10, [0, 1, 1023]],
    [15, 4, [0, 1, 15]],
    [3, 8, [0, 85, 255]],
    [100, 8, [0, 3, 255]],
    [1000, 16, [0, 66, 65535]],
  ])('takes a maxval of %i as %i bits', async (maxval, bits, samples) => {
    const { format, frames } = await read(bytes(`P2 3 1 ${maxval} 0 1 ${maxval}`));
    expect([format.bits, [...frames[0][0]]]).toEqual([bits, samples]);
  });

  it.each([
    ['P6 2 2 255\nabcdef', 'picture 1 has 6 of its 12 samples'],
    ['P2 2 2 255 1 2 3', 'picture 1 has 3 of its 4 samples'],
    ['P5 2 ', 'cut short in the header'],
    ['P5 99999 99999 255\n', 'past the limit'],
    ['P5 0 4 255\n', 'no pixels'],
    ['P5 1 1 70000\n', 'maxval is 70000'],
    ['P2 1 1 255 256', 'sample of 256, above its maxval'],
    ['P5 1 1 15\nA', 'sample of 65, above its maxval'],
    ['P2 1 1 255 1.5', 'found "1." where a whole number belongs'],
    ['P5 1 1 255\nAB', 'more data than'],
    ['P2 1 1 255 0 P2 2 1 255 0 0', 'picture 2 is 2 x 1 8-bit grey, but the first is 1 x 1'],
  ])('refuses %j', async (text, message) => {
    await expect(read(pipe(bytes(text), 3))).rejects.toThrow(message);
  });

  it.skipIf(lacks('convert')).each([
    [8, 'rgb', 'ppm'],
    [16, 'rgb', 'ppm'],
    [8, 'gray', 'pgm'],
  ])('passes two %i-bit %s pictures through ImageMagick', async (bits, color, kind) => {
    const format = stillFormat({ width: 9, height: 4 }, bits, color);
    const frames = [noise(format, 1), noise(format, 2)];
    const file = await written(`a.${kind}`, format, frames);
    expect(await read(pipe(tool('convert', `- ${kind}:-`, file)))).toEqual({ format, frames });
    const plain = tool('convert', `- -compress none ${kind}:-`, file);
    expect(await read(pipe(plain))).toEqual({ format, frames });
  });

  it.skipIf(lacks('convert'))('writes a depth that ImageMagick understands', async () => {
    const format = stillFormat({ width: 3, height: 1 }, 10, 'gray');
    const file = await written('a.pgm', format, [[Uint16Array.of(1, 512, 1023)]]);
    const { frames } = await read(tool('convert', '- -depth 16 pgm:-', file));
    expect([...frames[0][0]]).toEqual([64, 32800, 65535]);
  });

  it.skipIf(lacks('ffmpeg'))('reads a clip from ffmpeg, with R, G and B in order', async () => {
    const clip = '-f lavfi -i testsrc=s=24x10 -frames:v 3';
    const { frames } = await read(pipe(ffmpeg(`${clip} -c:v ppm -f image2pipe`), 100));
    const reordered = frames.map(([red, green, blue]) => [green, blue, red]);
    expect(raw(reordered)).toEqual(ffmpeg(`${clip} -pix_fmt gbrp -f rawvideo`));
  });
});
