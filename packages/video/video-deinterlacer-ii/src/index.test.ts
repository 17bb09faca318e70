import { Random, range } from '@ip/common';
import { fieldRun, troubledFields } from '@ip/deinterlacing';
import { lacks } from '@ip/testing';
import { readRegister, setGo, videoPacket } from '@ip/video';
import { describe, expect, it } from 'vitest';
import {
  clip,
  control,
  fieldFrom,
  filtered,
  flatField,
  flatFields,
} from '../../deinterlacing/src/fields.testing.js';
import {
  flatFrame,
  interlaced,
  knownFields,
  psnr,
  topRows,
} from '../../deinterlacing/src/fields.testing.js';
import { memoryBench, runWithMemory } from '../../video/src/memory/memory.testing.js';
import { framePeriod } from '../../video/src/rate.testing.js';
import {
  controlsIn,
  framesIn,
  readPictures,
  repliesIn,
  runBoth,
} from '../../video/src/video.testing.js';
import { runFiles, sha256 } from '../../video/src/video.testing.js';
import { videoDeinterlacerII } from './index.js';

const grey = { width: 32, height: 32, planes: 1, masterWidth: 32 };
const configure = (values) => videoDeinterlacerII.configure({ ...grey, ...values });
const algorithms = ['motionAdaptive', 'highQuality'];

it.each([
  [1, '3b11fba88a8ac54fd3a25f99dd660f84dd1d135a2dea1c7c406410300929df22'],
  [3, '8c2e946bfb86c7f6a40e0786353a58450835b3d81895440afb168a57aca64644'],
])(
  'gives the known answer of the standard algorithm, with a shift of %i',
  async (motionShift, digest) => {
    const frames = framesIn(
      await runBoth(configure({ algorithm: 'motionAdaptive', motionShift }), knownFields(7)),
    );
    expect(frames).toHaveLength(7);
    expect(sha256(frames[6][0])).toBe(digest);
  },
);

it('in high quality, keeps edges sharp that move up to 7 columns a row', async () => {
  const size = { width: 128, height: 6 };
  const edges = [-7, -3, 2, 7].map(
    (slope) => (x, y) =>
      Math.round(110 + 90 * Math.tanh((x - 64 - slope * (y - 5)) / Math.abs(slope))),
  );
  const fields = edges.flatMap((edge) => fieldFrom(size, 0, edge));
  const errors = async (algorithm) =>
    framesIn(await runBoth(configure({ width: 128, algorithm }), fields)).map(([plane], index) =>
      Math.max(...range(128).map((x) => Math.abs(plane[5 * 128 + x] - edges[index](x, 5)))),
    );
  expect(Math.max(...(await errors('highQuality')))).toBeLessThan(5);
  expect(Math.min(...(await errors('motionAdaptive')))).toBeGreaterThan(10);
});

describe.each(algorithms)('%s', (algorithm) => {
  const core = configure({ algorithm });

  it('gives a still picture exactly from the fourth field, at the full width', async () => {
    const size = { width: 32, height: 16 };
    const picture = (x, y) => (91 * x * y + 57 * y) % 256;
    const fields = range(6).flatMap((index) => fieldFrom(size, index % 2, picture));
    const frame = Uint8Array.from(range(1024), (at) => picture(at % 32, at >> 5));
    expect(framesIn(await runBoth(core, fields)).slice(3)).toEqual([[frame], [frame], [frame]]);
  });

  it('uses no field from before a change of size or type, or a progressive frame', () => {
    const bright = flatFields([250, 200, 150, 250, 200, 150]);
    for (const change of [
      flatFrame(99),
      flatField(99, 1, { width: 9, height: 2 }),
      flatField(99, 0),
    ]) {
      const { results } = runWithMemory(core, [
        ...bright,
        ...change,
        ...flatFields([10, 20, 10, 20, 10, 20]),
      ]);
      expect(topRows(framesIn(results)).slice(7)).toEqual([
        [10, 10],
        [20, 20],
        [10, 10],
        [10, 20],
        [10, 20],
        [10, 20],
      ]);
    }
  });

  it.each([1, 2])('survives size, order and length going wrong together, seed %i', (seed) => {
    const random = new Random(seed);
    const mixed = configure({
      algorithm,
      planes: 1 + seed,
      cadenceDetection: true,
      maReadBurstTarget: 2,
      separateMemoryClock: true,
    });
    const { format } = mixed.config.method;
    const good = fieldRun(format, { width: 32, height: 4 }, { count: 7, random });
    const events = [...troubledFields(format, { count: 100, random }), ...good];
    const { results } = runWithMemory(mixed, events, {
      seed,
      periods: { av_mm: [3, 17][seed - 1] },
    });
    expect(framesIn(results).slice(-7)).toEqual(framesIn(mixed.model().push(good)));
  });

  it('sends a beat on every clock of a frame, and pauses under 100 between two', async () => {
    const fast = configure({ algorithm, width: 64, masterWidth: 64 });
    const fields = fieldRun(
      fast.config.method.format,
      { width: 64, height: 16 },
      { count: 8, random: new Random(1) },
    );
    expect(await framePeriod(fast, fields)).toBeLessThan(
      64 * (32 + Number(algorithm === 'highQuality')) + 100,
    );
  });
});

