import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { lacks, runTool, scratchFolder } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { largestDifference, readPictures, runFiles } from '../../video/src/video.testing.js';
import { videoPlaneSequencer } from './index.js';

/** A photograph through each of ffmpeg's filter chains, by the name of the file to make. */
function photographs(filters) {
  const folder = scratchFolder();
  runTool('convert', ['rose:', 'rose.png'], folder);
  const outputs = Object.entries(filters).flatMap(([name, filter]) => ['-vf', filter, name]);
  runTool('ffmpeg', ['-v', 'error', '-i', 'rose.png', ...outputs], folder);
  return (...names) =>
    Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name))]));
}

async function expectSame(inputs, values, expected, simulation = undefined) {
  const [[name, bytes]] = Object.entries(expected);
  const ours = await runFiles(videoPlaneSequencer, inputs, name, values, simulation);
  const theirs = await readPictures(name, bytes);
  expect(largestDifference(ours.frames[0], theirs.frames[0])).toBe(0);
}

describe.skipIf(lacks('ffmpeg', 'convert'))('the plane sequencer on files', () => {
  it("equals ffmpeg's shuffleplanes and extractplanes", async () => {
    const files = photographs({
      'in.png': 'format=rgb24',
      'swapped.png': 'format=gbrp,shuffleplanes=0:2:1,format=rgb24',
      'green.png': 'format=gbrp,extractplanes=g',
    });
    await expectSame(files('in.png'), {}, files('in.png'));
    await expectSame(files('in.png'), { dout0: ['R+G+B'] }, files('swapped.png'), { stall: 0.2 });
    await expectSame(files('in.png'), { dout0: ['G'] }, files('green.png'));
  });

  it('takes subsampled video apart, and joins it again', async () => {
    const files = photographs({
      'in.y4m': 'format=yuv422p',
      'y.y4m': 'format=yuv422p,extractplanes=y',
      'cb.y4m': 'format=yuv422p,extractplanes=u',
      '420.y4m': 'format=yuv420p',
    });
    const pairs = { twoPixels: true, din0: ['Cb', 'Y', 'Cr', 'Y'] };
    await expectSame(files('in.y4m'), { ...pairs, dout0: ['Y', 'Y'] }, files('y.y4m'));
    await expectSame(
      files('in.y4m'),
      { ...pairs, dout0: ['Cb'], halveWidth: true },
      files('cb.y4m'),
    );
    await expectSame(files('in.y4m', 'y.y4m'), { dout0: ['C+Y1'] }, files('in.y4m'));
    await expectSame(files('420.y4m'), {}, files('420.y4m'));
    await expectSame(files('420.y4m'), { dout0: ['Y+Y'] }, files('y.y4m'));

    const refused = (inputs, values) =>
      expect(runFiles(videoPlaneSequencer, inputs, 'out.y4m', values)).rejects;
    await refused(files('in.y4m'), { ...pairs, dout0: ['Cb'] }).toThrow('1 sample for two pixels');
    await refused(files('in.y4m', 'cb.y4m'), {}).toThrow('in.y4m is 70 x 46 and cb.y4m is 35 x 46');
  });
});
