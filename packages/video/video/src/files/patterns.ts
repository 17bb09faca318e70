// Between the planes of a picture and those of a colour pattern.
import { planeSizes, type Frame, type PictureFormat, type Plane } from '@ip/pictures';
import { newSamples, type Planes } from '../format.js';
import { joinPairs, partPairs, pickFromPairs } from '../pairs.js';
import { companionsOf } from './companions.js';

/** The symbols in the colour pattern that carries such a picture. */
export function patternLength({ color, sampling, hasAlpha }: PictureFormat): number {
  const colours = color === 'gray' ? 1 : sampling === '422' ? 2 : 3;
  return colours + Number(hasAlpha);
}

export function patternCount({ width, height, sampling }: PictureFormat): number {
  return (width * height) / (sampling === '420' ? 2 : 1);
}

function interleave(even: Plane, odd: Plane, bits: number, run: number): Plane {
  const both = newSamples(bits, even.length + odd.length) as Plane;
  if (run === 1) {
    joinPairs(both, even, odd);
    return both;
  }
  for (let from = 0; from < even.length; from += run) {
    for (let at = from; at < from + run; at++) both[from + at] = even[at]!;
    if (from >= odd.length) break;
    for (let at = from; at < from + run; at++) both[from + at + run] = odd[at]!;
  }
  return both;
}

/** Every other run of samples, from the first run or the second. */
function alternate(both: Plane, parity: number, bits: number, run: number): Plane {
  const half = newSamples(bits, Math.ceil((both.length / run - parity) / 2) * run) as Plane;
  if (run === 1) {
    pickFromPairs(half, both, parity);
    return half;
  }
  for (let to = 0; to < half.length; to += run) {
    const from = 2 * to + parity * run;
    half.set(both.subarray(from, from + run), to);
  }
  return half;
}

function joinedChroma(cb: Plane, cr: Plane, bits: number): Plane {
  const both = companionsOf([cb, cr], bits, [cb.length + cr.length])[0]!;
  joinPairs(both, cb, cr);
  return both;
}

function partedChroma(both: Plane, bits: number): Plane[] {
  const halves = companionsOf([both], bits, [(both.length + 1) >> 1, both.length >> 1]);
  partPairs(both, halves[0], halves[1]);
  return halves;
}

/** B G R, Cb Cr Y, C Y for 4:2:2, or Y C Y for 4:2:0; then alpha. At 4:4:4 nothing is copied. */
export function toPattern(format: PictureFormat, frame: Frame): Planes {
  const { color, sampling, bits, width } = format;
  if (color === 'gray') return frame;
  const [first, second, third, ...alpha] = frame as [Plane, Plane, Plane, ...Plane[]];
  if (color === 'rgb') return [third, second, first, ...alpha];
  if (sampling === '444') return [second, third, first, ...alpha];
  if (sampling === '422') return [joinedChroma(second, third, bits), first];
  const chroma = interleave(second, third, bits, width / 2);
  return [alternate(first, 0, bits, 1), chroma, alternate(first, 1, bits, 1)];
}

export function fromPattern(format: PictureFormat, planes: Planes): Frame {
  const { color, sampling, bits, width } = format;
  const [first, second, third, ...alpha] = planes as [Plane, Plane, Plane, ...Plane[]];
  if (color === 'gray') return planes as Frame;
  if (color === 'rgb') return [third, second, first, ...alpha];
  if (sampling === '444') return [third, first, second, ...alpha];
  if (sampling === '422') return [second, ...partedChroma(first, bits)];
  const chroma = [0, 1].map((parity) => alternate(second, parity, bits, width / 2));
  return [interleave(first, third, bits, 1), ...chroma];
}

/** The same samples in the same order, as patterns of `count`. Zeros fill the last. */
export function regrouped(planes: Planes, count: number, bits: number): Planes {
  if (count === planes.length) return planes;
  const patterns = Math.ceil((planes[0]!.length * planes.length) / count);
  const groups = Array.from({ length: count }, () => newSamples(bits, patterns));
  planes.forEach((plane, index) => {
    for (let at = 0; at < plane.length; at++) {
      const place = at * planes.length + index;
      groups[place % count]![Math.floor(place / count)] = plane[at]!;
    }
  });
  return groups;
}

/** The even rows of a frame, and the odd. */
export function fieldsOfFrame(format: PictureFormat, frame: Frame): Frame[] {
  const sizes = planeSizes(format);
  const lengths = [0, 1].flatMap((parity) =>
    sizes.map(({ width, height }) => width * Math.ceil((height - parity) / 2)),
  );
  const planes = companionsOf(frame, format.bits, lengths);
  const fields = [planes.slice(0, frame.length), planes.slice(frame.length)];
  sizes.forEach(({ width, height }, index) => {
    for (let y = 0; y < height; y++) {
      const row = frame[index]!.subarray(y * width, (y + 1) * width);
      fields[y % 2]![index]!.set(row, (y >> 1) * width);
    }
  });
  return fields;
}

/** A frame of this format from its even and odd rows. */
export function weave(format: PictureFormat, even: Frame, odd: Frame): Frame {
  const sizes = planeSizes(format);
  return even.map((plane, index) =>
    interleave(plane, odd[index]!, format.bits, sizes[index]!.width),
  );
}

/** The frame at another depth. YCbCr is shifted, and the rest stretched so that white stays white. */
export function atDepth(format: PictureFormat, frame: Frame, bits: number): Planes {
  if (bits === format.bits) return frame;
  const top = 2 ** bits - 1;
  const scale = format.color === 'ycbcr' ? 2 ** (bits - format.bits) : top / (2 ** format.bits - 1);
  return frame.map((plane) => {
    const scaled = newSamples(bits, plane.length);
    for (let at = 0; at < plane.length; at++)
      scaled[at] = Math.min(Math.round(plane[at]! * scale), top);
    return scaled;
  });
}
