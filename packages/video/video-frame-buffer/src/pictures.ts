import { ceilDiv, counted, range, Refusal } from '@ip/common';
import type { PictureFormat } from '@ip/pictures';
import { picturePackets, sizeLimits } from '@ip/video';
import type { PictureRules, PictureSupport, VideoEvent } from '@ip/video';
import type { FrameBufferConfig } from './params.js';

function rulesOf(config: FrameBufferConfig): PictureRules {
  // A control packet of 4:2:0 counts pixels, and so does not give the length of the frame.
  return {
    samplings: config.dropInvalid ? ['444', '422'] : ['444', '422', '420'],
    largest: config,
  };
}

/** The video packets in what the core stores as one. */
const unitOf = ({ interlacedSupport }: FrameBufferConfig, { scan }: PictureFormat): number =>
  interlacedSupport && scan !== 'progressive' ? 2 : 1;

const takes = ({ hasSpare }: FrameBufferConfig, count: number): VideoEvent[] =>
  range(hasSpare ? count : 0).map(() => ({ kind: 'take' }));

export const pictures: PictureSupport<FrameBufferConfig> = {
  maxPlanes: 4,
  implied: ([file], usual) =>
    file === undefined
      ? usual
      : { ...usual, height: Math.min(Math.max(file.height, sizeLimits.min), sizeLimits.max) },
  input: rulesOf,
  // Each frame is taken once the next is in the spare store, so that none is dropped or repeated.
  feed(config, files, index) {
    const [picture] = files;
    if (picture === undefined || files.length > 1) {
      throw new Refusal(`the core takes ${counted(1, 'input file')}, not ${files.length}`);
    }
    const unit = unitOf(config, picture.format);
    const largest = { width: config.width, height: ceilDiv(config.height, unit) };
    const packets = picturePackets(picture, config.format, { ...rulesOf(config), largest });
    return range(packets.length / (2 * unit)).flatMap((at) => [
      ...packets.slice(2 * unit * at, 2 * unit * (at + 1)),
      ...takes(config, index === 0 && at === 0 ? 0 : unit),
    ]);
  },
  finish: (config, [format]) => takes(config, unitOf(config, format!)),
};
