import { range } from '@ip/common';
import { readRegister, setGo, sizeLimits, writeRegister } from '@ip/video';
import type { StimulusContext, VideoEvent } from '@ip/video';
import type { TestPatternConfig } from './params.js';

/** The most beats in a frame that the emitted testbench, and then any stimulus, takes twice. */
const budgets = { brief: 5000, whole: 60_000 };

/** The events that take a whole frame. */
export const takeFrame = ({ fields }: TestPatternConfig): VideoEvent[] =>
  fields.map(() => ({ kind: 'take' }));

export function stimulus(
  config: TestPatternConfig,
  { random, effort, isBrief }: StimulusContext,
): VideoEvent[][] {
  const { width, height, links, format } = config;
  const rowBeats = (width * links.outputs[0]!.format.sequence) / (format === '420' ? 2 : 1);
  const [first, ...rest] = takeFrame(config) as [VideoEvent, ...VideoEvent[]];
  const topRows: VideoEvent[] = [{ kind: 'stop', beats: 4 * rowBeats }, first];
  const whole: VideoEvent[] = effort === 'full' ? [{ kind: 'digest' }, first, ...rest] : [];
  if (!config.runtimeControl) {
    if (isBrief && rowBeats * height > budgets.brief) return [whole, topRows];
    return [
      [first],
      rest,
      !isBrief && rowBeats * height <= budgets.whole ? takeFrame(config) : [],
      topRows,
    ];
  }

  const status = readRegister(1);
  const colors = (): VideoEvent[] =>
    range(config.pattern === 'uniform' ? 3 : 0).map((index) =>
      writeRegister(4 + index, Number(random.bits(config.bitsPerSample))),
    );
  const size = (across: number, down: number): VideoEvent[] => [
    writeRegister(2, across),
    writeRegister(3, down),
  ];
  const small = (): number => sizeLimits.min + random.int(0, 5);
  return [
    [...size(small(), 3), status, setGo(true), ...colors(), ...size(7, small()), first],
    [setGo(false), status, ...rest, ...takeFrame(config), status, readRegister(2)],
    [...size(0xffff, 0x8000), setGo(true), ...whole, ...topRows],
  ];
}
