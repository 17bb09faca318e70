import { Random, range } from '@ip/common';
import { flatten } from '@ip/hdl';
import { lacks, python } from '@ip/testing';
import { controlPacket, newSamples, randomVideo, readRegister } from '@ip/video';
import { sampleValue, setGo, videoPacket, writeRegister } from '@ip/video';
import { describe, expect, it } from 'vitest';
import { controlsIn, framesIn, knownPlane, repliesIn } from '../../video/src/video.testing.js';
import { runBoth, runFiles, sha256 } from '../../video/src/video.testing.js';
import { videoFir } from './index.js';
import { filterPlane } from './model.js';
import { randomParams } from './params.js';

const size = { width: 32, height: 32 };
const grey = (values = {}) => videoFir.configure({ ...size, planes: 1, ...values });
const known = videoPacket([knownPlane(size)]);
const smoothed = '8970c26fb3476a2389a9d7a2050313ed1d937cc8302aa3aa8134be356914c9fa';
const signedType = { coefficientSigned: true, integerBits: 2 };
const centreOnly = (value) => [0, 0, 0, 0, value, 0, 0, 0, 0];
const noise = ({ config: { links, width, height } }, seed = 1) => {
  const { format } = links.inputs[0];
  return randomVideo(format, width * height * format.sequence, new Random(seed));
};
const valuesOf = ({ config }, side, plane) =>
  Array.from(plane, (bits) => sampleValue(config.links[side][0].format, bits));

/** What a filter with only a centre tap makes of some values. */
async function scaled(coefficient, values, given) {
  const core = grey({ coefficients: centreOnly(coefficient), ...signedType, ...given });
  const [[plane]] = framesIn(await runBoth(core, [videoPacket([Uint8Array.from(values)])]));
  return valuesOf(core, 'outputs', plane.subarray(0, values.length));
}

describe('the known answers', () => {
  it('smoothing', async () => {
    expect(sha256(framesIn(await runBoth(grey(), [known]))[0][0])).toBe(smoothed);
  });

  it.each([
    ['saturate', '62d6630b27fd169c49448b730d884b9da151a8f0eab913bc656cd2e586563a47'],
    ['absolute', 'dde0ff61282a1405c16f7c2a1d37143bec337a754133f63c9073918b6fcf17f4'],
  ])('a lopsided kernel, not flipped, with negatives %s', async (negatives, hash) => {
    const coefficients = [-1, 0, 1, -2, 0, 2, 0, 1, 3].map((raw) => raw / 4);
    const values = { coefficients, coefficientSigned: true, fractionBits: 2, negatives };
    const results = await runBoth(grey({ ...values, rounding: 'truncate' }), [known]);
    expect(sha256(framesIn(results)[0][0])).toBe(hash);
  });

  it.each([
    ['truncate', [-3, -2, -1, -1, 0, 1, 1, 2]],
    ['halfUp', [-2, -1, -1, 0, 1, 1, 2, 3]],
    ['halfEven', [-2, -2, -1, 0, 0, 1, 2, 2]],
  ])('rounding by %s', async (rounding, expected) => {
    const given = { rounding, inputSigned: true, outputSigned: true };
    expect(await scaled(0.25, [-10, -6, -3, -2, 2, 5, 6, 10], given)).toEqual(expected);
  });

  it.each([
    [3, 3],
    [5, 6],
    [7, 10],
  ])('a symmetric kernel of %i has %i multipliers a lane', (kernelSize, count) => {
    const { nets } = flatten(grey({ kernelSize, runtimeControl: true }).design());
    expect(nets.filter(({ op }) => op === 'mul')).toHaveLength(count);
  });
});

describe('the output steps', () => {
  it('shift before they round', async () => {
    expect(await scaled(0.25, [1, 255], { binaryPointShift: 8, outputBits: 16 })).toEqual([
      64, 16320,
    ]);
  });

  it('take the magnitude after they round', async () => {
    expect(await scaled(-0.5, [1, 3, 5], { negatives: 'absolute' })).toEqual([0, 1, 2]);
  });

  it('clamp to the guard band', async () => {
    expect(await scaled(2, [1, 50, 200], { outputMin: 16, outputMax: 235 })).toEqual([
      16, 100, 235,
    ]);
  });

  it('count zeros outside the picture, though the input band excludes them', async () => {
    const core = grey({ coefficients: 'sharpening', inputMin: 100, inputMax: 120 });
    const flat = videoPacket([new Uint8Array(1024).fill(100)]);
    const [[plane]] = framesIn(await runBoth(core, [flat]));
    expect([plane[0], plane[1], plane[33]]).toEqual([156, 134, 102]);
  });
});

