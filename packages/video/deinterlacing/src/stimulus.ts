import { range, type Random } from '@ip/common';
import {
  controlPacket,
  interlaceCodes,
  newPlanes,
  nonVideoPackets,
  randomVideo,
  videoPacket,
} from '@ip/video';
import type { Size, StreamFormat, VideoEvent, VideoPacket } from '@ip/video';

export const fieldControl = (size: Size, isF1: boolean): VideoEvent =>
  controlPacket(size, interlaceCodes.f0First[Number(isF1)]);

/**
 * Frames of a scene with still, noisy and moving parts, and edges of many slopes. Pure noise
 * would be all motion, and leave most of the arithmetic unseen.
 */
export function scene(
  format: StreamFormat,
  size: Size,
  random: Random,
): (time: number, isF1: boolean) => VideoPacket {
  const { width, height } = size;
  const most = 2 ** format.bits - 1;
  const [ground, ink] = range(2).map(() =>
    range(format.parallel * format.sequence).map(() => random.int(0, most)),
  );
  const slope = random.pick([-1, 1]) * random.int(1, 7);
  const texture = randomVideo(format, 2 * width * height * format.sequence, random).planes;
  const grain = range(width).map(() => random.pick([1, 4, 6, 8]));
  const seed = random.uint32();

  return (time, isF1) => {
    const planes = newPlanes(format, width * height).map((plane, index) =>
      plane.map((_, at) => {
        const [x, y] = [at % width, 2 * Math.floor(at / width) + Number(isF1)];
        const isInked = ((x + slope * y + 3 * time) & 31) < 14;
        const drift = x > width / 2 ? Math.imul(time + 1, seed + at) >>> 29 : 0;
        const detail = texture[index]![y * width + x]! >> (grain[x]! + (y & 4));
        const level = (isInked ? ink : ground)![index]! + detail + ((drift << format.bits) >> 8);
        return Math.min(level, most);
      }),
    );
    return videoPacket(planes);
  };
}

/** Fields of one scene by turns, each after a control packet. */
export function fieldRun(
  format: StreamFormat,
  size: Size,
  { count, startsF1 = false, random }: { count: number; startsF1?: boolean; random: Random },
): VideoEvent[] {
  const fieldAt = scene(format, size, random);
  const pace = random.pick([1, 1, 0.2]);
  return range(count).flatMap((index) => {
    const isF1 = (index % 2 === 1) !== startsF1;
    return [fieldControl(size, isF1), fieldAt(Math.floor(index * pace), isF1)];
  });
}

/**
 * Short runs of small fields, in which size, field order and the end of the packet go wrong
 * together. Progressive frames, impossible sizes and other packets come between.
 */
export function troubledFields(
  format: StreamFormat,
  { count, leastWidth = 1, random }: { count: number; leastWidth?: number; random: Random },
): VideoEvent[] {
  const newSize = (): Size => ({
    width: leastWidth + random.pick([0, 1, random.int(2, 11)]),
    height: random.int(1, 3),
  });
  let size = newSize();
  let isF1 = random.chance(0.5);
  let isAnnounced = false;
  return range(count).flatMap((): VideoEvent[] => {
    const events: VideoEvent[] = random.chance(0.15) ? nonVideoPackets(format, random) : [];
    isF1 = random.chance(0.92) !== isF1;
    if (random.chance(0.07)) [size, isAnnounced] = [newSize(), false];
    const beats = size.width * size.height * format.sequence;
    const length = random.chance(0.75) ? beats : random.int(0, beats + 5);
    const video = randomVideo(format, length, random);

    if (random.chance(0.09)) {
      isAnnounced = false;
      const odd = random.pick([size, size, { width: 0, height: 2 }, { width: 3, height: 0x8002 }]);
      return [
        ...events,
        controlPacket(odd, odd === size ? random.int(0, 7) : random.int(0, 15)),
        video,
      ];
    }
    if (!isAnnounced || random.chance(0.7)) {
      events.push(controlPacket(size, 0b1000 | (Number(isF1) << 2) | random.int(0, 3)));
    }
    isAnnounced = true;
    const cutShort = [{ ...video, isCut: true }, fieldControl(size, !isF1)];
    return [...events, ...(random.chance(0.1) ? cutShort : [video])];
  });
}
