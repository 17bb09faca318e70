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

/** The planes as pixels of bytes, or of big-endian words. */
export function interleaved(frame: Frame): Uint8Array {
  const size = frame[0]!.BYTES_PER_ELEMENT;
  const stride = size * frame.length;
  const bytes = new Uint8Array(stride * frame[0]!.length);
  frame.forEach((plane, channel) => {
    for (let from = 0, to = channel * size; from < plane.length; from++, to += stride) {
      if (size === 2) bytes[to] = plane[from]! >> 8;
      bytes[to + size - 1] = plane[from]!;
    }
  });
  return bytes;
}
