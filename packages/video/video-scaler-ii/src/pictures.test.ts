import { memorySink } from '@ip/common';
import { stillFormat, writePictures } from '@ip/pictures';
import { expect, it } from 'vitest';
import { runFiles } from '../../video/src/video.testing.js';
import { videoScalerII } from './index.js';

it('scales grey with alpha as two whole planes, and not as 4:2:2', async () => {
  const flat = (side) => [70, 200].map((value) => new Uint8Array(side * side).fill(value));
  const file = memorySink('a.png');
  await writePictures(file, stillFormat({ width: 21, height: 21 }, 8, 'gray', true), [flat(21)]);
  const values = { outputWidth: 25, outputHeight: 25 };
  const { frames } = await runFiles(videoScalerII, { 'a.png': file.bytes() }, 'b.png', values);
  expect(frames).toEqual([flat(25)]);
});
