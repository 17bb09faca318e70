import { range } from '@ip/common';
import { afdWords, ancillaryWords } from '@ip/raster';
import { controlPacket, packetStimulus, packetTypes, randomVideo, readRegister } from '@ip/video';
import { writeRegister, type StimulusContext, type VideoEvent } from '@ip/video';

/** Frames with a good AFD packet behind another, with a bad one, with the same again and with none. */
export function stimulus(context: StimulusContext): (readonly VideoEvent[])[] {
  const { random, links } = context;
  const { format } = links.inputs[0]!;
  const size = { width: 4, height: 2 };
  const afd = (): number[] =>
    afdWords({
      afd: random.int(0, 15),
      aspectRatio: random.int(0, 1),
      barFlags: random.int(0, 15),
      bar1: random.int(0, 0xffff),
      bar2: random.int(0, 0xffff),
    });
  const frame = (symbols: number[]): VideoEvent[] => [
    controlPacket(size),
    { kind: 'other', type: packetTypes.ancillary, symbols },
    randomVideo(format, size.width * size.height * format.sequence, random),
    ...range(9).map((address) => readRegister(address)),
    writeRegister(2, 0b10),
  ];
  const [good, other] = [afd(), ancillaryWords({ did: 0x41, sdid: 6, payload: range(8) })];
  return [
    ...packetStimulus(context, { size: { width: 6, height: 4 }, otherSizes: [size] }),
    frame([...other, 0, ...good]),
    frame([...afd().slice(0, -1), 0, ...good]),
    frame(afd().slice(0, 9)),
  ];
}
