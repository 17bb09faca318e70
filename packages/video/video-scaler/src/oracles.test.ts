import { lacks, python } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import {
  bothWays,
  differenceInside,
  ffmpeg,
  filtered,
  framesIn,
  grayFrame,
} from '../../scaling/src/scaling.testing.js';
import {
  largestDifference,
  readPictures,
  rose,
  runFiles,
  sized,
} from '../../scaling/src/scaling.testing.js';
import { videoScaler } from './index.js';

const fine = { ...bothWays({ Phases: 256, FractionBits: 12 }), intermediateBits: 16 };

let roseFile;
const photograph = () =>
  (roseFile ??= ffmpeg('-f ppm_pipe -i - -pix_fmt yuv444p -f yuv4mpegpipe', rose()));

async function scaled([outputWidth, outputHeight], values, simulation = undefined) {
  const all = { outputWidth, outputHeight, ...values };
  return (await runFiles(videoScaler, { 'in.y4m': photograph() }, 'out.y4m', all, simulation))
    .frames[0];
}

describe.skipIf(lacks('ffmpeg', 'convert'))('a photograph', () => {
  it("equals zimg's nearest neighbour", async () => {
    const theirs = await filtered(photograph(), 'zscale=w=47:h=101:f=point');
    expect(largestDifference(await scaled([47, 101], { algorithm: 'nearest' }), theirs)).toBe(0);
  });

  it("is zimg's Lanczos-2 but for one pixel's shift, when tripled from the corner", async () => {
    const [theirs] = await filtered(photograph(), 'zscale=w=210:h=138:f=lanczos:param_a=2');
    const [ours] = await scaled([210, 138], fine);
    expect(differenceInside(ours, theirs, 210, { margin: 6, shift: 1 })).toBeLessThanOrEqual(1);
    expect(differenceInside(ours, theirs, 210, { margin: 6 })).toBeGreaterThan(20);
  });

  it.each([
    [
      [105, 69],
      { ...fine, algorithm: 'bicubic' },
      'zscale=w=105:h=69:f=bicubic:param_a=0:param_b=0.5',
    ],
    [[163, 99], { algorithm: 'bilinear' }, 'scale=163:99:flags=bilinear+accurate_rnd'],
    [
      [35, 92],
      { ...fine, horizontalTaps: 12, verticalTaps: 6, ...bothWays({ Filter: 'lanczos3' }) },
      'scale=35:92:flags=lanczos+accurate_rnd',
    ],
  ])('lines up with ffmpeg when centred, at %j, in the RTL too', async (size, values, filter) => {
    const theirs = await filtered(photograph(), filter);
    const ours = await scaled(size, { ...values, alignment: 'center' });
    expect(largestDifference(ours, theirs)).toBeLessThanOrEqual(1);
    expect(
      largestDifference(await scaled(size, { ...values, alignment: 'center' }, {}), ours),
    ).toBe(0);
    expect(largestDifference(await scaled(size, values), theirs)).toBeGreaterThan(20);
  });

  it('is refused at 4:2:2, with the conversion that it needs', async () => {
    const file = Buffer.from(`YUV4MPEG2 W32 H32 C422\nFRAME\n${'a'.repeat(2048)}`);
    await expect(runFiles(videoScaler, { 'in.y4m': file }, 'out.y4m')).rejects.toThrow(
      'convert it to 4:4:4',
    );
  });

  it('may be smaller than the least fixed size', async () => {
    const { format } = await runFiles(
      videoScaler,
      { 'in.ppm': rose('ppm', '-resize', '9x5!') },
      'out.png',
    );
    expect(format).toMatchObject({ width: 640, height: 480 });
  });

  it.skipIf(lacks('python:cv2', 'python:scipy'))(
    "is scipy's bilinear from the corner, and OpenCV's when centred",
    async () => {
      const [luma] = (await readPictures('-', photograph())).frames[0];
      const sizes = [
        [163, 99],
        [41, 33],
      ];
      const theirs = python(
        `import cv2, numpy as np, scipy.ndimage as nd
picture = np.array(given['luma'], np.uint8).reshape(46, 70)
def places(n, m):
    i = np.arange(m)
    return i * n // m + (i * n % m * 128 // max(n, m)) / 128
def both(w, h):
    grid = np.meshgrid(places(46, h), places(70, w), indexing='ij')
    corner = np.floor(nd.map_coordinates(picture.astype(float), grid, order=1, mode='nearest') + 0.5)
    return [corner.ravel().tolist(), cv2.resize(picture, (w, h)).ravel().tolist()]
print(json.dumps([both(*size) for size in given['sizes']]))`,
        { luma: [...luma], sizes },
      );
      sizes.forEach((size, index) => {
        const ours = (alignment) => {
          const core = videoScaler.configure({
            ...sized(70, 46, ...size),
            planes: 1,
            algorithm: 'bilinear',
            alignment,
          });
          return framesIn(core.model().push(grayFrame(core.params, luma)))[0];
        };
        const [scipy, openCv] = theirs[index];
        expect(largestDifference(ours('corner'), [scipy])).toBe(0);
        expect(largestDifference(ours('center'), [openCv])).toBeLessThanOrEqual(1);
      });
    },
  );
});
