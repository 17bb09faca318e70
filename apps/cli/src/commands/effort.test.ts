import { expect, it } from 'vitest';
import { workbench } from '../cli.testing.js';

const core = 'video-clipper --set width=200 --set height=100';

it('writes another testbench for the same RTL at the quick effort', () => {
  const { succeeds, read } = workbench();
  succeeds(`generate ${core} -o full`);
  succeeds(`generate ${core} -o quick --effort quick`);
  expect(read('quick/rtl/video_clipper.v')).toBe(read('full/rtl/video_clipper.v'));
  expect(read('quick/tb/video_clipper_tb.v')).not.toBe(read('full/tb/video_clipper_tb.v'));
});

it('verifies fewer results at the quick effort', () => {
  const { succeeds } = workbench();
  const resultsAt = (effort) =>
    Number(/(\d+) results/.exec(succeeds(`verify ${core} --effort ${effort}`))[1]);
  expect(resultsAt('quick')).toBeLessThan(resultsAt('full'));
});
