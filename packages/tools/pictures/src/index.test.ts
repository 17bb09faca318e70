import { describe, expect, it } from 'vitest';
import { bytes, noise, pipe, read, written } from './files.testing.js';
import { stillFormat, toRgba } from './index.js';

const size = { width: 2, height: 1 };
const [gray, rgb, ycbcr] = ['gray', 'rgb', 'ycbcr'].map((color) => stillFormat(size, 8, color));

describe('picture files', () => {
  it.each([
    ['', 'standard input: it is empty'],
    ['\xff\xd8\xff\xe0', 'this is a JPEG file'],
    ['\xff\xfeP\x002\0', 'UTF-16'],
    ['\x89PNG\n\x1a\n\0\0', 'copied as text'],
    ['1,2,3\n', 'it starts with "1,2,3\\n"'],
  ])('names what %j is', async (text, message) => {
    await expect(read(pipe(bytes(text)))).rejects.toThrow(message);
  });

  it.each([
    ['a.y4m', rgb, 1, 'cannot hold RGB'],
    ['a.pgm', rgb, 1, 'cannot hold RGB'],
    ['a.png', ycbcr, 1, 'cannot hold YCbCr'],
    ['a.ppm', ycbcr, 1, 'cannot hold YCbCr'],
    ['a.ppm', { ...rgb, hasAlpha: true }, 1, 'cannot hold alpha'],
    ['-', { ...ycbcr, bits: 11 }, 1, 'standard output: Y4M holds samples of 8, 9, 10, 12, 14, 16'],
    ['a.png', { ...rgb, bits: 20 }, 1, 'up to 16 bits, not 20'],
    ['a.png', rgb, 2, 'holds one picture'],
    ['a.png', rgb, 0, 'no picture'],
    ['a.jpg', rgb, 1, 'use .png, .ppm, .pgm or .y4m'],
  ])('refuses to lose something in %s (%#)', async (name, format, count, message) => {
    const frames = Array.from({ length: count }, () => noise(format));
    await expect(written(name, format, frames)).rejects.toThrow(message);
  });

  it('refuses frames that do not fit their format', async () => {
    await expect(written('a.pgm', gray, [[Uint8Array.of(1)]])).rejects.toThrow('1 samples, not 2');
    await expect(written('a.pgm', gray, [[Uint16Array.of(1, 256)]])).rejects.toThrow('past 8 bits');
  });

  it('sends RGB down a pipe as PPM, and fills a PPM with grey', async () => {
    const plane = Uint16Array.of(65, 66);
    const expected = bytes('P6\n2 1\n255\nAAABBB');
    expect(await written('-', rgb, [[plane, plane, plane]])).toEqual(expected);
    expect(await written('a.ppm', gray, [[plane]])).toEqual(expected);
  });

  it('paints previews', () => {
    // Red of BT.601, and a darker pixel that shares its chroma, at 10 bits.
    const planes = [Uint16Array.of(326, 64), Uint16Array.of(361), Uint16Array.of(960)];
    const painted = toRgba({ ...ycbcr, bits: 10, sampling: '422' }, planes);
    expect([...painted]).toEqual([255, 0, 0, 255, 179, 0, 0, 255]);
    const faded = toRgba({ ...gray, bits: 4, hasAlpha: true }, [
      [15, 1],
      [0, 15],
    ]);
    expect([...faded]).toEqual([255, 255, 255, 0, 17, 17, 17, 255]);
  });
});