it('moves the words that it reports for a field, and none for a progressive frame', () => {
  const core = configure({ width: 35, planes: 2, bitsPerSample: 10, masterWidth: 64 });
  const bench = memoryBench(core);
  const fields = (count) =>
    fieldRun(
      core.config.method.format,
      { width: 35, height: 16 },
      { count, random: new Random(1) },
    );
  const [before, later] = [bench(fields(5)), bench(fields(6))];
  const words = Object.entries(later.traffic).map(([name, { words }]) => [
    name,
    words - before.traffic[name].words,
  ]);
  expect(Object.fromEntries(words)).toEqual(core.figures.wordsPerFrame.value);
  expect(core.figures.bytesPerFrame.value).toBe(8 * (4 * 187 + 2 * 94));

  const frames = [...flatFrame(5), ...flatFrame(6, { width: 32, height: 32 }, 0b0001)];
  const { results, traffic } = runWithMemory(configure(), frames);
  expect(results).toMatchObject(frames);
  expect(Object.values(traffic).map(({ words }) => words)).toEqual([0, 0, 0, 0, 0]);
});

it('passes user packets at once, sends its own control packets, and pads a short field', async () => {
  const user = { kind: 'other', type: 2, symbols: range(40) };
  const short = videoPacket([new Uint8Array(8).fill(9)]);
  const size = { width: 8, height: 2 };
  const results = await runBoth(configure({ algorithm: 'motionAdaptive' }), [
    control(size, 1),
    user,
    short,
    short,
    user,
  ]);
  expect(results.map(({ kind }) => kind)).toEqual([
    'other',
    'control',
    'video',
    'control',
    'video',
    'other',
  ]);
  expect(controlsIn(results)).toEqual(
    [1, 0].map((interlace) => ({ width: 8, height: 4, interlace })),
  );
  expect([...framesIn(results)[0][0]]).toEqual(
    [9, 9, 5, 0].flatMap((value) => range(8).map(() => value)),
  );
});

it('stops after the frame in which Go is cleared', async () => {
  const [head, video] = flatField(1, 0);
  const events = [
    setGo(true),
    head,
    { ...video, during: { after: 3, accesses: [setGo(false)] } },
    ...flatField(2, 1),
  ];
  const results = await runBoth(configure({ runtimeControl: true }), [
    ...events,
    readRegister(1),
    setGo(true),
  ]);
  expect(results.filter(({ kind }) => kind === 'video')).toHaveLength(2);
  expect(repliesIn(results)).toEqual([0]);
  expect(framesIn(configure({ runtimeControl: true }).model().push(events))).toHaveLength(1);
});

it('has the five masters on one clock of their own', () => {
  const names = configure({ separateMemoryClock: true, runtimeControl: true }).ports.map(
    ({ name }) => name,
  );
  const masters = ['write', 'edi_read', 'ma_read', 'motion_write', 'motion_read'];
  const pins = [
    'av_st_clock',
    'av_mm_clock',
    'av_mm_reset',
    'control_byteenable',
    'control_readdatavalid',
  ];
  expect(names).toEqual(
    expect.arrayContaining([...pins, ...masters.map((name) => `${name}_master_burstcount`)]),
  );
});

it.skipIf(lacks('ffmpeg')).each([
  ['testsrc2=s=320x180:r=60', 'yuv422p'],
  ['smptebars=s=320x240:r=60,rotate=0.1+t*0.3,crop=192:128', 'yuv444p'],
])('in high quality is nearer than yadif to %s', async (graph, format) => {
  const source = clip(graph, 14, format);
  const fields = interlaced(source);
  const steady = ({ frames }) => frames.slice(4, 12);
  const wanted = steady(await readPictures('a.y4m', source));
  const ours = await runFiles(videoDeinterlacerII, { 'in.y4m': fields }, 'out.y4m', {
    algorithm: 'highQuality',
  });
  const yadif = await readPictures('a.y4m', filtered(fields, 'yadif=send_field'));
  expect(ours.format).toMatchObject({
    scan: 'progressive',
    frameRate: { numerator: 60, denominator: 1 },
  });
  expect(psnr(steady(ours), wanted)).toBeGreaterThan(psnr(steady(yadif), wanted));
});
