import { expect, it } from 'vitest';
import { workbench } from '../cli.testing.js';

const core = 'video-median --set width=400 --set height=300 --set planes=1';

it('writes a shorter testbench at the quick effort', () => {
  const { succeeds, read } = workbench();
  succeeds(`generate ${core} -o full`);
  succeeds(`generate ${core} -o quick --effort quick`);
  expect(read('quick/rtl/video_median.v')).toBe(read('full/rtl/video_median.v'));
  expect(read('quick/tb/video_median_tb.v')).not.toBe(read('full/tb/video_median_tb.v'));
});

it('verifies fewer results at the quick effort', () => {
  const { succeeds } = workbench();
  const resultsAt = (effort) =>
    Number(/(\d+) results/.exec(succeeds(`verify ${core} --effort ${effort}`))[1]);
  expect(resultsAt('quick')).toBeLessThan(resultsAt('full'));
});
