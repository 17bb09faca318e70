// The sizes of fields, and where they lie in memory.
import { ceilDiv } from '@ip/common';
import type { Figure } from '@ip/core';
import { fitsWithin, isF1, isInterlaced, planStores, wordsFor } from '@ip/video';
import type { Field, Size, StorePlan } from '@ip/video';

/** F0 of the largest frame. */
export function largestField({ width, height }: Size): Size {
  return { width, height: ceilDiv(height, 2) };
}

export function pictureFits(picture: Field, largestFrame: Size): boolean {
  const largest = isInterlaced(picture.interlace) ? largestField(largestFrame) : largestFrame;
  return fitsWithin(picture, largest);
}

/** The control packet of the frame that is made of a picture. Its nibble names the current field. */
export function frameFor(picture: Field): Field {
  const { width, height, interlace } = picture;
  if (!isInterlaced(interlace)) return picture;
  return { width, height: 2 * height, interlace: Number(isF1(interlace)) };
}

export const areSameSize = (a: Size, b: Size): boolean =>
  a.width === b.width && a.height === b.height;

/** The parts of all the stores, counted in order, are slots. */
export const slotsOf = ({ stores, partBeats }: StorePlan): number => stores * partBeats.length;

export function slotAddress(plan: StorePlan, slot: number): number {
  const parts = plan.partBeats.length;
  return plan.partAddress(Math.floor(slot / parts), slot % parts);
}

/** After the fields: a sample of motion for each pixel, in a slot for each type of field. */
export function planMotion(fields: StorePlan, largestFrame: Size): StorePlan {
  const { width, height } = largestField(largestFrame);
  return planStores({
    format: { bits: fields.format.bits, parallel: 1, sequence: 1 },
    masterWidth: fields.masterWidth,
    baseAddress: fields.end,
    boundary: fields.boundary,
    stores: 2,
    partBeats: [width * height],
    packetsPerFrame: 0,
    maxPacketLength: fields.maxPacketLength,
  });
}

/** The words of a field of this size, or of its motion. */
export function wordsOf(plan: StorePlan, { width, height }: Size): number {
  return wordsFor(width * height * plan.format.sequence, plan.perWord);
}

/** `words` is what each master moves for a frame. */
export function memoryFigures(
  { bytes, masterWidth }: { bytes: number; masterWidth: number },
  words: Readonly<Record<string, number>>,
): Record<string, Figure> {
  const total = Object.values(words).reduce((sum, count) => sum + count);
  return {
    memoryBytes: { value: bytes, doc: 'The memory that is used, from baseAddress' },
    wordsPerFrame: {
      value: words,
      doc: 'The words that each master moves for an output frame, in a steady run of the largest fields',
    },
    bytesPerFrame: { value: (total * masterWidth) / 8, doc: 'The same for all masters, in bytes' },
  };
}
