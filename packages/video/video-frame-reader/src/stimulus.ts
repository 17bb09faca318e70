import { range } from '@ip/common';
import { randomVideo, readRegister, setGo, wordsFor, writeRegister } from '@ip/video';
import type { Size, StimulusContext, VideoEvent } from '@ip/video';
import { placeFrame } from './driver.js';
import type { FrameReaderConfig } from './params.js';
import { descriptorStride, offsets } from './registers.js';

/** The most beats of a frame that the emitted testbench reads from a file. */
const mostBriefBeats = 20_000;

export function stimulus(config: FrameReaderConfig, context: StimulusContext): VideoEvent[][] {
  const { format, perWord, masterWidth, burstTarget } = config;
  const { random, effort, isBrief } = context;
  const wordBytes = masterWidth / 8;
  const take = { kind: 'take' } as const;
  const bases = [0, 2 ** 31].map((half) => half + random.int(0, 2 ** 30 / wordBytes) * wordBytes);
  const frame = (index: 0 | 1, beats: number, size?: Size): VideoEvent[] => {
    const label = size ?? { width: random.int(0, 0xffff), height: random.int(0, 0xffff) };
    const field = { ...label, interlace: random.int(0, 15) };
    const { planes } = randomVideo(format, beats, random);
    return placeFrame(config, { base: bases[index]!, field, planes }, index);
  };
  const set = (name: 'words' | 'patterns', index: number, value: number): VideoEvent =>
    writeRegister(offsets[name] + index * descriptorStride, value);
  const control = (value: number): VideoEvent => writeRegister(offsets.control, value);
  const [status, interrupt] = [readRegister(1), readRegister(offsets.interrupt)];
  const clear = writeRegister(offsets.interrupt, 0b10);

  const wholeBeats = config.width * config.height * format.sequence;
  const most = Math.min(3 * burstTarget * perWord, isBrief ? 50 : 600);
  const some = (): number => random.int(8, Math.max(most, 40));
  const mismatched = (change: number): VideoEvent[] => {
    const beats = some();
    const words = Math.max(wordsFor(beats, perWord) + change, 0);
    return [...frame(0, beats), set('words', 0, words), setGo(true), setGo(false), take, status];
  };
  const largest = Math.min(wholeBeats, isBrief ? mostBriefBeats : Infinity);
  if (isBrief && effort === 'quick') {
    return [
      [...frame(0, 40), control(0b11), ...frame(1, some()), take, interrupt, control(0), take],
      mismatched(-1),
    ];
  }
  return [
    [...frame(0, Math.max(most, 40)), status, setGo(true), status, take],
    [...frame(1, some()), take, take, interrupt, control(0b11), ...frame(0, some()), take],
    [interrupt, control(0b01), interrupt, control(0b11), clear, interrupt, take, interrupt],
    [control(0), clear, status, take, status, take, ...range(19).map((at) => readRegister(at))],
    ...(isBrief ? [-1] : [-1, 1, burstTarget + 3, -1000]).map(mismatched),
    [set('patterns', 0, 0), setGo(true), status, take, ...frame(1, some()), setGo(false), take],
    effort === 'full' ? [...frame(0, largest, config), setGo(true), setGo(false), take] : [],
  ];
}
