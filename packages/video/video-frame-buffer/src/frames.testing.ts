import { range } from '@ip/common';
import { controlPacket, videoPacket } from '@ip/video';
import { videoFrameBuffer } from './index.js';

export const small = { width: 6, height: 4 };

/** Two planes: the frame's number in every beat, and the beat's index. */
export function numbered(number, { size = small, interlace = 0b0011, beats = undefined } = {}) {
  const length = beats ?? size.width * size.height;
  const planes = [new Uint8Array(length).fill(number), Uint8Array.from(range(length))];
  return [controlPacket(size, interlace), videoPacket(planes)];
}

export const frames = (...numbers) => numbers.flatMap((number) => numbered(number));
export const takes = (count) => range(count).map(() => ({ kind: 'take' }));

/** The number of each whole frame. It throws if one holds beats of two, or any out of place. */
export function numbersIn(results) {
  return results
    .filter(({ kind, isCut }) => kind === 'video' && !isCut)
    .map(({ planes: [numbers, indexes] }) => {
      const isWhole = numbers.every(
        (number, at) => number === numbers[0] && indexes[at] === at % 256,
      );
      if (!isWhole) throw new Error(`a torn frame: ${numbers.join()} at ${indexes.join()}`);
      return numbers[0];
    });
}

export const triple = { dropFrames: true, repeatFrames: true };

export function buffer(values = {}) {
  const masters = { writeBurstTarget: 4, readBurstTarget: 4, masterWidth: 32 };
  const size = { width: 32, height: 32, planesInParallel: 2 };
  return videoFrameBuffer.configure({ ...size, ...masters, ...values });
}
