import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { lacks, runTool, scratchFolder } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { largestDifference, readPictures, runFiles } from '../../video/src/video.testing.js';
import { videoMixer } from './index.js';

function workshop() {
  const folder = scratchFolder();
  const convert = (line) => runTool('convert', line.split(' '), folder);
  convert('rose: PNG24:rose.png');
  convert(
    'rose: -flop -resize 40x30! ( -size 40x30 radial-gradient: ) -alpha off -compose CopyOpacity -composite PNG32:logo.png',
  );
  const read = (name) => readFileSync(join(folder, name));
  return {
    ffmpeg: (line) => runTool('ffmpeg', ['-v', 'error', ...line.split(' ')], folder),
    picturesIn: (name) => readPictures(name, read(name)),
    mix(names, output, values, simulation) {
      const files = Object.fromEntries(names.map((name) => [name, read(name)]));
      return runFiles(videoMixer, files, output, values, simulation);
    },
  };
}

describe.skipIf(lacks('ffmpeg', 'convert'))('the mixer on files', () => {
  it("is within 1 of ffmpeg's overlay, with a PNG's alpha and an overhang", async () => {
    const { ffmpeg, mix, picturesIn } = workshop();
    ffmpeg(
      '-i rose.png -i logo.png -filter_complex overlay=39:21:format=gbrp -pix_fmt rgb24 out.png',
    );
    const job = [['rose.png', 'logo.png'], 'out.png', { layerX: [39], layerY: [21] }];
    const [ours, theirs] = [await mix(...job), await picturesIn('out.png')];
    expect(largestDifference(ours.frames[0], theirs.frames[0])).toBeLessThanOrEqual(1);
    expect(
      largestDifference(ours.frames[0], (await picturesIn('rose.png')).frames[0]),
    ).toBeGreaterThan(50);
    expect((await mix(...job, { stall: 0.2 })).bytes).toEqual(ours.bytes);
  });

  it('holds a still over an interlaced clip, and refuses what would give wrong colours', async () => {
    const { ffmpeg, mix, picturesIn } = workshop();
    ffmpeg(
      '-loop 1 -i rose.png -vf format=yuv422p,setfield=tff -frames 3 clip.y4m -vf scale=20:10,format=yuv422p -frames 1 still.y4m',
    );
    ffmpeg('-i clip.y4m -i still.y4m -filter_complex overlay=6:8:format=yuv422 out.y4m');
    const ours = await mix(['clip.y4m', 'still.y4m'], 'out.y4m', { layerX: [6], layerY: [4] });
    const theirs = await picturesIn('out.y4m');
    expect(ours.frames.map((each, at) => largestDifference(each, theirs.frames[at]))).toEqual([
      0, 0, 0,
    ]);

    await expect(mix(['clip.y4m', 'still.y4m'], 'out.y4m', { layerX: [5] })).rejects.toThrow(
      'swap Cb and Cr',
    );
    ffmpeg('-i rose.png -pix_fmt yuv444p full.y4m');
    await expect(mix(['full.y4m', 'logo.png'], 'out.y4m')).rejects.toThrow(
      'logo.png would be sent as RGB and full.y4m as YCbCr 4:4:4',
    );
  });
});
