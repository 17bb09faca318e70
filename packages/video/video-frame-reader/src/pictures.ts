import { Refusal } from '@ip/common';
import { newFrame } from '@ip/pictures';
import { picturePackets, planeCount, setGo, testChart } from '@ip/video';
import type { ControlPacket, PictureRules, PictureSupport, SourcePicture } from '@ip/video';
import type { VideoEvent } from '@ip/video';
import { placeFrame } from './driver.js';
import type { FrameReaderConfig } from './params.js';

const rulesOf = (config: FrameReaderConfig): PictureRules => ({
  samplings: ['444', '422', '420'],
  largest: config,
});

/** A frame buffer of four planes has a spare one, which a colour picture fills as if opaque. */
function withSparePlane(picture: SourcePicture): SourcePicture {
  const { format, frame } = picture;
  if (format.hasAlpha || format.sampling !== '444') return picture;
  const [spare] = newFrame({ ...format, color: 'gray' });
  return {
    ...picture,
    format: { ...format, hasAlpha: true },
    frame: [...frame, spare!.fill(2 ** format.bits - 1)],
  };
}

/** For each frame or field: into memory, the driver's start sequence, and Go cleared behind it. */
function feed(config: FrameReaderConfig, files: readonly SourcePicture[]): VideoEvent[] {
  const [file] = files;
  if (file === undefined || files.length > 1) {
    throw new Refusal(`the core takes one picture file to put in memory, not ${files.length}`);
  }
  const picture = planeCount(config.format) === 4 ? withSparePlane(file) : file;
  const packets = picturePackets(picture, config.format, rulesOf(config));
  return packets.flatMap((packet, index): VideoEvent[] => {
    if (packet.kind !== 'video') return [];
    const frame = { base: 0, field: packets[index - 1] as ControlPacket, planes: packet.planes };
    return [...placeFrame(config, frame), setGo(true), setGo(false), { kind: 'take' }];
  });
}

export const pictures: PictureSupport<FrameReaderConfig> = {
  maxPlanes: 4,
  setup: () => [],
  charts: (config) => [testChart(config.format, { largest: config, samplings: ['444', '422'] })],
  feed,
};
