import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { range } from '@ip/common';
import { lacks, runTool, scratchFolder } from '@ip/testing';
import { controlPacket, readRegister, setGo, videoPacket, writeRegister } from '@ip/video';
import { describe, expect, it } from 'vitest';
import { controlsIn, framesIn, largestDifference } from '../../video/src/video.testing.js';
import { readPictures, repliesIn, runBoth, runFiles } from '../../video/src/video.testing.js';
import { videoInterlacer } from './index.js';

const grey = (values) => videoInterlacer.configure({ planesInParallel: 1, ...values });
const counting = (length) => videoPacket([Uint8Array.from(range(length), (at) => at + 1)]);
const frame = (width, height, interlace = 0b0011) => [
  controlPacket({ width, height }, interlace),
  counting(width * height),
];
const samplesIn = (results) => framesIn(results).map(([plane]) => [...plane]);
const codesIn = (results) => controlsIn(results).map(({ interlace }) => interlace);
const [f0, f1] = [0b1011, 0b1111];

describe('the interlacer', () => {
  it('keeps even and odd rows by turns, also with no new control packet', async () => {
    const results = await runBoth(grey(), [...frame(2, 4), counting(8), ...frame(2, 4)]);
    expect(samplesIn(results)).toEqual([
      [1, 2, 5, 6],
      [3, 4, 7, 8],
      [1, 2, 5, 6],
    ]);
    expect(controlsIn(results)).toEqual(
      [f0, f1, f0].map((interlace) => ({ width: 2, height: 2, interlace })),
    );
  });

  it('makes fields of 244 and 243 rows from 487', async () => {
    const results = await runBoth(grey({ height: 487 }), [...frame(1, 487), ...frame(1, 487)]);
    expect(controlsIn(results).map(({ height }) => height)).toEqual([244, 243]);
    expect(samplesIn(results).map(({ length }) => length)).toEqual([244, 243]);
  });

  it('keeps the first and last pixel at the full width', async () => {
    const plane = Uint16Array.from(range(2 * 2048));
    const events = [controlPacket({ width: 2048, height: 2 }), videoPacket([plane])];
    const results = await runBoth(grey({ width: 2048, bitsPerSample: 12 }), [...events, ...events]);
    expect(samplesIn(results).flat()).toEqual([...plane]);
  });

  it.each([
    ['f0', f0, f1],
    ['f1', f1, f0],
  ])('restarts at %s when the size changes', async (initialField, first, second) => {
    const sizes = [
      [2, 4],
      [3, 4],
      [3, 2],
      [3, 2],
    ];
    const events = sizes.flatMap(([width, height]) => frame(width, height));
    expect(codesIn(await runBoth(grey({ initialField }), events))).toEqual([
      first,
      first,
      first,
      second,
    ]);
  });

  it.each([
    [true, [f1, f1, f0, f0, f1]],
    [false, [f0, f1, f0, f1, f0]],
  ])(
    "follows a deinterlacer's nibbles if controlOverride is %s",
    async (controlOverride, codes) => {
      const events = [1, 1, 0, 0, 2].flatMap((nibble) => frame(1, 2, nibble));
      const results = await runBoth(grey({ controlOverride }), events);
      expect(codesIn(results)).toEqual(codes);
      expect(samplesIn(results)).toEqual(codes.map((code) => [code === f0 ? 1 : 2]));
    },
  );

  it('drops interlaced input, or passes it at any length', async () => {
    const events = [...frame(2, 2, 0b1001), counting(5), ...frame(1, 2)];
    expect(samplesIn(await runBoth(grey(), events))).toEqual([[1]]);
    const passed = await runBoth(grey({ passthrough: true }), events);
    expect(samplesIn(passed)).toEqual([[1, 2, 3, 4], [1, 2, 3, 4, 5], [1]]);
    expect(codesIn(passed)).toEqual([0b1001, 0b1101, f0]);
  });

  it('is turned off by register 2, from the next frame', async () => {
    const during = { after: 2, accesses: [writeRegister(2, 1), readRegister(1), readRegister(2)] };
    const results = await runBoth(grey({ runtimeControl: true }), [
      setGo(true),
      controlPacket({ width: 2, height: 2 }),
      { ...counting(4), during },
      counting(4),
    ]);
    expect(samplesIn(results)).toEqual([
      [1, 2],
      [1, 2, 3, 4],
    ]);
    expect(codesIn(results)).toEqual([f0, 0b0011]);
    expect(repliesIn(results)).toEqual([1, 1]);
  });

  it.each([
    [0, [0]],
    [2, [1, 2]],
    [5, [1, 2, 3, 0]],
    [7, [1, 2, 3, 7]],
    [10, [1, 2, 3, 7, 8, 9]],
    [20, [1, 2, 3, 7, 8, 9]],
  ])('ends a field well when %i of 12 pixels come', async (length, expected) => {
    const events = [controlPacket({ width: 3, height: 4 }), counting(length), counting(12)];
    expect(samplesIn(await runBoth(grey(), events))).toEqual([expected, [4, 5, 6, 10, 11, 12]]);
  });
});

describe.skipIf(lacks('ffmpeg', 'convert'))('on files', () => {
  function movingPhotograph(format) {
    const folder = scratchFolder();
    const ffmpeg = (line) => runTool('ffmpeg', ['-v', 'error', ...line.split(' ')], folder);
    runTool('convert', ['rose:', 'rose.png'], folder);
    ffmpeg(`-loop 1 -i rose.png -vf crop=48:40:3*n:n,format=${format} -frames 4 in.y4m`);
    return { ffmpeg, read: (name) => readFileSync(join(folder, name)) };
  }

  it.each([
    ['f0', 'top', 'yuv422p'],
    ['f1', 'bottom', 'yuv444p'],
  ])("from %s equals ffmpeg's interleave_%s", async (initialField, mode, format) => {
    const { ffmpeg, read } = movingPhotograph(format);
    ffmpeg(`-i in.y4m -vf tinterlace=interleave_${mode} out.y4m`);
    const theirs = await readPictures('out.y4m', read('out.y4m'));
    const ours = await runFiles(videoInterlacer, { 'in.y4m': read('in.y4m') }, 'out.y4m', {
      initialField,
    });
    expect(ours.frames.map((each, at) => largestDifference(each, theirs.frames[at]))).toEqual([
      0, 0,
    ]);
    expect(ours.format.frameRate).toEqual(theirs.format.frameRate);
    expect(ours.format.scan).toBe(`${mode}First`);

    const again = (values) =>
      runFiles(videoInterlacer, { 'in.y4m': ours.bytes }, 'out.y4m', values);
    await expect(again({})).rejects.toThrow('set passthrough=true');
    expect((await again({ passthrough: true })).bytes).toEqual(ours.bytes);
  });

  it('refuses 4:2:0', async () => {
    const files = { 'in.y4m': movingPhotograph('yuv420p').read('in.y4m') };
    await expect(runFiles(videoInterlacer, files, 'out.y4m')).rejects.toThrow('is 4:2:0, but');
  });
});
