import type { Plane } from '@ip/pictures';
import { newSamples } from '../format.js';

const companions = new WeakMap<ArrayBufferLike, { sources: readonly Plane[]; planes: Plane[] }>();

const isSameMemory = (plane: Plane, other: Plane | undefined): boolean =>
  plane.buffer === other?.buffer &&
  plane.byteOffset === other.byteOffset &&
  plane.length === other.length;

/**
 * Memory for the planes that `sources` are joined or parted into. It is the same again for the same
 * sources, so where a reader or a model reuses its planes, no frame costs an allocation.
 */
export function companionsOf(
  sources: readonly Plane[],
  bits: number,
  lengths: readonly number[],
): Plane[] {
  const { buffer } = sources[0]!;
  const known = companions.get(buffer);
  const isKnown =
    known?.planes.length === lengths.length &&
    sources.every((source, index) => isSameMemory(source, known.sources[index]));
  if (isKnown) return known.planes;
  const planes = lengths.map((length) => newSamples(bits, length) as Plane);
  companions.set(buffer, { sources, planes });
  return planes;
}
