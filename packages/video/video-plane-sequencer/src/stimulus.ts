import { controlPacket, nonVideoPackets, packetTypes, randomOther, randomVideo } from '@ip/video';
import type { StimulusContext, StreamFormat, VideoEvent } from '@ip/video';

/** The patterns after which the first frame flows evenly. */
export const settlingPatterns = 4;

export function stimulus({ links, random }: StimulusContext): VideoEvent[][] {
  const onEach = (make: (format: StreamFormat) => VideoEvent[]): VideoEvent[] =>
    links.inputs.flatMap(({ format }, port) => make(format).map((event) => ({ ...event, port })));
  const good = (format: StreamFormat): VideoEvent[] => [
    controlPacket({ width: 8 * (format.pixels ?? 1), height: 2 }),
    randomVideo(format, 16 * format.sequence, random),
  ];
  const anyLength = (format: StreamFormat): VideoEvent => ({
    ...randomVideo(format, random.int(1, 20), random),
    isCut: random.chance(0.3),
    hasNoisyHeader: random.chance(0.3),
  });
  const anyControl = (format: StreamFormat, length: number): VideoEvent =>
    randomOther(format, { type: packetTypes.control, length }, random);

  return [
    onEach(good),
    onEach((format) => [...nonVideoPackets(format, random), anyLength(format)]),
    ...[0, 2, 9, 14].map((length) =>
      onEach((format) => [anyControl(format, length), anyLength(format)]),
    ),
    ...links.inputs.map((empty) =>
      onEach((format) => [randomVideo(format, format === empty.format ? 0 : 5, random)]),
    ),
    onEach((format) => [randomVideo(format, 1, random), anyLength(format)]),
    onEach(good),
  ];
}
