import { clog2, type Random } from '@ip/common';
import { int, type ParamsOf } from '@ip/core';
import { beatsPerWord, burstTarget, checkBurst, checkMasterWidth, fifoDepth } from '@ip/video';
import { masterWidth, mixedPlaneParams, randomSize, separateMemoryClock } from '@ip/video';
import { sizeParams, streamFormat, wordsFor, type Links, type StreamFormat } from '@ip/video';
import { descriptorStride, offsets, registerMap, type FrameReaderMap } from './registers.js';

export const params = {
  ...sizeParams('the largest frame'),
  bitsPerSample: int({ min: 4, max: 16, default: 8, doc: 'Bits in a sample' }),
  planesInParallel: mixedPlaneParams(4).planesInParallel,
  planesInSequence: mixedPlaneParams(3).planesInSequence,
  masterWidth: masterWidth(256),
  fifoDepth: fifoDepth('the read master', 8),
  burstTarget: burstTarget('the read master'),
  separateMemoryClock,
};

export type FrameReaderParams = ParamsOf<typeof params>;

export interface FrameReaderConfig extends FrameReaderParams {
  readonly format: StreamFormat;
  readonly perWord: number;
  /** What the largest frame takes in memory. */
  readonly frameBytes: number;
  readonly map: FrameReaderMap;
  readonly links: Links;
}

export function derive(p: FrameReaderParams): FrameReaderConfig {
  const format = streamFormat(p);
  const beatBits = format.bits * format.parallel;
  checkMasterWidth(p.masterWidth, beatBits);
  checkBurst(p, 'burstTarget', 'fifoDepth');
  const perWord = beatsPerWord(p.masterWidth, beatBits);
  const patterns = p.width * p.height * format.sequence;
  const words = wordsFor(patterns, perWord);
  const frameBytes = (words * p.masterWidth) / 8;
  const map = registerMap(
    { width: p.width, height: p.height, words, patterns },
    clog2(patterns + 1),
  );

  // With Go set and no beats to send, the core waits for a descriptor that has some.
  const triggers = [
    offsets.control,
    offsets.select,
    offsets.patterns,
    offsets.patterns + descriptorStride,
  ];
  const master = {
    name: 'master_av',
    direction: 'read',
    dataWidth: p.masterWidth,
    fifoDepth: p.fifoDepth,
    burstTarget: p.burstTarget,
    domain: p.separateMemoryClock ? 'master_av' : undefined,
  } as const;
  const links = {
    inputs: [],
    outputs: [{ name: 'dout', format }],
    buses: [
      { name: 'slave_av', map, signals: { readWait: 2 }, triggers, interrupt: 'slave_av_irq' },
    ],
    masters: [master],
    memory: { base: 0, bytes: 2 ** 32, capacity: 2 * frameBytes },
  };
  return { ...p, format, perWord, frameBytes, map, links };
}

export function randomParams(random: Random): Partial<FrameReaderParams> {
  const bitsPerSample = random.pick([4, 8, 10, random.int(4, 16)]);
  const planesInParallel = random.int(1, 4);
  const burst = random.int(2, 24);
  return {
    ...randomSize(random),
    bitsPerSample,
    planesInParallel,
    planesInSequence: random.int(1, 3),
    masterWidth: random.pick(
      [16, 32, 64, 128, 256].filter((bits) => bits >= bitsPerSample * planesInParallel),
    ),
    fifoDepth: burst + random.int(20, 40),
    burstTarget: burst,
    separateMemoryClock: random.chance(0.5),
  };
}
