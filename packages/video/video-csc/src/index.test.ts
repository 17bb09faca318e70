import { Random, range } from '@ip/common';
import { lacks, python } from '@ip/testing';
import { newPlanes, newSamples, randomVideo, readRegister, setGo } from '@ip/video';
import { videoPacket, writeRegister } from '@ip/video';
import { describe, expect, it } from 'vitest';
import * as check from '../../video/src/video.testing.js';
import { videoCsc } from './index.js';
import answers from './known-answers.json' with { type: 'json' };
import { simdConverters } from './model/kernel.js';
import { plainConverter } from './model/plain.js';

const { framesIn, runBoth } = check;
const numbers = (text) => text.split(' ').map(Number);

/** A video packet from samples in the order sent. */
function pixels(bits, samples) {
  const planes = range(3).map((plane) => samples.filter((_, at) => at % 3 === plane));
  return videoPacket(
    planes.map((values) =>
      newSamples(bits, values.length).map((_, at) => values[at] & (2 ** bits - 1)),
    ),
  );
}

const samplesIn = (results) =>
  framesIn(results).map((planes) =>
    range(planes[0].length).flatMap((at) => planes.flatMap((plane) => plane[at] ?? [])),
  );

describe('the ready-made conversions', () => {
  it.each(answers.cases)(
    '$conversion at $bitsPerSample bits',
    ({ registers, outputs, ...values }) => {
      const core = videoCsc.configure(values);
      const { coefficients, summands } = core.config.constants;
      expect([...coefficients, ...summands].map(Number)).toEqual(numbers(registers));
      const input = pixels(values.bitsPerSample, numbers(answers.inputs[values.bitsPerSample]));
      expect(samplesIn(core.model().push([input]))).toEqual([numbers(outputs)]);
    },
  );

  it.each([
    [8, 127],
    [12, 128],
  ])('give HD white at %i fraction bits a Cb of %i', (fractionBits, cb) => {
    const model = videoCsc.configure({ conversion: 'computerRgbToYcbcrHd', fractionBits }).model();
    expect(samplesIn(model.push([pixels(8, [255, 255, 255])]))[0][0]).toBe(cb);
  });

  it.each(['parallel', 'sequential'])(
    'can all be loaded at run time, in %s',
    async (planeLayout) => {
      const cases = answers.cases.filter(({ bitsPerSample }) => bitsPerSample === 8);
      const frame = pixels(8, numbers(answers.inputs[8]));
      const load = ({ registers }) =>
        numbers(registers).map((value, index) => writeRegister(2 + index, value));
      // Each is written during the frame before its own.
      const frames = cases.map((next) => ({
        ...frame,
        during: { after: 4, accesses: load(next) },
      }));
      const core = videoCsc.configure({ planeLayout, runtimeControl: true });
      const results = await runBoth(core, [setGo(true), ...frames, frame, readRegister(11)]);
      expect(samplesIn(results)).toEqual(
        [cases[0], ...cases].map(({ outputs }) => numbers(outputs)),
      );
      expect(check.repliesIn(results)).toEqual([numbers(cases.at(-1).registers)[9] >>> 0]);
    },
  );
});

describe('custom constants', () => {
  it('are rounded half up, and reported', () => {
    const coefficients = [0.375, -0.375, 0.3, 0, 1, 0, 0, 0, -2];
    const { figures, params } = videoCsc.configure({
      coefficients,
      summands: [1.2, 0, 3],
      fractionBits: 2,
    });
    expect(params.conversion).toBe('custom');
    expect(figures.coefficientsInUse.value).toEqual([0.5, -0.25, 0.25, 0, 1, 0, 0, 0, -2]);
    expect(figures.summandsInUse.value).toEqual([1.25, 0, 3]);
    expect([figures.coefficientBits.value, figures.summandBits.value]).toEqual([4, 4]);
  });

  it('give exact sums beyond 2^53', async () => {
    // Output 0 is half a step, less 2^-34 for each 1 in input 2.
    const coefficients = [65_535, -65_535, -(2 ** -34), 0, 1, 0, 0, 0, 1];
    const core = videoCsc.configure({
      bitsPerSample: 20,
      fractionBits: 34,
      coefficients,
      summands: [7.5, 0, 0],
    });
    const top = 2 ** 20 - 1;
    const results = await runBoth(core, [pixels(20, [top, top, 0, top, top, 1])]);
    expect(samplesIn(results)).toEqual([[8, top, 0, 7, top, 1]]);
  });

  it('take signed samples to another width, within a guard band', async () => {
    const core = videoCsc.configure({
      ...{ coefficients: [1, 0, 0, 0, -1, 0, 0, 0, 0.5], inputSigned: true, outputSigned: true },
      ...{ outputBits: 6, binaryPointShift: -2, outputMin: -20, rounding: 'halfEven' },
    });
    const results = await runBoth(core, [
      { kind: 'other', type: 1, symbols: [255, 64, 3] },
      pixels(8, [-128, -128, 20, 6, 10, -12]),
    ]);
    expect(results[0].symbols).toEqual([63, 0, 3]);
    expect(samplesIn(results)).toEqual([[-20, 31, 2, 2, -2, -2].map((value) => value & 63)]);
  });
});

it('passes a packet that ends inside a pixel at its own length', async () => {
  const core = videoCsc.configure({
    planeLayout: 'sequential',
    coefficients: [1, 1, 1, 2, 1, 1, 3, 1, 1],
  });
  const results = await runBoth(
    core,
    [[1, 2, 3, 4], [], [5, 6], [1, 2, 3]].map((samples) => pixels(8, samples)),
  );
  expect(samplesIn(results)).toEqual([[6, 7, 8, 4], [], [11, 16], [6, 7, 8]]);
});

