// The parameters that the two clocked cores share.
import { ParameterRefusal, type Random } from '@ip/common';
import { choice, flag, int } from '@ip/core';
import { bitsPerSample, planeLayout, streamFormat } from '@ip/video';
import type { PlaneParams, StreamFormat } from '@ip/video';
import type { Wiring } from './line.js';

export const wireParams = {
  bitsPerSample,
  planes: int({ min: 1, max: 4, default: 3, doc: 'Samples in a pixel; 4:2:2 has 2' }),
  planeLayout,
  layoutSwitching: flag({
    default: false,
    doc: 'The pins may carry planes in sequence, chosen at run time; the stream stays parallel',
  }),
  sync: choice(['separate', 'embedded'], {
    default: 'separate',
    doc: 'Whether the syncs have pins of their own, or are codes among the samples',
  }),
  fifoDepth: int({ min: 32, max: 16_383, default: 1920, doc: 'Pixels that the FIFO holds' }),
  sameClock: flag({ default: false, doc: 'The video runs on is_clk, and there is no vid_clk' }),
};

export interface WireParams extends PlaneParams {
  readonly layoutSwitching: boolean;
  readonly sync: 'separate' | 'embedded';
  readonly fifoDepth: number;
  readonly sameClock: boolean;
}

export interface WireConfig {
  readonly format: StreamFormat;
  /** With `layoutSwitching`, that of parallel video. */
  readonly wiring: Wiring;
  readonly fifoBeats: number;
}

export function deriveWires(params: WireParams): WireConfig {
  const { bitsPerSample: bits, planes } = params;
  const format = streamFormat(params);
  const isEmbedded = params.sync === 'embedded';
  if (isEmbedded && bits !== 8 && bits !== 10) {
    throw new ParameterRefusal('bitsPerSample', `found ${bits}, but embedded sync needs 8 or 10`);
  }
  if (params.layoutSwitching && format.parallel < 2) {
    throw new ParameterRefusal('layoutSwitching', 'it needs 2 or more planes, in parallel');
  }
  const wiring = { bits, planes, lanes: format.parallel, isSequential: format.sequence > 1 };
  const fifoBeats = params.fifoDepth * format.sequence;
  return { format, wiring: { ...wiring, isEmbedded }, fifoBeats };
}

/** Refuses a parameter that is in use where it could have no effect. */
export function needs(name: string, isUsed: boolean, what: string, has: boolean): void {
  if (isUsed && !has) throw new ParameterRefusal(name, `it has no effect without ${what}`);
}

const sdi = { bitsPerSample: 10, planes: 2, sync: 'embedded', width: 1920 } as const;
const sd = {
  planes: 2,
  planeLayout: 'sequential',
  sync: 'embedded',
  width: 720,
  interlaced: true,
  fifoDepth: 720,
} as const;

export const clockedPresets = {
  dvi1080p60: { width: 1920, height: 1080, interlaced: false, sync: 'separate' },
  sdi1080p60: { ...sdi, height: 1080, interlaced: false },
  sdi1080i60: { ...sdi, height: 540, interlaced: true },
  pal: { ...sd, height: 288 },
  ntsc: { ...sd, height: 244, heightF1: 243 },
} as const;

export function randomWireParams(random: Random): Omit<WireParams, 'fifoDepth'> {
  const sync = random.pick(['separate', 'embedded']);
  const [planes, layout] = [random.int(1, 4), random.pick(['parallel', 'parallel', 'sequential'])];
  return {
    bitsPerSample: sync === 'embedded' ? random.pick([8, 10, 10]) : random.int(4, 20),
    planes,
    planeLayout: layout,
    layoutSwitching: planes > 1 && layout === 'parallel' && random.chance(0.5),
    sync,
    sameClock: random.chance(0.25),
  };
}
