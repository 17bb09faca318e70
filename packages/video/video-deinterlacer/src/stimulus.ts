import { range, type Random } from '@ip/common';
import { fieldRun, largestField, troubledFields } from '@ip/deinterlacing';
import { controlPacket, randomVideo, readRegister, setGo, writeRegister } from '@ip/video';
import type { Size, StimulusContext, VideoEvent } from '@ip/video';
import type { DeinterlacerConfig } from './derive.js';

/** That of the fields on which timing is measured: whole rows, or the most that one burst holds. */
export function timedSize(config: DeinterlacerConfig): Size {
  const { plans, width, writeBurstTarget, planesInSequence } = config;
  if (plans === undefined) return { width, height: 4 };
  const pixels = Math.max(
    Math.floor((writeBurstTarget * plans.fields.perWord) / planesInSequence),
    1,
  );
  const height = Math.min(Math.ceil(pixels / width), largestField(config).height);
  return { width: Math.min(Math.floor(pixels / height), width), height };
}

const take = { kind: 'take' } as const;

/** With triple buffering: takes after some fields, at a rate that changes, so that both sides outrun the other. */
function paced(events: readonly VideoEvent[], random: Random): VideoEvent[] {
  let rate = 0.5;
  return events.flatMap((event) => {
    if (event.kind !== 'video' || event.isCut === true) return [event];
    if (random.chance(0.15)) rate = random.pick([0.1, 0.3, 0.5, 0.8]);
    return [event, ...range(2).flatMap(() => (random.chance(rate) ? [take] : []))];
  });
}

/** New settings now and then, and a stop during which a field comes. */
function controlled(
  config: DeinterlacerConfig,
  events: readonly VideoEvent[],
  random: Random,
): VideoEvent[] {
  const status = readRegister(1);
  const settings = (): number[] =>
    config.lockedRate
      ? [random.int(0, 4), random.int(0, 7)]
      : [random.int(0, 1), random.pick([0, 0xffff, random.int(0, 0xffff)])];
  let isStopped = false;
  const marked = events.flatMap((event): VideoEvent[] => {
    if (event.kind !== 'video' || event.isCut === true) return [event];
    if (isStopped) {
      isStopped = false;
      return [event, status, setGo(true), status];
    }
    if (!random.chance(0.25)) return [event];
    isStopped = random.chance(0.4);
    const writes = settings().map((value, index) => writeRegister(2 + index, value));
    return [event, ...writes, ...(isStopped ? [setGo(false)] : [])];
  });
  return [...marked, setGo(true)];
}

export function stimulus(config: DeinterlacerConfig, context: StimulusContext): VideoEvent[][] {
  const { random, isBrief, effort } = context;
  const { span, wantsF1, links, passthrough } = config;
  const { format } = config.method;
  const hasBus = links.buses.length > 0;
  const dressed = (events: VideoEvent[]): VideoEvent[] => {
    const all = hasBus ? controlled(config, events, random) : events;
    return links.isPaced === true ? paced(all, random) : all;
  };
  const upToFrame = (size: Size, more = 0): VideoEvent[] => {
    const startsF1 = (wantsF1 ?? true) === (span === 1);
    return fieldRun(format, size, { count: span + more, startsF1, random });
  };
  const small = { width: 9, height: 3 };
  const progressive = [controlPacket(small), randomVideo(format, 27 * format.sequence, random)];
  const largest = isBrief ? { width: config.width, height: 1 } : largestField(config);
  // A smaller frame would leave for a bus wrapper's FIFO without a take.
  const leastWidth = links.isPaced === true ? 8 : 1;
  const drain = links.isPaced === true ? [take, take] : [];

  return [
    [...(hasBus ? [setGo(true)] : []), ...upToFrame(isBrief ? small : timedSize(config))],
    dressed([...upToFrame(small, isBrief ? 3 : 8), ...(passthrough ? progressive : [])]),
    dressed(troubledFields(format, { count: isBrief ? 10 : 60, leastWidth, random })),
    [...drain, ...(effort === 'full' ? upToFrame(largest, span > 1 ? 2 : 0) : []), ...drain],
  ];
}
