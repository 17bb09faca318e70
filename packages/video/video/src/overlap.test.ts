import { Random, range } from '@ip/common';
import { videoChromaResampler } from '@ip/video-chroma-resampler';
import { videoFir } from '@ip/video-fir';
import { videoMedian } from '@ip/video-median';
import { describe, expect, it } from 'vitest';
import { controlPacket, randomVideo, readRegister, setGo, videoPacket } from './index.js';
import { waitingBeats, writeRegister } from './index.js';
import { framePeriod } from './rate.testing.js';
import { framesIn, knownFrame, repliesIn, runBoth } from './video.testing.js';

const size = { width: 40, height: 32 };
const pixels = size.width * size.height;
const frame = (time, planes = 1) => knownFrame(size, { planes, time });
const other = (type, length) => ({ kind: 'other', type, symbols: range(length) });

describe('frames back to back', () => {
  it.each([
    ['filter', videoFir, { kernelSize: 3, planes: 1 }],
    ['filter', videoFir, { kernelSize: 7, planes: 3, planeLayout: 'sequential' }],
    ['median', videoMedian, { kernelSize: 5, planes: 1 }],
  ])('leave the %s idle for 3 clocks at most, %#', async (_, definition, values) => {
    const core = definition.configure({ ...size, ...values });
    const events = range(3).flatMap((time) =>
      frame(time, values.planes).toSpliced(1, 0, other(13, 15)),
    );
    const beats = 10 + 16 + 1 + pixels * values.planes;
    expect(await framePeriod(core, events)).toBeLessThanOrEqual(beats + 3);
  });

  it.each([
    ['parallel', '422', 1],
    ['sequential', '444', 3],
  ])('cost the chroma resampler no row, in %s to %s', async (planeLayout, outputFormat, beats) => {
    const wide = { width: 200, height: 4 };
    const core = videoChromaResampler.configure({ inputFormat: '420', outputFormat, planeLayout });
    const { format } = core.config.links.inputs[0];
    const events = range(3).flatMap((seed) => [
      controlPacket(wide),
      randomVideo(format, 400 * format.sequence, new Random(seed + 1)),
    ]);
    expect(await framePeriod(core, events)).toBeLessThanOrEqual(800 * beats + 60);
  });

  it('keep their own sizes, however small', async () => {
    const core = videoChromaResampler.configure({ inputFormat: '420', outputFormat: '444' });
    const { format } = core.config.links.inputs[0];
    const events = [2, 4, 2, 6, 2, 4].flatMap((width, seed) => [
      controlPacket({ width, height: 2 }),
      other(1, 9),
      randomVideo(format, width, new Random(seed + 1)),
    ]);
    const frames = framesIn(await runBoth(core, events, { stall: 0.5 }));
    expect(frames.map(([plane]) => plane.length)).toEqual([4, 8, 4, 12, 4, 8]);
  });

  it('are exact after a gap of any length, and keep the order of packets', async () => {
    const core = videoMedian.configure({ ...size, planes: 2, planeLayout: 'sequential' });
    const gaps = [...range(8), 40, waitingBeats - 2, waitingBeats, 77, 78, 79, 80, 95, 200];
    const events = gaps.flatMap((gap) => [
      frame(gap, 2)[1],
      ...(gap > 0 ? [other(1, gap - 1)] : []),
    ]);
    for (const stall of [0, 0.4]) await runBoth(core, events, { stall });
  });

  it.each([true, false])('each keep their own kernel, with symmetric %s', async (symmetric) => {
    const coefficients = [0, 0, 0, 0, 1, 0, 0, 0, 0];
    const values = { planes: 1, runtimeControl: true, integerBits: 2, symmetric, coefficients };
    const flat = videoPacket([new Uint8Array(pixels).fill(10)]);
    const during = (...accesses) => ({ ...flat, during: { after: 3, accesses } });
    const gain = (times) => writeRegister(6, 64 * times);
    const results = await runBoth(
      videoFir.configure({ ...size, ...values }),
      [setGo(true), during(gain(2)), during(gain(3)), during(setGo(false), readRegister(1))].concat(
        readRegister(1),
      ),
      { stall: 0 },
    );
    expect(framesIn(results).map(([plane]) => [...new Set(plane)])).toEqual([[10], [20], [30]]);
    expect(repliesIn(results)).toEqual([1, 0]);
  });
});
