import { readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { range } from '@ip/common';
import { lacks, scratchFolder } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { bytes, ffmpeg, noise, pipe, read, tool, written } from '../files.testing.js';
import { stillFormat } from '../index.js';
import { encodeChunk, pngSignature } from './chunks.js';

function png([width, height, depth, type], stored, ...more) {
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, depth, type, 0, 0, 0]);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  const data = encodeChunk('IDAT', deflateSync(Buffer.from(stored)));
  const chunks = [encodeChunk('IHDR', header), ...more, data, encodeChunk('IEND', [])];
  return Buffer.concat([bytes(pngSignature), ...chunks]);
}

/** As ImageMagick gives any picture: 16-bit RGBA. */
function asRgba16({ format, frames: [planes] }) {
  const colors = format.color === 'rgb' ? planes.slice(0, 3) : [0, 0, 0].map(() => planes[0]);
  const wide = (sample) => Math.round((sample * 65535) / (2 ** format.bits - 1));
  return [...planes[0]].flatMap((_, at) => [
    ...colors.map((plane) => wide(plane[at])),
    format.hasAlpha ? wide(planes.at(-1)[at]) : 65535,
  ]);
}

function magickReads(file) {
  const data = tool('convert', 'png:- -depth 16 -endian MSB rgba:-', file);
  return Array.from({ length: data.length / 2 }, (_, at) => data.readUInt16BE(2 * at));
}

describe.skipIf(lacks('convert', 'ffmpeg'))('PNG against other programs', () => {
  const as = (type, depth) => `-define png:color-type=${type} -define png:bit-depth=${depth}`;
  const fade = '-alpha set -channel A -fx i/w +channel';
  const kinds = [
    ...[1, 2, 4, 8, 16].map((depth) => [0, depth, `-colorspace gray -depth ${depth}`]),
    ...[1, 2, 4, 8].map((depth) => [
      3,
      depth,
      `-colors ${Math.min(2 ** depth, 99)} -depth 8 -type Palette`,
    ]),
    [3, 8, '-depth 8 -colors 20 -alpha set -channel A -fx i>3 +channel -type PaletteAlpha'],
    [2, 8, '-depth 8 -fill red -region 2x2 -colorize 100 +region -transparent red'],
    [2, 16, '-depth 16'],
    [4, 8, `-colorspace gray ${fade}`],
    [4, 16, `-colorspace gray ${fade}`],
    [6, 8, fade],
    [6, 16, fade],
  ];
  it.each(kinds)('reads type %i of %i bits, also interlaced (%s)', async (type, depth, how) => {
    const forced = type === 3 ? '-strip' : as(type, depth);
    const folder = scratchFolder();
    const steps = `rose: -resize 19x11! ${how} ${forced} -write ${folder}/a.png -interlace PNG`;
    tool('convert', `${steps} ${folder}/b.png`);
    const files = ['a', 'b'].map((name) => readFileSync(`${folder}/${name}.png`));
    const expected = magickReads(files[0]);
    for (const [interlace, file] of files.entries()) {
      expect([file[25], file[24], file[28]]).toEqual([type, depth, interlace]);
      expect(asRgba16(await read(pipe(file)))).toEqual(expected);
    }
  });

  it.each(['1x1', '2x5', '5x2'])(
    'reads %s interlaced, where some passes are empty',
    async (size) => {
      const file = tool('convert', `rose: -resize ${size}! -interlace PNG PNG24:-`);
      expect(file[28]).toBe(1);
      expect(asRgba16(await read(file))).toEqual(magickReads(file));
    },
  );

  it('reads each row filter as ffmpeg writes it', async () => {
    const format = stillFormat({ width: 9, height: 6 }, 8, 'rgb');
    const source = await written('a.ppm', format, [noise(format)]);
    const folder = scratchFolder();
    const filters = ['sub', 'up', 'avg', 'paeth'];
    const outputs = filters.map((filter) => `-pred ${filter} ${folder}/${filter}.png`);
    ffmpeg(`-f ppm_pipe -i - ${outputs.join(' ')} -f null`, source);
    for (const filter of filters) {
      expect((await read(readFileSync(`${folder}/${filter}.png`))).frames).toEqual([noise(format)]);
    }
  });

  it.each([
    [8, 'gray', false],
    [4, 'gray', true],
    [8, 'rgb', true],
    [10, 'rgb', false],
    [16, 'rgb', true],
  ])('writes %i-bit %s, alpha %s, for ImageMagick', async (bits, color, hasAlpha) => {
    const format = stillFormat({ width: 7, height: 5 }, bits, color, hasAlpha);
    const frames = [noise(format)];
    const file = await written('A.PNG', format, frames);
    expect(magickReads(file)).toEqual(asRgba16({ format, frames }));
    if (bits >= 8) expect(await read(file)).toEqual({ format, frames });
  });
});