describe('frames', () => {
  it('have the fixed size, whatever control packets say and however long the input', async () => {
    const whole = known.planes[0];
    const padded = whole.map((sample, at) => (at < 100 ? sample : 0));
    const long = Uint8Array.from([...whole, ...range(200).fill(255)]);
    const videos = [whole.subarray(0, 100), padded, long, whole].map((each) => videoPacket([each]));
    const results = await runBoth(grey(), [controlPacket({ width: 5, height: 0 }), ...videos]);
    const [short, full, ...rest] = framesIn(results).map(([plane]) => sha256(plane));
    expect(controlsIn(results)).toMatchObject([{ width: 5, height: 0 }]);
    expect([short, ...rest]).toEqual([full, smoothed, smoothed]);
  });

  it('take run-time coefficients as they start', async () => {
    const core = grey({ runtimeControl: true, coefficients: centreOnly(1), ...signedType });
    const fromRightAbove = [writeRegister(2 + 4, -64), writeRegister(2 + 2, 64)];
    const changing = { ...known, during: { after: 500, accesses: fromRightAbove } };
    const results = await runBoth(core, [setGo(true), changing, known, readRegister(4)]);
    const [[first], [second]] = framesIn(results);
    const [plane] = known.planes;
    const beside = (at) => (at < 32 || at % 32 === 31 ? 0 : plane[at - 31]);
    expect(first).toEqual(plane);
    expect(second).toEqual(plane.map((sample, at) => Math.max(beside(at) - sample, 0)));
    expect(repliesIn(results)).toEqual([64]);
  });

  it('mirror the run-time coefficients of a symmetric kernel', async () => {
    const core = grey({ runtimeControl: true, kernelSize: 5 });
    const impulse = new Uint8Array(1024).fill(64, 66, 67);
    const writes = range(25).map((cell) => writeRegister(2 + cell, cell + 1));
    const [[plane]] = framesIn(
      await runBoth(core, [...writes, setGo(true), videoPacket([impulse])]),
    );
    const rows = range(5).map((row) => plane.subarray(32 * row, 32 * row + 5).join(' '));
    expect(rows).toEqual(['1 2 3 2 1', '2 7 8 7 2', '3 8 13 8 3', '2 7 8 7 2', '1 2 3 2 1']);
  });

  it('come from picture files', async () => {
    const file = Uint8Array.from([...Buffer.from('P5 32 32 255\n'), ...known.planes[0]]);
    const { frames } = await runFiles(videoFir, { 'in.pgm': file }, 'out.png');
    expect(sha256(frames[0][0])).toBe(smoothed);
  });
});

it('has a SIMD kernel equal to the plain model', () => {
  const random = new Random(5);
  const extremes = [8, 15, 16].flatMap((bitsPerSample) =>
    [false, true].map((inputSigned) => ({ ...size, bitsPerSample, inputSigned })),
  );
  const drawn = range(40).map(() => ({ ...randomParams(random), fractionBits: random.int(6, 11) }));
  for (const values of [...extremes, ...drawn]) {
    const core = videoFir.configure({ ...values, planes: 1, runtimeControl: false });
    const { config } = core;
    const video = noise(core);
    const plain = newSamples(config.steps.output.bits, config.width * config.height);
    filterPlane(config, video.planes[0], config.quantized, plain);
    const [, [fast]] = framesIn(core.model().push([noise(core, 2), video]));
    expect(sha256(fast), JSON.stringify(values)).toBe(sha256(plain));
  }
});

describe.skipIf(lacks('python:scipy'))('against Python', () => {
  it('equals scipy on a photograph', () => {
    const random = new Random(1);
    const kernels = [3, 5, 7].map((side) => range(side * side).map(() => random.int(-20, 26)));
    const script = `
import numpy as np
from scipy import misc, ndimage
photo = misc.ascent()[200:250, 300:371].astype(np.int64)
square = lambda cells: np.reshape(cells, (int(len(cells) ** 0.5), -1))
sums = [ndimage.correlate(photo, square(cells), mode='constant') for cells in given]
filtered = [np.clip(abs((each + 64) >> 7), 0, 255) for each in sums]
print(json.dumps([each.ravel().tolist() for each in [photo, *filtered]]))`;
    const [photo, ...expected] = python(script, kernels);
    const filtered = kernels.map((cells) => {
      const core = grey({
        ...{ width: 71, height: 50, kernelSize: Math.sqrt(cells.length), negatives: 'absolute' },
        ...{ coefficients: cells.map((raw) => raw / 128), fractionBits: 7, ...signedType },
      });
      return [...framesIn(core.model().push([videoPacket([Uint8Array.from(photo)])]))[0][0]];
    });
    expect(filtered).toEqual(expected);
  });

  it('is exact where sums pass 2^53', async () => {
    // Full-scale products that nearly cancel leave only the low bits, which doubles would lose.
    const large = 2 ** 35 - 1;
    const cells = [large, large - 2, large - 4, 1, 0, 0, -large, 2 - large, 3 - large];
    const core = grey({
      ...{ bitsPerSample: 20, outputSigned: true, coefficients: cells },
      ...{ coefficientSigned: true, integerBits: 35, fractionBits: 0 },
    });
    const plane = newSamples(20, 1024).map((_, at) => 2 ** 20 - 1 - (at % 32) ** 2);
    const script = `
cells, plane = given
at = lambda x, y: plane[32 * y + x] if 0 <= x < 32 and 0 <= y < 32 else 0
total = lambda x, y: sum(k * at(x + i % 3 - 1, y + i // 3 - 1) for i, k in enumerate(cells))
print(json.dumps([min(max(total(i % 32, i // 32), -2**19), 2**19 - 1) for i in range(1024)]))`;
    const [[filtered]] = framesIn(await runBoth(core, [videoPacket([plane])]));
    const expected = python(script, [cells, [...plane]]);
    expect(valuesOf(core, 'outputs', filtered)).toEqual(expected);
    expect(new Set(expected).size).toBeGreaterThan(3);
  });
});

it('stores only the bits that the input guard band needs', () => {
  const storedBits = (values) =>
    flatten(grey(values).design())
      .memories.filter(({ name }) => name.includes('line'))
      .reduce((sum, { width }) => sum + width, 0);
  expect([storedBits({}), storedBits({ inputMax: 63 })]).toEqual([2 * 8, 2 * 6]);
});
