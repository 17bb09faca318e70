import { Random } from '@ip/common';
import { randomVideo } from '@ip/video';
import { videoScaler } from '@ip/video-scaler';
import { videoScalerII } from '@ip/video-scaler-ii';
import { describe, expect, it } from 'vitest';
import { axisOf } from './axis.js';
import { simdScaler } from './kernel.js';
import { plainScaler } from './plain.js';
import { positionsOf } from './positions.js';

/** False if the kernel declines the job. */
function expectEqual({ scaling }, random, tableFor = (filter) => filter.table) {
  const axis = (filter) => {
    const resize = { from: random.int(1, 45), to: random.int(1, 45), phases: filter.phases };
    return axisOf(resize.from, positionsOf(resize, scaling), filter, tableFor(filter));
  };
  const [horizontal, vertical] = [axis(scaling.method.horizontal), axis(scaling.method.vertical)];
  const kinds = random.int(1, 2);
  const fast = simdScaler(scaling, { horizontal, vertical, hasPairs: kinds === 2 });
  if (fast === undefined) return false;
  const plane = (length) =>
    randomVideo({ ...scaling.format, parallel: 1, sequence: 1 }, length, random).planes[0];
  const source = plane(kinds * horizontal.from * vertical.from);
  const found = plane(kinds * horizontal.to * vertical.to);
  fast(source, found);
  for (let kind = 0; kind < kinds; kind++) {
    const own = (samples) => samples.filter((_, at) => at % kinds === kind);
    const expected = plane(horizontal.to * vertical.to);
    plainScaler(scaling, { horizontal, vertical })(own(source), expected);
    expect(own(found).join()).toBe(expected.join());
  }
  return true;
}

describe('the SIMD kernel', () => {
  it.each([
    {},
    { algorithm: 'bilinear' },
    { algorithm: 'bilinear', bitsPerSample: 12 },
    { bitsPerSample: 16 },
    { bitsPerSample: 15, intermediateBits: 15 },
    { intermediateBits: 3 },
    { intermediateBits: 20 },
    { horizontalFractionBits: 0, intermediateBits: 6 },
    { horizontalFractionBits: 15, verticalFractionBits: 15 },
    { horizontalTaps: 6 },
    { horizontalTaps: 11 },
    { horizontalTaps: 13, verticalTaps: 15, alignment: 'center' },
  ])('equals the plain model for %j', (values) => {
    const [{ config }, random] = [videoScaler.configure(values), new Random(1)];
    for (let round = 0; round < 8; round++) expect(expectEqual(config, random)).toBe(true);
  });

  it('equals it, or declines, for random parameters and tables', () => {
    const random = new Random(2);
    const wild = ({ table, format }) =>
      table?.map((row) => row.map(() => Number(random.value(format))));
    let taken = 0;
    for (let round = 0; round < 120; round++) {
      const core = random.pick([videoScaler, videoScalerII]);
      const { config } = core.configure(core.declaration.bench.randomParams(random));
      if (expectEqual(config, random, wild)) taken++;
    }
    expect(taken).toBeGreaterThan(60);
    expect(taken).toBeLessThan(120);
  });
});
