// What the tests of the deinterlacers share.
import { range } from '@ip/common';
import { controlPacket, videoPacket } from '@ip/video';
import { ffmpeg, knownPlane } from '../../video/src/video.testing.js';

export const control = (size, parity) => controlPacket(size, parity === 0 ? 0b1001 : 0b1101);

/** A control packet and a field of one plane, from a function of column and frame row. */
export function fieldFrom(size, parity, ...planes) {
  const { width, height } = size;
  const planeOf = (sample) =>
    Uint8Array.from(range(width * height), (at) =>
      sample(at % width, 2 * Math.floor(at / width) + parity),
    );
  return [control(size, parity), videoPacket(planes.map(planeOf))];
}

/** A small field of one value. */
export const flatField = (value, parity, size = { width: 8, height: 2 }) =>
  fieldFrom(size, parity, () => value);

/** Flat fields of these values by turns, from F0. */
export const flatFields = (values, size) =>
  values.flatMap((value, index) => flatField(value, index % 2, size));

export const flatFrame = (value, size = { width: 8, height: 4 }, interlace = undefined) => [
  controlPacket(size, interlace),
  videoPacket([new Uint8Array(size.width * size.height).fill(value)]),
];

/** The fields of the known answers: field n is from the 32 x 32 picture at time n. */
export const knownFields = (count) =>
  range(count).flatMap((time) => {
    const picture = knownPlane({ width: 32, height: 32 }, 8, time);
    return fieldFrom({ width: 32, height: 16 }, time % 2, (x, y) => picture[32 * y + x]);
  });

/** The first sample of each of the top two rows of each frame. */
export const topRows = (frames, width = 8) => frames.map(([plane]) => [plane[0], plane[width]]);

/** A Y4M clip from a filter graph of ffmpeg's. */
export const clip = (graph, frames, format = 'yuv422p') =>
  ffmpeg(`-f lavfi -i ${graph} -frames ${frames} -pix_fmt ${format} -f yuv4mpegpipe`);

export const filtered = (bytes, filter) => ffmpeg(`-i - -vf ${filter} -f yuv4mpegpipe`, bytes);

export const interlaced = (bytes, order = 'top') =>
  filtered(bytes, `tinterlace=interleave_${order},setfield=${order[0]}ff`);

export function psnr(frames, wanted) {
  let [sum, count] = [0, 0];
  frames.forEach((frame, index) =>
    frame.forEach((plane, at) => {
      const other = wanted[index][at];
      for (let x = 0; x < plane.length; x++) sum += (plane[x] - other[x]) ** 2;
      count += plane.length;
    }),
  );
  return 10 * Math.log10((255 ** 2 * count) / sum);
}
