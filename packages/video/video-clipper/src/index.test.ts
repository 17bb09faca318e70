import { lacks } from '@ip/testing';
import { controlPacket, setGo, readRegister, videoPacket, writeRegister } from '@ip/video';
import { expect, it } from 'vitest';
import * as check from '../../video/src/video.testing.js';
import { videoClipper } from './index.js';

const { controlsIn, framesIn, runBoth } = check;
const mono = (values) =>
  videoClipper.configure({ planesInParallel: 1, bitsPerSample: 16, ...values });

/** Each sample is 100 y + x. */
function numbered(width, height, interlace = undefined, length = width * height) {
  const plane = new Uint16Array(length).map((_, at) => 100 * Math.floor(at / width) + (at % width));
  return [controlPacket({ width, height }, interlace), videoPacket([plane])];
}

const samplesIn = (results) => framesIn(results).map(([plane]) => [...plane]);
const setWindow = (...values) => values.map((value, index) => writeRegister(2 + index, value));

it('trims each border, so that the output follows the input', async () => {
  const results = await runBoth(mono({ left: 1, right: 2, top: 2, bottom: 0 }), [
    ...numbered(5, 4),
    ...numbered(4, 3),
  ]);
  expect(samplesIn(results)).toEqual([[201, 202, 301, 302], [201]]);
  expect(controlsIn(results).map(({ width, height }) => [width, height])).toEqual([
    [2, 2],
    [1, 1],
  ]);
});

it('makes fields of 244 and 243 rows equal, and keeps their type', async () => {
  const core = mono({ method: 'rectangle', left: 0, top: 0, outputWidth: 2, outputHeight: 243 });
  const results = await runBoth(core, [...numbered(3, 244, 0b1001), ...numbered(3, 243, 0b1101)]);
  expect(controlsIn(results)).toEqual(
    [0b1001, 0b1101].map((interlace) => ({ width: 2, height: 243, interlace })),
  );
  expect(samplesIn(results).map((samples) => samples.at(-1))).toEqual([24_201, 24_201]);
});

it.each([2048, 2049, 2600])('keeps the first and last pixel at a width of %i', async (width) => {
  const core = mono({ width, left: 0, right: 0, top: 0, bottom: 0 });
  const frame = numbered(width, 2);
  const results = await runBoth(core, [...frame, ...numbered(width + 1, 1), ...frame], {});
  expect(framesIn(results)).toEqual([frame[1].planes, frame[1].planes]);
});

it('pads a short frame and drops the end of a long one', async () => {
  const core = mono({ left: 1, right: 1, top: 1, bottom: 1 });
  const events = [6, 2, 99, 16].flatMap((length) => numbered(4, 4, undefined, length));
  const whole = [101, 102, 201, 202];
  expect(samplesIn(await runBoth(core, events))).toEqual([
    [101, 0, 0, 0],
    [0, 0, 0, 0],
    whole,
    whole,
  ]);
});

it('assumes its own size before any control packet', async () => {
  const core = mono({ width: 32, height: 33, left: 30, right: 0, top: 32, bottom: 0 });
  expect(samplesIn(await runBoth(core, [numbered(32, 33)[1]]))).toEqual([[3230, 3231]]);
});

it('takes a new window for each frame, cuts it to fit, and sends nothing for an empty one', async () => {
  const [control, video] = numbered(4, 3);
  const results = await runBoth(mono({ method: 'rectangle', runtimeControl: true }), [
    ...setWindow(0, 2, 1, 1),
    setGo(true),
    control,
    {
      ...video,
      during: {
        after: 2,
        accesses: [...setWindow(2, 0x8001, 1, 9), readRegister(2), readRegister(1)],
      },
    },
    video,
    ...[
      [4, 1, 0, 1],
      [0x4000, 1, 0, 1],
      [0, 1, 0, 0],
    ].flatMap((window) => [...setWindow(...window), video]),
  ]);
  expect(samplesIn(results)).toEqual([
    [100, 101],
    [102, 103, 202, 203],
  ]);
  expect(controlsIn(results)).toHaveLength(2);
  expect(check.repliesIn(results)).toEqual([0, 1]);
});

it.each([
  [{ width: 32, left: 22 }, 'right: left + right is 32, which leaves nothing of a width of 32'],
  [
    { method: 'rectangle', outputHeight: 759 },
    'outputHeight: top + outputHeight is 769, which reaches past',
  ],
  [{ outputWidth: 20 }, 'outputWidth: method offsets takes right and bottom instead'],
])('refuses %j', (values, message) => {
  expect(() => videoClipper.configure(values)).toThrow(message);
});

it.skipIf(lacks('ffmpeg') || lacks('convert'))("equals ffmpeg's crop on a photograph", async () => {
  const clip = (format) => check.ffmpeg(`-i - -pix_fmt ${format} -f yuv4mpegpipe`, check.rose());
  const values = { left: 6, right: 4, top: 3, bottom: 0 };
  for (const format of ['yuv444p', 'yuv422p10le']) {
    const input = clip(format);
    const cropped = check.ffmpeg('-i - -vf crop=60:43:6:3 -f yuv4mpegpipe', input);
    const { frames } = await check.runFiles(videoClipper, { 'a.y4m': input }, 'b.y4m', values, {
      stall: 0.2,
    });
    expect(frames).toEqual((await check.readPictures('b.y4m', cropped)).frames);
  }
  await expect(check.runFiles(videoClipper, { 'a.y4m': clip('yuv420p') }, 'b.y4m')).rejects.toThrow(
    /a.y4m is 4:2:0, but this core takes 4:4:4 or 4:2:2; convert it .* video-chroma-resampler/,
  );
});

it.each([
  ['W20 H24 C444', 1440, 'is 20 x 24, of which left, right, top and bottom leave nothing'],
  ['W24 H20 C444', 1440, 'is 24 x 20, of which'],
  ['W3 H1 C420', 7, "convert it to 4:4:4 with ffmpeg's"],
])('says why it cannot clip a file of %s', async (header, length, message) => {
  const file = Buffer.from(`YUV4MPEG2 ${header} F25:1\nFRAME\n${'a'.repeat(length)}`);
  await expect(check.runFiles(videoClipper, { 'a.y4m': file }, 'b.y4m')).rejects.toThrow(message);
});
