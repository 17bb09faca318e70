import { videoClipper } from '@ip/video-clipper';
import { videoInterlacer } from '@ip/video-interlacer';
import { videoScaler } from '@ip/video-scaler';
import { videoScalerII } from '@ip/video-scaler-ii';
import { describe, expect, it } from 'vitest';
import { controlPacket, readRegister, setGo, writeRegister } from './index.js';
import { knownFrame, repliesIn, runBoth } from './video.testing.js';

const size = { width: 32, height: 32 };
const [control, video] = knownFrame(size, { planes: 1 });
const ancillary = { kind: 'other', type: 13, symbols: [0, 255, 255] };
const user = { kind: 'other', type: 2, symbols: [7] };
const mono = { ...size, planesInParallel: 1, bitsPerSample: 8 };
const resized = { outputWidth: 34, outputHeight: 32, algorithm: 'bilinear' };

const summary = (results) =>
  results
    .filter(({ kind }) => kind !== 'reply')
    .map(({ kind, type, width, height, interlace }) =>
      kind === 'control' ? `${width}x${height}:${interlace}` : (type ?? kind),
    );

describe('an ancillary packet', () => {
  it.each([
    ['clipper', videoClipper.configure(mono), ['12x12:3', '12x12:3']],
    ['interlacer', videoInterlacer.configure(mono), ['32x16:11', '32x16:15']],
    ['scaler', videoScaler.configure({ ...size, ...resized, planes: 1 }), ['34x32:3', '34x32:3']],
    [
      'scaler with no blanking',
      videoScalerII.configure({ ...mono, ...resized, noBlanking: true }),
      ['34x32:3', '34x32:3'],
    ],
  ])('stays between the control packet and the video in the %s', async (_, core, controls) => {
    const events = [user, control, ancillary, ancillary, video, ancillary, user, video];
    expect(summary(await runBoth(core, events))).toEqual([
      ...[2, controls[0], 13, 13, 'video'],
      ...[controls[1], 13, 2, 'video'],
    ]);
  });

  it('is followed by a correction only if the size then changes', async () => {
    const core = videoClipper.configure({ ...mono, runtimeControl: true });
    const results = await runBoth(core, [
      ...[control, ancillary, readRegister(1), setGo(true), video],
      ...[control, ancillary, writeRegister(2, 0), video],
      ...[ancillary, controlPacket({ width: 32, height: 31 }), video],
      ...[controlPacket({ width: 0, height: 0 }), ancillary, video],
    ]);
    expect(summary(results)).toEqual([
      ...['12x12:3', 13, 'video'],
      ...['12x12:3', 13, '22x12:3', 'video'],
      ...['22x12:3', 13, '22x11:3', 'video'],
      13,
    ]);
    expect(repliesIn(results)).toEqual([0]);
  });
});
