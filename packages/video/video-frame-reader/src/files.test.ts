import { range } from '@ip/common';
import { lacks } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { ffmpeg, readPictures, rose, runFiles } from '../../video/src/video.testing.js';
import { selectFrame, videoFrameReader } from './index.js';

const linux = videoFrameReader.preset('linux');
const jsonl = (lines) => lines.map((line) => JSON.stringify(line)).join('\n');
const writes = (pairs) => pairs.map(([byteOffset, data]) => ({ op: 'write', byteOffset, data }));

/** What Linux's altvipfb writes for 1024 x 768 at 1 MiB. */
const linuxStart = [
  [16, 1_048_576],
  [20, 196_608],
  [24, 786_432],
  [32, 1024],
  [36, 768],
  [40, 3],
  [12, 0],
  [0, 1],
];

describe("Linux's start sequence", () => {
  it('is the one that selectFrame writes', () => {
    const frame = {
      base: 1_048_576,
      words: 196_608,
      patterns: 786_432,
      width: 1024,
      height: 768,
      interlace: 3,
    };
    expect(selectFrame(frame).map(({ address, data }) => [4 * address, data])).toEqual(
      linuxStart.slice(0, -1),
    );
  });

  it.skipIf(lacks('ffmpeg'))("shows ffmpeg's image of a frame buffer, blue lowest", async () => {
    const picture = '-f lavfi -i testsrc=s=1024x768 -frames:v 1';
    const inputs = {
      'start.jsonl': jsonl(writes(linuxStart)),
      'fb.raw': ffmpeg(`${picture} -pix_fmt bgr0 -f rawvideo`),
    };
    const expected = ffmpeg(`${picture} -f image2pipe -c:v ppm`);
    for (const simulation of [undefined, {}]) {
      const { bytes, notes } = await runFiles(
        videoFrameReader,
        inputs,
        'out.ppm',
        linux,
        simulation,
      );
      expect(Buffer.compare(bytes, expected)).toBe(0);
      expect(notes).toEqual(['the fourth plane is taken as padding, and is not written']);
    }
  });
});

describe.skipIf(lacks('ffmpeg') || lacks('convert'))('pictures come back from memory', () => {
  const clip = (filter) =>
    ffmpeg(`-f lavfi -i testsrc2=s=48x36 -frames:v 3 -vf ${filter} -f yuv4mpegpipe`);

  it.each([
    ['rose.ppm', () => rose(), {}],
    ['rose.ppm', () => rose(), linux],
    ['rose.png', () => rose('png32'), {}],
    ['rose.ppm', () => rose(), { planesInParallel: 1, planesInSequence: 3, masterWidth: 16 }],
    ['clip.y4m', () => clip('format=yuv420p'), {}],
    ['clip.y4m', () => clip('format=yuv422p10,setfield=bff'), {}],
  ])('%s, case %#', async (name, make, values) => {
    const bytes = make();
    const { frames } = await readPictures(name, bytes);
    for (const simulation of [undefined, { stall: 0.2 }]) {
      const result = await runFiles(videoFrameReader, { [name]: bytes }, name, values, simulation);
      expect(result.frames).toEqual(frames);
    }
  });

  it('by a script that flips between two descriptors', async () => {
    const bytes = clip('format=yuv444p');
    const [first, second] = (await readPictures('clip.y4m', bytes)).frames;
    const loads = range(3).map((at) => ({ op: 'load', address: `0x${at}0000` }));
    const script = jsonl([
      ...loads,
      ...writes([
        [44, 0x10000],
        [0, 3],
        [12, 1],
      ]),
      { op: 'take', count: 3 },
      { op: 'read', address: 2 },
    ]);
    const { frames, notes } = await runFiles(
      videoFrameReader,
      { 'clip.y4m': bytes, 's.jsonl': script },
      'out.y4m',
    );
    expect(frames).toEqual([first, second, second]);
    expect(notes).toEqual(['read 1 gave 2, with the interrupt high']);

    const short = { 'clip.y4m': bytes, 's.jsonl': jsonl(writes([[0, 1]])) };
    await expect(runFiles(videoFrameReader, short, 'out.y4m')).rejects.toThrow(
      'loads fewer pictures',
    );
  });
});

it.each([
  ['{"op":"poll"}', 'line 1: op is "poll"'],
  ['\n{"op":"write","address":1}', 'line 2: a write needs data'],
  ['{"op":"write","adress":1,"data":1}', 'a write has no "adress"'],
  ['{"op":"read","byteOffset":6}', 'multiple of 4'],
  ['{"op":"read","address":32}', 'from 0 to 31'],
  ['{"op":"write","address":13,"data":786432}', 'patterns to 786432, but a core of 640 x 480'],
  ['7', 'must be an object'],
  ['{"op":"write","address":0,"data":1}', 'shows 0x40, where nothing was loaded'],
])('refuses the script %j', async (script, message) => {
  const inputs = { 's.jsonl': script, 'fb.raw': new Uint8Array(64) };
  await expect(runFiles(videoFrameReader, inputs, 'out.png')).rejects.toThrow(message);
});

it('refuses an image of memory with no script', async () => {
  const run = runFiles(videoFrameReader, { 'fb.raw': new Uint8Array(64) }, 'out.png');
  await expect(run).rejects.toThrow('needs a .jsonl script');
});
