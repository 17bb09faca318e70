// What software does to show a frame.
import { beatCount, wordsFor, writeRegister } from '@ip/video';
import type { Field, Load, Planes, Write } from '@ip/video';
import { packFrame, type Packing } from './packing.js';
import { descriptorStride, offsets, type Descriptor } from './registers.js';

const order = ['base', 'words', 'patterns', 'width', 'height', 'interlace'] as const;

/** Fills in descriptor 0 or 1 and selects it, in the order in which Linux's altvipfb does. */
export function selectFrame(descriptor: Descriptor, index: 0 | 1 = 0): Write[] {
  return [
    ...order.map((name) =>
      writeRegister(offsets[name] + index * descriptorStride, descriptor[name]),
    ),
    writeRegister(offsets.select, index),
  ];
}

/** Puts a frame in memory at `base`, and selects it. It is shown once Go is set. */
export function placeFrame(
  packing: Packing,
  { base, field, planes }: { base: number; field: Field; planes: Planes },
  index: 0 | 1 = 0,
): [Load, ...Write[]] {
  const patterns = beatCount(packing.format, planes);
  const words = wordsFor(patterns, packing.perWord);
  return [
    { kind: 'load', address: base, bytes: packFrame(packing, planes) },
    ...selectFrame({ ...field, base, words, patterns }, index),
  ];
}
