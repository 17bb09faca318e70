import { Random, range } from '@ip/common';
import { lacks } from '@ip/testing';
import { readRegister, setGo, writeRegister } from '@ip/video';
import { expect, it } from 'vitest';
import { clip, fieldFrom, filtered } from '../../deinterlacing/src/fields.testing.js';
import {
  framesIn,
  readPictures,
  repliesIn,
  runBoth,
  runFiles,
  sha256,
} from '../../video/src/video.testing.js';
import { videoDeinterlacerII } from './index.js';

const values = { width: 20, height: 32, planes: 1, masterWidth: 32, cadenceDetection: true };
const core = videoDeinterlacerII.configure({
  ...values,
  algorithm: 'motionAdaptive',
  runtimeControl: true,
});
const size = { width: 10, height: 3 };
const start = [writeRegister(3, 1), setGo(true)];

const pictures = range(60).map((seed) => {
  const random = new Random(seed);
  return range(60).map(() => random.int(20, 230));
});
/** The frame of each field in A A A B B C C C D D. */
const film = (count, from = 0) => range(count).map((index) => Math.floor((2 * (index + from)) / 5));

/** Whether it is locked after each field, and the picture that each output equals, or -1. */
async function watch(frames, { setup = start, noise = () => 0 } = {}) {
  const fields = frames.flatMap((frame, index) => [
    ...fieldFrom(size, index % 2, (x, y) => pictures[frame][10 * y + x] + noise()),
    readRegister(4),
  ]);
  const results = await runBoth(core, [...setup, ...fields]);
  const shown = framesIn(results).map(([plane]) =>
    pictures.findIndex((picture) => picture.join() === plane.join()),
  );
  return { locks: repliesIn(results), shown };
}

it.each(range(5))(
  'locks within 19 fields from phase %i, and then shows only frames of the film',
  async (phase) => {
    const frames = film(32, phase);
    const { locks, shown } = await watch(frames);
    const first = locks.indexOf(1) + 1;
    expect(first).toBeGreaterThan(14);
    expect(first).toBeLessThan(20);
    expect(locks.slice(first)).not.toContain(0);
    // A frame of film is shown from its second field on.
    expect(shown.slice(first)).toEqual(frames.slice(first - 1, -1));
  },
);

it('unlocks when the repeat fails to come, and locks on the new phase', async () => {
  const { locks } = await watch([...film(20), ...film(22, 53)]);
  expect(locks.join('')).toBe('000000000000000001111100000000000011111111');
});

it('unlocks at a change of size, and weaves in no film from before it', async () => {
  const fields = film(20).flatMap((frame, index) =>
    fieldFrom(size, index % 2, (x, y) => pictures[frame][10 * y + x]),
  );
  const narrow = fieldFrom({ ...size, width: 8 }, 0, () => 7);
  const look = readRegister(4);
  const results = await runBoth(core, [...start, ...fields, look, ...narrow, look]);
  expect(repliesIn(results)).toEqual([1, 0]);
  expect(new Set(framesIn(results).at(-1)[0])).toEqual(new Set([7]));
});

it('holds a lock through a still scene, but finds none in one, or in video', async () => {
  const still = range(20).map(() => 30);
  expect((await watch([...film(20), ...still])).locks.slice(17)).not.toContain(0);
  expect((await watch([...still, ...range(30)])).locks).not.toContain(1);
});

it('locks on film with noise that differs in the repeated field', async () => {
  const random = new Random(1);
  expect((await watch(film(20), { noise: () => random.int(-15, 15) })).locks.at(-1)).toBe(1);
});

it('is off until register 3 is set, and with no slave always on', async () => {
  expect((await watch(film(20), { setup: [setGo(true)] })).locks).not.toContain(1);

  const fields = film(22).flatMap((frame, index) =>
    fieldFrom(size, index % 2, (x, y) => pictures[frame][10 * y + x]),
  );
  const cleared = [
    ...start,
    ...fields.slice(0, -2),
    readRegister(4),
    writeRegister(3, 0),
    ...fields.slice(-2),
    readRegister(4),
  ];
  expect(repliesIn(await runBoth(core, cleared))).toEqual([1, 0]);
  const [last] = framesIn(
    await runBoth(videoDeinterlacerII.configure({ ...values, algorithm: 'highQuality' }), fields),
  ).at(-1);
  expect([...last]).toEqual(pictures[8]);
});

it.skipIf(lacks('ffmpeg')).each([
  ['testsrc2=s=96x64:r=24', 'top', '23'],
  ['testsrc2=s=96x64:r=24', 'bottom', '32'],
  ['gradients=s=96x64:r=24:speed=0.002:seed=1', 'top', '23'],
])(
  "gives back the frames of %s from ffmpeg's telecine, %s first, as %s",
  async (graph, order, pattern) => {
    const source = clip(graph, 20);
    const fields = filtered(source, `telecine=${order}:${pattern},setfield=${order[0]}ff`);
    const digests = ({ frames }) => frames.map((planes) => planes.map(sha256).join());
    const wanted = digests(await readPictures('a.y4m', source));
    const output = await runFiles(videoDeinterlacerII, { 'in.y4m': fields }, 'out.y4m', {
      cadenceDetection: true,
    });
    const frameOfField = range(20).flatMap((frame) =>
      range(Number(pattern[frame % 2])).map(() => frame),
    );
    expect(digests(output).slice(19)).toEqual(
      frameOfField.slice(18, -1).map((frame) => wanted[frame]),
    );
  },
);
