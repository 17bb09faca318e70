import { range } from '@ip/common';
import { fieldControl, fieldRun, largestField, scene, troubledFields } from '@ip/deinterlacing';
import { randomVideo, readRegister, setGo, writeRegister } from '@ip/video';
import type { Size, StimulusContext, VideoEvent } from '@ip/video';
import type { DeinterlacerIIConfig } from './params.js';

/** Film in 3:2 pulldown for long enough to lock, and then video. */
function filmThenVideo(config: DeinterlacerIIConfig, { random }: StimulusContext): VideoEvent[] {
  const size = { width: 6, height: 2 };
  const { format } = config.method;
  const frames = range(20).map(() => range(2).map(() => randomVideo(format, 12, random)));
  const locked = config.runtimeControl ? [readRegister(4)] : [];
  return range(28).flatMap((index) => {
    const frame = index < 22 ? Math.floor((2 * index) / 5) : index - 12;
    const reads = index % 7 === 6 ? locked : [];
    return [fieldControl(size, index % 2 === 1), frames[frame]![index % 2]!, ...reads];
  });
}

function goAndStatus(config: DeinterlacerIIConfig, { random }: StimulusContext): VideoEvent[] {
  const size = { width: 5, height: 3 };
  const fieldAt = scene(config.method.format, size, random);
  const status = readRegister(1);
  const during = { after: 4, accesses: [status, setGo(false)] };
  return [
    ...[fieldControl(size, false), { ...fieldAt(0, false), during }],
    ...[setGo(false), fieldAt(1, true), status, setGo(true), status, readRegister(3)],
  ];
}

/** Runs of the widest and of the tallest fields, and one field that is both. */
function largestFields(
  config: DeinterlacerIIConfig,
  { random, isBrief }: StimulusContext,
): VideoEvent[] {
  const { width, height } = largestField(config);
  const run = (size: Size, count: number): VideoEvent[] =>
    fieldRun(config.method.format, size, { count, random });
  const widest = run({ width, height: 1 }, 6);
  return isBrief
    ? widest
    : [...widest, ...run({ width: 3, height }, 6), ...run({ width, height }, 1)];
}

export function stimulus(config: DeinterlacerIIConfig, context: StimulusContext): VideoEvent[][] {
  const { random, isBrief, effort } = context;
  const { format } = config.method;
  const { runtimeControl, cadenceDetection } = config;
  const small = { width: 20, height: 3 };
  const widest = { width: config.width, height: 6 };
  const first = fieldRun(format, isBrief ? small : widest, { count: 1, startsF1: true, random });

  return [
    [...(runtimeControl ? [writeRegister(3, 1), setGo(true)] : []), ...first],
    fieldRun(format, small, { count: 7, random }),
    troubledFields(format, { count: isBrief ? 8 : 40, random }),
    cadenceDetection && (!isBrief || effort === 'full') ? filmThenVideo(config, context) : [],
    runtimeControl ? goAndStatus(config, context) : [],
    effort === 'full' ? largestFields(config, context) : [],
  ];
}
