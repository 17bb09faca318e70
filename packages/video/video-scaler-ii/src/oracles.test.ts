import { lacks } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import {
  bothWays,
  differenceInside,
  ffmpeg,
  filtered,
  rose,
  runFiles,
} from '../../scaling/src/scaling.testing.js';
import { videoScalerII } from './index.js';

const fine = {
  ...bothWays({ Phases: 255, FractionBits: 14 }),
  preservedFractionBits: 6,
  alignment: 'center',
};

describe.skipIf(lacks('ffmpeg', 'convert'))('a centred photograph', () => {
  it.each([
    ['yuv422p', [118, 71], bothWays({ Taps: 4 })],
    ['yuv444p', [35, 23], bothWays({ Taps: 8 })],
  ])(
    "is within 1 of zimg's Lanczos-2 in %s, at %j",
    async (kind, [outputWidth, outputHeight], taps) => {
      const file = ffmpeg(`-f ppm_pipe -i - -pix_fmt ${kind} -f yuv4mpegpipe`, rose());
      const theirs = await filtered(
        file,
        `zscale=w=${outputWidth}:h=${outputHeight}:f=lanczos:param_a=2:cin=left:c=left`,
      );
      const values = { ...fine, ...taps, outputWidth, outputHeight };
      const run = (simulation) =>
        runFiles(videoScalerII, { 'in.y4m': file }, 'out.y4m', values, simulation);
      const [model, rtl] = [await run(), await run({ stall: 0.2 })];
      expect(Buffer.compare(rtl.bytes, model.bytes)).toBe(0);
      // zimg mirrors the picture at its edges, where we repeat the last sample.
      model.frames[0].forEach((plane, index) => {
        const width = plane.length / outputHeight;
        expect(differenceInside(plane, theirs[index], width, { margin: 3 })).toBeLessThanOrEqual(1);
      });
    },
  );
});
