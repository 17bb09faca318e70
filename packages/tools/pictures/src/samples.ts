import type { Frame, Plane } from './format.js';

/** A plane's own memory. Deep samples are little-endian, as on every host of WebAssembly. */
export function bytesOf(plane: Plane): Uint8Array {
  return new Uint8Array(plane.buffer, plane.byteOffset, plane.byteLength);
}

/** The first sample above `limit`, if there is one. */
export function sampleAbove(plane: Plane, limit: number): number | undefined {
  if (limit >= 256 ** plane.BYTES_PER_ELEMENT - 1) return undefined;
  for (let index = 0; index < plane.length; index++) {
    if (plane[index]! > limit) return plane[index];
  }
  return undefined;
}

/** Maps 0..from onto 0..to, to the nearest. Both must fit the plane's type. */
export function rescaled(plane: Plane, from: number, to: number): Plane {
  if (from === to) return plane;
  const table = Uint16Array.from({ length: from + 1 }, (_, value) =>
    Math.round((value * to) / from),
  );
  return plane.map((value) => table[value]!);
}

/** Where a run of pixels lies in the planes. */
export interface Run {
  readonly start: number;
  readonly count: number;
  readonly step: number;
}

/** Deals pixels of bytes, or of big-endian words, out to the planes. */
export function deinterleave(bytes: Uint8Array, frame: Frame, { start, count, step }: Run): void {
  frame.forEach((plane, channel) => {
    const size = plane.BYTES_PER_ELEMENT;
    const stride = size * frame.length;
    const end = start + count * step;
    for (let to = start, from = channel * size; to < end; to += step, from += stride) {
      plane[to] = size === 1 ? bytes[from]! : (bytes[from]! << 8) | bytes[from + 1]!;
    }
  });
}

const isByteTriple = (frame: Frame): boolean =>
  frame.length === 3 &&
  frame.every((plane) => plane.BYTES_PER_ELEMENT === 1 && plane.byteOffset % 4 === 0);

/** The usual case, four pixels at a time. Returns how many pixels that did. */
function interleaveTriples(frame: Frame, bytes: Uint8Array): number {
  const count = frame[0]!.length >> 2;
  const wordsOf = (plane: Plane): Int32Array =>
    new Int32Array(plane.buffer, plane.byteOffset, count);
  const [reds, greens, blues] = [wordsOf(frame[0]!), wordsOf(frame[1]!), wordsOf(frame[2]!)];
  const words = new Int32Array(bytes.buffer, 0, 3 * count);
  for (let from = 0, to = 0; from < count; from++, to += 3) {
    const r = reds[from]!;
    const g = greens[from]!;
    const b = blues[from]!;
    words[to] = (r & 0xff) | ((g & 0xff) << 8) | ((b & 0xff) << 16) | ((r & 0xff00) << 16);
    words[to + 1] = ((g >> 8) & 0xff) | (b & 0xff00) | (r & 0xff0000) | ((g & 0xff0000) << 8);
    words[to + 2] = ((b >> 16) & 0xff) | ((r >>> 24) << 8) | ((g >>> 24) << 16) | (b & 0xff000000);
  }
  return 4 * count;
}

/** The planes as pixels of bytes, or of big-endian words. `spare` is an earlier result to reuse. */
export function interleaved(frame: Frame, spare?: Uint8Array): Uint8Array {
  const size = frame[0]!.BYTES_PER_ELEMENT;
  const stride = size * frame.length;
  const bytes = spare ?? new Uint8Array(stride * frame[0]!.length);
  const done = isByteTriple(frame) ? interleaveTriples(frame, bytes) : 0;
  frame.forEach((plane, channel) => {
    let to = done * stride + channel * size;
    for (let from = done; from < plane.length; from++, to += stride) {
      if (size === 2) bytes[to] = plane[from]! >> 8;
      bytes[to + size - 1] = plane[from]!;
    }
  });
  return bytes;
}
