import { readFileSync } from 'node:fs';
import { toAsync } from '@ip/common';
import { lacks, scratchFolder } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { bytes, ffmpeg, pipe, raw, read, written } from '../files.testing.js';
import { openPictures } from '../index.js';

const mono = (tags, rest) => bytes(`YUV4MPEG2 W2 H1 Cmono${tags}\n${rest}`);

describe('Y4M', () => {
  it.skipIf(lacks('ffmpeg')).each([
    ['gray', { color: 'gray', bits: 8, range: 'full' }],
    ['gray12le', { color: 'gray', bits: 12 }],
    ['yuv420p -s 17x9', { sampling: '420', siting: 'center', width: 17, height: 9 }],
    ['yuv420p -chroma_sample_location left', { siting: 'left', range: 'limited' }],
    ['yuv420p -chroma_sample_location topleft', { siting: 'topLeft' }],
    ['yuv422p10le -vf setfield=tff -field_order tt', { sampling: '422', scan: 'topFirst' }],
    ['yuv444p16le -vf setfield=bff -field_order bb', { bits: 16, scan: 'bottomFirst' }],
    ['yuva444p', { hasAlpha: true, frameRate: { numerator: 30000, denominator: 1001 } }],
  ])('reads and writes %s as ffmpeg does', async (how, expected) => {
    const source = '-f lavfi -i testsrc=s=18x10:r=ntsc';
    const clip = `-frames:v 2 -pix_fmt ${how} -strict -1`;
    const path = `${scratchFolder()}/clip.y4m`;
    const samples = ffmpeg(`${source} ${clip} ${path} ${clip} -f rawvideo`);
    const file = readFileSync(path);
    const { format, frames } = await read(pipe(file, 61));
    expect(format).toMatchObject(expected);
    const again = await written('-', format, frames);
    expect(again).toEqual(bytes(file.toString('latin1').replace(/ XYSCSS=\w+/, '')));
    expect(raw(frames)).toEqual(samples);
  });

  it('takes the parameters of frames', async () => {
    const { format, frames } = await read(mono(' Im', 'FRAME Ibii Xa=1\nabFRAME Ibii\ncd'));
    expect([format.scan, raw(frames).toString()]).toEqual(['bottomFirst', 'abcd']);
  });

  it('reads no further than the frame asked for, and reuses its memory on request', async () => {
    let taken = 0;
    function* chunks() {
      yield mono('', '');
      for (;;) yield bytes(`FRAME\n${taken++}x`);
    }
    const source = { name: '-', chunks: toAsync(chunks()) };
    const { frames } = await openPictures(source, { reusesFrames: true });
    const seen = [];
    for await (const [plane] of frames) if (seen.push(plane) === 3) break;
    expect([taken, new Set(seen).size, seen[0][0]]).toEqual([3, 1, '2'.charCodeAt(0)]);
  });

  it.each([
    [mono('', 'FRAME\nabFRAME\nc'), 'frame 2 has 1 of its 2 bytes'],
    [mono('', 'FRAME\nabFRA'), 'cut short at the start of frame 2'],
    [mono('', 'FRAME\nabcFRAME\nabc'), 'frame 2 starts with "cFRAME\\n", not FRAME'],
    [mono('', ''), 'no frame'],
    [mono('10', 'FRAME\n\0\0\0\x04'), 'sample of 1024, past 10 bits'],
    [mono(' W999999999', 'FRAME\n'), 'past the limit'],
    [mono(' H-1', 'FRAME\n'), '"H-1", where H and the height belong'],
    [mono(' F25', 'FRAME\n'), '"F25", where a ratio'],
    [mono(' C411', 'FRAME\n'), 'ffmpeg -pix_fmt yuv444p'],
    [mono(' Im', 'FRAME Itii\nabFRAME I1pp\nab'), 'interlacing changes at frame 2'],
    [mono(' X'.repeat(3000), ''), 'over 4096 bytes'],
    [bytes('YUV4MPEG2 W2'), 'header is cut short'],
  ])('refuses bad file %#', async (file, message) => {
    await expect(read(file)).rejects.toThrow(message);
    await expect(read(pipe(file))).rejects.toThrow(message);
  });
});
