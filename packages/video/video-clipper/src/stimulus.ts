import { packetStimulus, writeRegister } from '@ip/video';
import type { Size, StimulusContext, VideoEvent, Write } from '@ip/video';
import { windowNames, type ClipperConfig } from './params.js';

/** The smallest input of which so many columns and rows are kept, if the window is that large. */
function inputFor(config: ClipperConfig, columns: number, rows: number): Size {
  const { left, across, top, down } = config.window;
  const isTrimmed = config.method === 'offsets';
  return {
    width: Math.min(left + columns + (isTrimmed ? across : 0), config.width),
    height: Math.min(top + rows + (isTrimmed ? down : 0), config.height),
  };
}

const firstSize = (config: ClipperConfig): Size => inputFor(config, 12, 2);

/** The beats of the first frame before the first that is kept. */
export function firstKeptBeat(config: ClipperConfig): number {
  const { left, top } = config.window;
  return (top * firstSize(config).width + left) * config.planesInSequence;
}

export function stimulus(config: ClipperConfig, context: StimulusContext): VideoEvent[][] {
  const { random } = context;
  const least = config.method === 'offsets' ? 0 : 1;
  const change = (): Write[] =>
    windowNames.map((_, index) => writeRegister(2 + index, random.int(least, 3)));
  const sizes = config.runtimeControl
    ? [
        { width: 9, height: 8 },
        { width: 7, height: 9 },
        { width: 3, height: 2 },
      ]
    : [inputFor(config, 3, 2), inputFor(config, 1, 1), inputFor(config, 5, 3)];
  const written = config.runtimeControl ? windowNames : [];
  const setup = written.map((name, index) => writeRegister(2 + index, config.window[name]));
  const largest = { size: config, setup };
  return packetStimulus(context, { size: firstSize(config), otherSizes: sizes, largest, change });
}
