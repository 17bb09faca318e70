import { HarnessRun } from '@ip/bench';
import { encodeAll, testbenchStimulusOf, verify, verifyOn } from '@ip/core';
import { videoChromaResampler } from '@ip/video-chroma-resampler';
import { videoClipper } from '@ip/video-clipper';
import { videoFir } from '@ip/video-fir';
import { videoInterlacer } from '@ip/video-interlacer';
import { videoScaler } from '@ip/video-scaler';
import { videoScalerII } from '@ip/video-scaler-ii';
import { videoTestPattern } from '@ip/video-test-pattern';
import { describe, expect, it } from 'vitest';
import { videoLines } from '../index.js';
import { relay } from '../relay.testing.js';
import { framesIn } from '../video.testing.js';

const size = { width: 100, height: 60 };
const resized = { ...size, outputWidth: 80, outputHeight: 70, algorithm: 'bilinear' };
const testbenchOf = (core) => testbenchStimulusOf(core, 1, 'full');

describe('a testbench at full effort', () => {
  it.each([
    ['clipper', videoClipper, { ...size, runtimeControl: true }, 80 * 40],
    ['interlacer', videoInterlacer, size, 100 * 30],
    ['chroma resampler', videoChromaResampler, { ...size, inputFormat: '420' }, 100 * 60],
    ['filter', videoFir, { ...size, inputMin: 16, inputMax: 235, planeLayout: 'sequential' }, 6000],
    ['scaler', videoScaler, resized, 80 * 70],
    ['scaler at run time', videoScalerII, { ...resized, runtimeControl: true }, 80 * 70],
    ['test pattern', videoTestPattern, size, 100 * 60],
    ['test pattern at run time', videoTestPattern, { ...size, runtimeControl: true }, 100 * 60],
  ])('passes a whole frame through the %s', async (_, definition, values, pixels) => {
    const core = definition.configure(values);
    const plain = testbenchOf(core)
      .flat()
      .filter(({ kind }) => kind !== 'digest');
    const lengths = framesIn(core.model().push(plain)).map(([plane]) => plane.length);
    expect(lengths.slice(0, -1)).toContain(pixels);
    await verify(core, { stall: 0.2 }, testbenchOf(core));
  });

  const core = relay.configure({ width: 400, height: 200, isFixed: true, bitsPerSample: 4 });

  it('holds that frame in few rows', async () => {
    const run = new HarnessRun(core.harness());
    const { fed, captured } = await verifyOn(run, core, testbenchOf(core));
    const rows = (all, name) => all.reduce((sum, each) => sum + (each[name]?.marks.length ?? 0), 0);
    expect(run.simulator.cycle()).toBeGreaterThan(80_000);
    expect(Math.max(rows(fed, 'din'), rows(captured, 'dout'))).toBeLessThan(2000);
  });

  it.each([0, 777, 79_998, 79_999])('sees one wrong bit in pixel %i', (pixel) => {
    const { links } = core.config;
    const expected = videoLines(links, core.model().push(testbenchOf(core).flat()));
    const spoiled = testbenchOf(core);
    spoiled.flat().find(({ planes }) => planes?.[0].length === 80_000).planes[2][pixel] ^= 8;

    const codec = core.declaration.bench.codec(core.config);
    const run = new HarnessRun(core.harness());
    const captured = encodeAll(codec, spoiled).flatMap((tables) => [...run.push(tables)]);
    const results = [...captured, ...run.finish()].flatMap((tables) => codec.decode(tables));
    const found = videoLines(links, results);
    expect(found).toHaveLength(expected.length);
    expect(found).not.toEqual(expected);
  });
});
