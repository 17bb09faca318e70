import { controlPacket, packetStimulus, randomVideo, writeRegister } from '@ip/video';
import type { Size, StimulusContext, VideoEvent } from '@ip/video';
import type { InterlacerConfig } from './params.js';

const firstSize = { width: 12, height: 4 };

/** The beats of the first frame before the first that is kept. */
export function firstKeptBeat({ initialField, planesInSequence }: InterlacerConfig): number {
  return initialField === 'f1' ? firstSize.width * planesInSequence : 0;
}

export function stimulus(config: InterlacerConfig, context: StimulusContext): VideoEvent[][] {
  const { random, links } = context;
  const { format } = links.inputs[0]!;
  const frame = (size: Size, interlace: number): VideoEvent[] => [
    controlPacket(size, interlace),
    randomVideo(format, size.width * size.height * format.sequence, random),
  ];
  const passProgressive = (passes: boolean): VideoEvent[] =>
    config.runtimeControl ? [writeRegister(2, Number(passes))] : [];

  const odd = { width: 3, height: 5 };
  const otherSizes = [odd, odd, { width: 4, height: 4 }, { width: 1, height: 3 }];
  return [
    ...packetStimulus(context, { size: firstSize, otherSizes, largest: { size: config } }),
    [3, 1, 1, 0, 2].flatMap((interlace) => frame(odd, interlace)),
    [3, 3].flatMap((interlace) => frame({ width: 2, height: 1 }, interlace)),
    [...passProgressive(true), ...frame(odd, 2), ...frame(odd, 0b1100)],
    [...passProgressive(false), ...frame(odd, 3)],
  ];
}
