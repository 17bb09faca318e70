import { range } from '@ip/common';
import { lacks } from '@ip/testing';
import { readRegister, setGo, writeRegister } from '@ip/video';
import { expect, it } from 'vitest';
import * as check from '../../video/src/video.testing.js';
import { videoTestPattern } from './index.js';

const { controlsIn, framesIn, repliesIn, runBoth } = check;
const take = { kind: 'take' };
const small = (values) => videoTestPattern.configure({ width: 32, height: 32, ...values });
const firstFrame = async (values) => framesIn(await runBoth(small(values), [take]))[0];
const pixelAt = (planes, at) => planes.map((plane) => plane[at]);

/** The lengths of the runs of equal samples. */
function runsOf(samples) {
  const starts = range(samples.length).filter((at) => samples[at] !== samples[at - 1]);
  return starts.map((start, index) => (starts[index + 1] ?? samples.length) - start);
}

it.each([
  [
    'rgb',
    [2, 1, 0],
    '180,180,180 180,180,16 16,180,180 16,180,16 180,16,180 180,16,16 16,16,180 16,16,16',
  ],
  [
    'ycbcr',
    [2, 0, 1],
    '180,128,128 162,44,142 131,156,44 112,72,58 84,184,198 65,100,212 35,212,114 16,128,128',
  ],
])('has the tabled %s bars', async (colorSpace, order, expected) => {
  const planes = await firstFrame({ colorSpace });
  const bars = range(8).map((bar) => order.map((plane) => planes[plane][33 + 3 * bar]));
  expect(bars.join(' ')).toBe(expected);
});

it('shifts colours to other widths', async () => {
  expect(pixelAt(await firstFrame({ bitsPerSample: 10 }), 36)).toEqual([64, 720, 720]);
  expect(pixelAt(await firstFrame({ bitsPerSample: 4 }), 36)).toEqual([1, 11, 11]);
});

it.each([
  [640, '422', 2, 78, 90],
  [640, '444', 1, 79, 85],
  [1920, '422', 2, 238, 250],
  [33, '444', 1, 3, 10],
])('spaces the bars of %i pixels at %s', async (width, format, border, bar, lastBar) => {
  const luma = (await firstFrame({ width, format, colorSpace: 'ycbcr' })).at(-1);
  expect(runsOf(luma.subarray(width, 2 * width))).toEqual([
    border,
    ...new Array(7).fill(bar),
    lastBar + border,
  ]);
});

it.each(['parallel', 'sequential'])(
  'frames a uniform colour in black, in %s',
  async (planeLayout) => {
    const values = {
      planeLayout,
      colorSpace: 'ycbcr',
      pattern: 'uniform',
      uniformColor: [200, 50, 90],
    };
    const column = (plane, stride, x) => range(32).map((y) => plane[y * stride + x]);

    const [, , luma] = await firstFrame(values);
    expect([luma.subarray(32, 64), column(luma, 32, 1)].map(runsOf)).toEqual([
      [1, 30, 1],
      [1, 30, 1],
    ]);

    const [chroma, wide] = await firstFrame({ ...values, format: '422' });
    expect([...chroma.subarray(32, 38)]).toEqual([128, 128, 50, 90, 50, 90]);
    expect([wide.subarray(32, 64), column(wide, 32, 2)].map(runsOf)).toEqual([
      [2, 28, 2],
      [1, 30, 1],
    ]);

    const pairs = await firstFrame({ ...values, format: '420' });
    expect([32, 33, 49].map((at) => pixelAt(pairs, at))).toEqual([
      [16, 128, 16],
      [200, 50, 200],
      [200, 90, 200],
    ]);
    expect(runsOf(column(pairs[0], 16, 1))).toEqual([2, 28, 2]);
  },
);

it.each([
  ['f0First', [0b1001, 0b1101], [0, 1]],
  ['f1First', [0b1100, 0b1000], [1, 0]],
])('sends the rows of the frame as fields, %s', async (interlacing, nibbles, parities) => {
  const [, green] = await firstFrame({});
  const results = await runBoth(small({ interlacing }), [take, take, take]);
  expect(controlsIn(results)).toEqual(
    [...nibbles, nibbles[0]].map((interlace) => ({ width: 32, height: 16, interlace })),
  );
  const rows = (parity) => green.filter((_, at) => (at >> 5) % 2 === parity);
  expect(
    framesIn(results)
      .slice(0, 2)
      .map((planes) => planes[1]),
  ).toEqual(parities.map(rows));
});