it('has a SIMD kernel that equals the plain model', () => {
  const random = new Random(5);
  let compared = 0;
  while (compared < 40) {
    const { config } = videoCsc.configure(videoCsc.declaration.bench.randomParams(random));
    const simd = simdConverters(config)(config.constants);
    if (simd === undefined) continue;
    const [{ format }, length] = [
      config.links.inputs[0],
      compared++ === 0 ? 9001 : random.int(1, 300),
    ];
    const { planes } = randomVideo(format, length * format.sequence, random);
    const [fast, plain] = [simd, plainConverter(config, config.constants)].map((convert) => {
      const output = newPlanes(config.links.outputs[0].format, length);
      convert(planes, output);
      return output.join();
    });
    expect(fast).toBe(plain);
  }
});

it.each([
  [{ inputSigned: true }, 'inputSigned: conversion computerRgbToYcbcrSd is for unsigned samples'],
  [
    { conversion: 'ycbcrSdToComputerRgb', coefficientIntegerBits: 1 },
    'found 1, but the coefficients need 2',
  ],
  [
    { coefficientSigned: false },
    'coefficientSigned: it is false, but one of the coefficients is -0.29',
  ],
  [{ conversion: 'custom' }, 'coefficients: a custom conversion needs all nine'],
  [
    { conversion: 'computerRgbToYuv', summands: [0, 0, 0] },
    'summands: conversion computerRgbToYuv has its own',
  ],
  [{ coefficients: new Array(9).fill(1e300) }, 'coefficients: 1e+300 is beyond 16 integer bits'],
  [{ runtimeControl: true, fractionBits: 30 }, 'runtimeControl: coefficients have 33 bits'],
])('refuses %j', (values, message) => {
  expect(() => videoCsc.configure(values)).toThrow(message);
});

it('refuses a sample outside the input guard band', () => {
  expect(() =>
    videoCsc
      .configure({ inputMin: 16 })
      .model()
      .push([pixels(8, [16, 15, 16])]),
  ).toThrow('is 15, outside the input guard band, 16 to 255');
});

it.skipIf(lacks('ffmpeg') || lacks('convert')).each([
  ['Sd', '470bg'],
  ['Hd', '709'],
])('is within 1 of zimg on a photograph, for %s and back', async (standard, matrix) => {
  const options = `-vf format=gbrp,zscale=m=${matrix}:r=limited,format=yuv444p`;
  const theirs = check.ffmpeg(`-i - ${options} -f yuv4mpegpipe`, check.rose());
  const convert = (conversion, inputs, name) =>
    check.runFiles(videoCsc, inputs, name, { conversion, fractionBits: 12 });
  const ours = await convert(`computerRgbToYcbcr${standard}`, { 'a.ppm': check.rose() }, 'b.y4m');
  const [frame] = (await check.readPictures('b.y4m', theirs)).frames;
  expect(check.largestDifference(ours.frames[0], frame)).toBeLessThanOrEqual(1);

  const reverse = `-vf zscale=min=${matrix}:rin=limited,format=gbrp -c ppm -f image2pipe`;
  const [rgb] = (await check.readPictures('c.ppm', check.ffmpeg(`-i - ${reverse}`, theirs))).frames;
  const back = await convert(`ycbcr${standard}ToComputerRgb`, { 'b.y4m': theirs }, 'c.png');
  expect(check.largestDifference(back.frames[0], rgb)).toBeLessThanOrEqual(1);
  expect([...ours.notes, ...back.notes]).toEqual([]);
});

it('takes a file of any size, unless width or height is set below it', async () => {
  const inputs = { 'a.ppm': Buffer.from(`P6 4096 1 255\n${'abc'.repeat(4096)}`) };
  expect((await check.runFiles(videoCsc, inputs, 'b.ppm')).format.width).toBe(4096);
  await expect(check.runFiles(videoCsc, inputs, 'b.ppm', { width: 4095 })).rejects.toThrow(
    'width and height allow 4095 x 32 at most',
  );
});

it.skipIf(lacks('python:cv2'))("is within 1 of OpenCV's YUV", () => {
  const random = new Random(1);
  const samples = range(3000).map(() => random.int(0, 255));
  const script = `
import cv2, numpy as np
yuv = cv2.cvtColor(np.array(given, np.uint8).reshape(1, -1, 3), cv2.COLOR_BGR2YUV)
print(json.dumps(yuv[..., [1, 2, 0]].ravel().tolist()))`;
  const model = videoCsc.configure({ conversion: 'computerRgbToYuv', fractionBits: 12 }).model();
  const ours = samplesIn(model.push([pixels(8, samples)]));
  expect(check.largestDifference(ours, [python(script, samples)])).toBeLessThanOrEqual(1);
});

it.each([
  ['FULL', 'ycbcrSdToComputerRgb', [expect.stringContaining('marked as full range')]],
  ['FULL', 'yuvToComputerRgb', []],
  ['LIMITED', 'ycbcrSdToComputerRgb', []],
])('notes a file whose range does not suit: %s for %s', async (tag, conversion, expected) => {
  const file = Buffer.from(`YUV4MPEG2 W1 H1 C444 XCOLORRANGE=${tag}\nFRAME\nabc`);
  const { notes } = await check.runFiles(videoCsc, { 'a.y4m': file }, 'b.ppm', { conversion });
  expect(notes).toEqual(expected);
});
