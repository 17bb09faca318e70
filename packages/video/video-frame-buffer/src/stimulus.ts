import { ceilDiv, range } from '@ip/common';
import {
  beatCount,
  controlPacket,
  interlaceCodes,
  nonVideoPackets,
  packetStimulus,
} from '@ip/video';
import {
  randomOther,
  randomVideo,
  readRegister,
  setGo,
  wholeFrame,
  writeRegister,
} from '@ip/video';
import type { Size, StimulusContext, VideoEvent } from '@ip/video';
import type { FrameBufferConfig } from './params.js';

/** That of the first frame, on whose end timing is measured: one row of whole bursts. */
export function measuredSize({ plan, writeBurstTarget }: FrameBufferConfig): Size {
  const burstBeats = writeBurstTarget * plan.perWord;
  return { width: burstBeats * ceilDiv(16, burstBeats), height: 1 };
}

const takes = (count: number): VideoEvent[] => range(count).map(() => ({ kind: 'take' }));

/** Frames and fields of every type, with packets, takes and changes of settings between them. */
function traffic(
  config: FrameBufferConfig,
  { random, isBrief, effort }: StimulusContext,
): VideoEvent[] {
  const { format, links, hasSpare, lockedRate } = config;
  const codes = [interlaceCodes.f0First, interlaceCodes.f1First, [0b1010, 0b1110], [0b0011]];
  const others = (): VideoEvent[] =>
    range(random.pick([0, 0, 1, 2, 5])).map(() =>
      randomOther(format, { type: random.pick([1, 8, 13]), length: random.int(0, 16) }, random),
    );
  const frame = (): VideoEvent[] => {
    const width = random.pick([8, 8, 9]);
    return random
      .pick(codes)
      .filter(() => random.chance(0.85))
      .flatMap((code) => {
        const size = { width, height: random.pick([2, 2, 2, 3, 4]) };
        const beats = size.width * size.height * format.sequence + random.pick([0, 0, 0, 0, -1, 1]);
        return [controlPacket(size, code), ...others(), randomVideo(format, beats, random)];
      });
  };
  const rates = (): VideoEvent[] => [
    writeRegister(5, random.int(0, 5)),
    writeRegister(6, random.int(1, 5)),
    writeRegister(4, Number(random.chance(0.7))),
  ];
  const steps = range((isBrief ? { quick: 4, full: 8 } : { quick: 16, full: 60 })[effort]).flatMap(
    () => [
      ...frame(),
      ...takes(hasSpare ? random.int(0, 3) : 0),
      ...(lockedRate && random.chance(0.25) ? rates() : []),
      ...(links.buses.length > 0 && random.chance(0.4)
        ? [setGo(random.chance(0.7)), ...[1, 2, 3].map((address) => readRegister(address))]
        : []),
    ],
  );
  const start = links.buses.length > 0 ? [setGo(true)] : [];
  return [...steps, ...start, ...(lockedRate ? [writeRegister(4, 0)] : [])];
}

/** A shorter frame could leave into a bus wrapper's buffer, with no take. */
const leastPacedBeats = 8;

/** A paced core gets enough takes after each chunk to empty its input. */
function withTakes(
  { hasSpare, dropFrames, format }: FrameBufferConfig,
  all: VideoEvent[],
): VideoEvent[] {
  if (!hasSpare) return all;
  const events = all.filter(
    (event) => event.kind !== 'video' || beatCount(format, event.planes) >= leastPacedBeats,
  );
  const videos = events.filter(({ kind }) => kind === 'video').length;
  const needed = dropFrames ? Math.min(videos, 3) : videos;
  return [...events, ...takes(needed)];
}

export function stimulus(config: FrameBufferConfig, context: StimulusContext): VideoEvent[][] {
  const { format, plan } = config;
  const { random } = context;
  const small = { width: 9, height: 3 };
  const good = (): VideoEvent[] => [
    controlPacket(small),
    randomVideo(format, small.width * small.height * format.sequence, random),
  ];
  const otherSizes = [small, { width: 16, height: 2 }];
  const usual = packetStimulus(context, { size: measuredSize(config), otherSizes });
  if (context.isBrief && context.effort === 'quick') {
    const [start, others] = usual;
    return [start!, [...others!, ...good()], traffic(config, context)].map((events) =>
      withTakes(config, events),
    );
  }
  const oversize =
    plan.wholeBeats > (context.isBrief ? 1200 : 6000)
      ? []
      : [0b0011, 0b1010, 0b1110].flatMap((code) => [
          controlPacket(config, code),
          randomVideo(format, plan.wholeBeats + (code === 0b0011 ? 3 : 0), random),
        ]);
  const whole = wholeFrame(context, { size: config });
  const chunks = [
    ...usual,
    traffic(config, context),
    oversize,
    [...nonVideoPackets(format, random), ...good()],
  ];
  const last = whole.length === 0 ? [] : [[...whole, ...takes(config.hasSpare ? 2 : 0), ...good()]];
  return [...chunks, ...last, good()].map((events) => withTakes(config, events));
}
