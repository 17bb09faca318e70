import { Random, range } from '@ip/common';
import { lacks, python } from '@ip/testing';
import { controlPacket, randomVideo, videoPacket } from '@ip/video';
import { describe, expect, it } from 'vitest';
import { controlsIn, framesIn, knownPlane } from '../../video/src/video.testing.js';
import { runBoth, runFiles, sha256 } from '../../video/src/video.testing.js';
import { medianPlane, videoMedian } from './index.js';

const size = { width: 32, height: 32 };
const grey = (values = {}) => videoMedian.configure({ ...size, planes: 1, ...values });
const noise = ({ config: { links, width, height } }, seed = 1) => {
  const { format } = links.inputs[0];
  return randomVideo(format, width * height * format.sequence, new Random(seed));
};

describe('the median filter', () => {
  it.each([
    [3, '91968fc99dccde7169d54f188446f6dcc7603dbf7812b5b38a2bc063afe191fd'],
    [5, '344c0ced577a6271c792dca00c4c86d2e9fc5d8b899cf6c862390d329ea3cf2d'],
    [7, 'f7e9d0d971a87c934995f010de78743674b05c18d451875d1595f39a7764af00'],
  ])('gives the known answer at size %i, with black corners', async (kernelSize, hash) => {
    const core = grey({ kernelSize });
    const white = new Uint8Array(1024).fill(255);
    const frames = [videoPacket([knownPlane(size)]), videoPacket([white])];
    const [[known], [flat]] = framesIn(await runBoth(core, frames));
    expect(sha256(known)).toBe(hash);
    expect([0, 31, 992, 1023, 16, 500].map((at) => flat[at])).toEqual([0, 0, 0, 0, 255, 255]);
    expect(core.timing.latency).toBeLessThan((kernelSize - 1) * size.width);
  });

  it.each(['parallel', 'sequential'])('keeps %s planes apart', async (planeLayout) => {
    const core = videoMedian.configure({ width: 33, height: 32, bitsPerSample: 10, planeLayout });
    const video = noise(core);
    const [planes] = framesIn(await runBoth(core, [video]));
    expect(planes).toEqual(video.planes.map((plane) => medianPlane(core.config, plane)));
  });

  it('passes control packets unread, pads short frames and cuts long ones', async () => {
    const [core, whole] = [grey(), knownPlane(size)];
    const padded = whole.map((sample, at) => (at < 100 ? sample : 0));
    const long = Uint8Array.from([...whole, ...range(200).fill(255)]);
    const videos = [whole.subarray(0, 100), long, whole].map((plane) => videoPacket([plane]));
    const results = await runBoth(core, [controlPacket({ width: 5, height: 0 }), ...videos]);
    expect(controlsIn(results)).toMatchObject([{ width: 5, height: 0 }]);
    expect(framesIn(results)).toEqual(
      [padded, whole, whole].map((plane) => [medianPlane(core.config, plane)]),
    );
  });

  it.each([2048, 2049])('is exact to the last column at a width of %i', async (width) => {
    const core = grey({ width });
    const [[plane]] = framesIn(await runBoth(core, [noise(core)], {}));
    expect(plane.length).toBe(width * 32);
  });

  it('has a SIMD kernel equal to sorting, at each width of lane', () => {
    for (const [index, bitsPerSample] of [4, 8, 16, 20].entries()) {
      for (const kernelSize of [3, 5, 7]) {
        const core = grey({ width: 32 + index * kernelSize, bitsPerSample, kernelSize });
        const videos = [noise(core, 1), noise(core, 2)];
        expect(framesIn(core.model({ reuseOutput: true }).push(videos))).toEqual(
          videos.map(({ planes }) => [medianPlane(core.config, planes[0])]),
        );
      }
    }
  });

  it.skipIf(lacks('python:scipy'))('equals scipy on a photograph', () => {
    const [photo, ...expected] = python(`
from scipy import misc, ndimage
photo = misc.ascent()[200:250, 300:371]
filtered = [ndimage.median_filter(photo, size, mode='constant') for size in (3, 5, 7)]
print(json.dumps([each.ravel().tolist() for each in [photo, *filtered]]))`);
    const filtered = [3, 5, 7].map((kernelSize) => {
      const model = grey({ width: 71, height: 50, kernelSize }).model();
      return [...framesIn(model.push([videoPacket([Uint8Array.from(photo)])]))[0][0]];
    });
    expect(filtered).toEqual(expected);
  });

  it('filters a picture file', async () => {
    const file = Uint8Array.from([...Buffer.from('P5 32 32 255\n'), ...knownPlane(size)]);
    const { frames } = await runFiles(videoMedian, { 'in.pgm': file }, 'out.png');
    expect(sha256(frames[0][0])).toBe(
      '91968fc99dccde7169d54f188446f6dcc7603dbf7812b5b38a2bc063afe191fd',
    );
  });

  it('refuses an even window', () => {
    expect(() => grey({ kernelSize: 4 })).toThrow(/kernelSize.*3, 5, 7/);
  });
});
