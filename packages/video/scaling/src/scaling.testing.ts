// What the tests of the two scalers share.
import { flatten } from '@ip/hdl';
import { controlPacket, videoPacket } from '@ip/video';
import { ffmpeg, knownPlane, readPictures } from '../../video/src/video.testing.js';

export * from '../../video/src/video.testing.js';

export const sized = (width, height, outputWidth, outputHeight) => ({
  width,
  height,
  outputWidth,
  outputHeight,
});

/** The same values in both directions, from names such as `Taps`. */
export const bothWays = (values) =>
  Object.fromEntries(
    ['horizontal', 'vertical'].flatMap((direction) =>
      Object.entries(values).map(([suffix, value]) => [direction + suffix, value]),
    ),
  );

export const grayFrame = (size, plane = knownPlane(size)) => [
  controlPacket(size),
  videoPacket([plane]),
];

/** Depth by width of each memory whose name matches. */
export const memoriesOf = (core, pattern) =>
  flatten(core.design())
    .memories.filter(({ name }) => pattern.test(name))
    .map(({ depth, width }) => `${depth} x ${width}`);

export const productsOf = (core) =>
  flatten(core.design()).nets.filter(({ op }) => op === 'mul').length;

/** The planes that ffmpeg makes of a Y4M file. */
export async function filtered(file, filter) {
  const made = ffmpeg(`-f yuv4mpegpipe -i - -vf ${filter} -f yuv4mpegpipe`, file);
  return (await readPictures('-', made)).frames[0];
}

/** The largest difference between two planes, `margin` in from their edges. */
export function differenceInside(ours, theirs, width, { margin = 0, shift = 0 } = {}) {
  const height = ours.length / width;
  let most = 0;
  for (let y = margin; y < height - margin; y++) {
    for (let x = margin; x < width - margin; x++) {
      const at = y * width + x;
      most = Math.max(most, Math.abs(ours[at] - theirs[at + shift * (width + 1)]));
    }
  }
  return most;
}