it('reads Go and its settings before the first field of a pair', async () => {
  const core = small({
    width: 40,
    height: 40,
    bitsPerSample: 18,
    interlacing: 'f0First',
    pattern: 'uniform',
    runtimeControl: true,
  });
  const settings = (...values) => values.map((value, index) => writeRegister(2 + index, value));
  const status = readRegister(1);
  const results = await runBoth(core, [
    ...[
      status,
      take,
      ...settings(33, 35, 200_000, 2, 3),
      setGo(true),
      ...settings(5, 999, 4, 5, 6),
    ],
    ...[take, take, setGo(false), take, status, take, status, take, readRegister(3)],
  ]);
  expect(controlsIn(results).map(({ width, height }) => `${width}x${height}`)).toEqual([
    '33x17',
    '33x17',
    '32x20',
    '32x20',
  ]);
  expect(framesIn(results).map((planes) => pixelAt(planes, 40))).toEqual([
    [3, 2, 200_000],
    [3, 2, 200_000],
    [6, 5, 4],
    [6, 5, 4],
  ]);
  expect(repliesIn(results)).toEqual([0, 1, 0, 999]);
});

it.each([
  [{ format: '422' }, 'format: 422 needs colorSpace ycbcr'],
  [
    { colorSpace: 'ycbcr', format: '420', interlacing: 'f0First' },
    'interlacing: format 420 must be progressive',
  ],
  [
    { colorSpace: 'ycbcr', format: '422', width: 33 },
    'width: found 33, but format 422 needs an even one',
  ],
  [{ interlacing: 'f1First', height: 33 }, 'height: found 33, but interlacing needs an even one'],
  [{ uniformColor: [1, 2, 3] }, 'uniformColor: it needs pattern uniform'],
])('refuses %j', (values, message) => {
  expect(() => videoTestPattern.configure(values)).toThrow(message);
});

it('writes one frame, or as many as a file has and at its size', async () => {
  const values = {
    width: 48,
    height: 34,
    colorSpace: 'ycbcr',
    format: '422',
    interlacing: 'f1First',
  };
  const one = await check.runFiles(videoTestPattern, {}, 'a.y4m', values, { stall: 0.3 });
  expect(one.format).toMatchObject({ width: 48, height: 34, sampling: '422', scan: 'bottomFirst' });
  const header = one.bytes.indexOf(10) + 1;
  const twice = Uint8Array.from([...one.bytes, ...one.bytes.subarray(header)]);
  const { format, frames } = await check.runFiles(videoTestPattern, { 'a.y4m': twice }, 'b.ppm');
  expect([format.width, format.height, one.frames.length, frames.length]).toEqual([48, 34, 1, 2]);
});

it('rounds a subsampled size down to even, and starts from mid grey', async () => {
  const values = { colorSpace: 'ycbcr', format: '420', pattern: 'uniform', bitsPerSample: 10 };
  const core = small({ ...values, width: 40, height: 40, runtimeControl: true });
  const sizes = [writeRegister(2, 35), writeRegister(3, 37)];
  const results = await runBoth(core, [...sizes, setGo(true), setGo(false), take]);
  expect(controlsIn(results)).toEqual([{ width: 34, height: 36, interlace: 0b0011 }]);
  expect(pixelAt(framesIn(results)[0], 2 * 17 + 1)).toEqual([512, 512, 512]);
});

it('names the setting that a Y4M file needs', async () => {
  await expect(check.runFiles(videoTestPattern, {}, 'a.y4m')).rejects.toThrow('colorSpace=ycbcr');
});

it.skipIf(lacks('ffmpeg'))("has the six colours of ffmpeg's pal75bars", async () => {
  const bars = check.ffmpeg(
    '-f lavfi -i pal75bars=s=64x32 -frames 1 -pix_fmt yuv444p -f yuv4mpegpipe',
  );
  const [theirs] = (await check.readPictures('a.y4m', bars)).frames;
  const [ours] = (
    await check.runFiles(videoTestPattern, {}, 'b.y4m', {
      width: 66,
      height: 32,
      colorSpace: 'ycbcr',
    })
  ).frames;
  for (const bar of [1, 2, 3, 4, 5, 6]) {
    expect(pixelAt(ours, 66 + 5 + 8 * bar)).toEqual(pixelAt(theirs, 4 + 8 * bar));
  }
});