it.each([
  [0, 1 << 20],
  [0, 777],
  [9, 1 << 20],
  [9, 13],
])('reads a large PNG of level %i, in chunks of up to %i bytes', async (level, size) => {
  const [plane] = noise(stillFormat({ width: 300, height: 250 }, 4, 'gray'));
  const rows = range(250).flatMap((y) => [0, ...plane.subarray(300 * y, 300 * (y + 1))]);
  const data = deflateSync(Buffer.from(rows), { level });
  const chunks = range(Math.ceil(data.length / size)).map((index) =>
    encodeChunk('IDAT', data.subarray(index * size, (index + 1) * size)),
  );
  const signatureAndHeader = png([300, 250, 8, 0], []).subarray(0, 33);
  const { frames } = await read(
    Buffer.concat([signatureAndHeader, ...chunks, encodeChunk('IEND', [])]),
  );
  expect(Buffer.compare(frames[0][0], plane)).toBe(0);
});

describe('a bad PNG', () => {
  const good = png([2, 1, 8, 0], [0, 5, 6]);
  const flipped = Buffer.from(good);
  flipped[44] ^= 1;

  it('is refused if much follows its last row', async () => {
    const padding = encodeChunk('IDAT', Buffer.alloc(1 << 17));
    const file = Buffer.concat([good.subarray(0, -12), padding, good.subarray(-12)]);
    await expect(read(file)).rejects.toThrow('more pixel data than 2 x 1 takes');
  });

  it('is refused wherever it is cut', async () => {
    expect((await read(good)).frames).toEqual([[Uint8Array.of(5, 6)]]);
    for (let length = 1; length < good.length; length++) {
      await expect(read(good.subarray(0, length))).rejects.toThrow('cut short');
    }
  });

  it.each([
    ['2000000000 x 9 is past the limit', png([2e9, 9, 8, 0], [0])],
    ['more pixel data than 2 x 1 takes', png([2, 1, 8, 0], Buffer.alloc(1 << 24))],
    ['less pixel data than 2 x 2 takes', png([2, 2, 8, 0], [0, 5, 6])],
    ['IDAT chunk fails its checksum', flipped],
    ['unknown filter 9', png([2, 1, 8, 0], [9, 5, 6])],
    ['no colour type 2 of 4 bits', png([2, 1, 4, 2], [0])],
    ['no palette', png([1, 1, 8, 3], [0, 0])],
    ['colour 1 is not in its palette', png([1, 1, 8, 3], [0, 1], encodeChunk('PLTE', [1, 2, 3]))],
    ['does not inflate', png([1, 1, 8, 0], [0, 1], encodeChunk('IDAT', Buffer.alloc(40, 7)))],
    ['animated', png([1, 1, 8, 0], [0, 1], encodeChunk('fdAT', [0]))],
    ['several PNG files', Buffer.concat([good, good])],
  ])('says: %s', async (message, file) => {
    await expect(read(file)).rejects.toThrow(message);
  });
});
