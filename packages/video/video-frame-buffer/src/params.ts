import { ceilDiv, ParameterRefusal, type Random } from '@ip/common';
import { flag, type ParamsOf } from '@ip/core';
import { alignBursts, baseAddress, burstTarget, checkBurst, checkMasterWidth } from '@ip/video';
import { fifoDepth, filterLinks, masterWidth, mixedPlaneParams, packetParams } from '@ip/video';
import { planStores, randomMixedPlaneParams, randomSize, separateMemoryClock } from '@ip/video';
import { sizeParams, streamFormat } from '@ip/video';
import type { BusLink, Links, MasterLink, StorePlan, StreamFormat } from '@ip/video';
import { lockedWriterMap, readerMap, writerMap } from './registers.js';

export const params = {
  ...sizeParams('the largest frame, which is assumed until a control packet comes'),
  ...mixedPlaneParams(4),
  dropFrames: flag({ default: false, doc: 'Drops a frame rather than hold up the input' }),
  repeatFrames: flag({ default: false, doc: 'Repeats a frame rather than hold up the output' }),
  dropInvalid: flag({
    default: false,
    doc: 'Drops a frame whose length is not what its control packet says',
  }),
  interlacedSupport: flag({
    default: false,
    doc: 'Stores, drops and repeats fields in pairs; height is then that of a whole frame',
  }),
  writerControl: flag({ default: false, doc: "Adds a slave with the writer's Go and counters" }),
  readerControl: flag({ default: false, doc: "Adds a slave with the reader's Go and counters" }),
  lockedRate: flag({
    default: false,
    doc: 'Adds registers with which frames are dropped and repeated by a ratio of rates',
  }),
  ...packetParams,
  masterWidth: masterWidth(64),
  writeFifoDepth: fifoDepth('the write master'),
  writeBurstTarget: burstTarget('the write master'),
  readFifoDepth: fifoDepth('the read master'),
  readBurstTarget: burstTarget('the read master'),
  baseAddress,
  alignBursts,
  separateMemoryClock,
};

export type FrameBufferParams = ParamsOf<typeof params>;

export interface FrameBufferConfig extends FrameBufferParams {
  readonly format: StreamFormat;
  /** Triple buffering. */
  readonly hasSpare: boolean;
  readonly plan: StorePlan;
  readonly links: Links;
}

function checkRules(p: FrameBufferParams): void {
  checkMasterWidth(p.masterWidth, p.bitsPerSample * p.planesInParallel);
  checkBurst(p, 'writeBurstTarget', 'writeFifoDepth');
  checkBurst(p, 'readBurstTarget', 'readFifoDepth');
  if (p.writerControl && p.readerControl) {
    throw new ParameterRefusal('readerControl', 'it cannot be had together with writerControl');
  }
  const missing = (['dropFrames', 'repeatFrames', 'writerControl'] as const).filter(
    (name) => !p[name],
  );
  if (p.lockedRate && missing.length > 0) {
    throw new ParameterRefusal('lockedRate', `it needs ${missing.join(' and ')}`);
  }
  if (p.packetsPerFrame === 0 && p.maxPacketLength !== params.maxPacketLength.default) {
    throw new ParameterRefusal('maxPacketLength', 'it has no effect while packetsPerFrame is 0');
  }
}

function busesOf(p: FrameBufferParams): BusLink[] {
  if (p.readerControl) return [{ name: 'reader_control_av', map: readerMap }];
  if (!p.writerControl) return [];
  const name = 'writer_control_av';
  return [
    p.lockedRate
      ? { name, map: lockedWriterMap, triggers: [0, 4, 5, 6] }
      : { name, map: writerMap },
  ];
}

export function derive(p: FrameBufferParams): FrameBufferConfig {
  checkRules(p);
  const format = streamFormat(p);
  const hasSpare = p.dropFrames || p.repeatFrames;
  const boundary = p.alignBursts ? Math.max(p.writeBurstTarget, p.readBurstTarget) : undefined;
  const beatsOf = (rows: number): number => p.width * rows * format.sequence;
  const [wholeBeats, fieldBeats] = [beatsOf(p.height), beatsOf(ceilDiv(p.height, 2))];
  const partBeats = p.interlacedSupport ? [fieldBeats, fieldBeats] : [wholeBeats];
  const stores = hasSpare ? 3 : 2;
  const plan = planStores({ ...p, format, boundary, stores, partBeats, wholeBeats });

  const master = (direction: 'read' | 'write'): MasterLink => ({
    name: `${direction}_master_av`,
    direction,
    dataWidth: p.masterWidth,
    fifoDepth: p[`${direction}FifoDepth`],
    burstTarget: p[`${direction}BurstTarget`],
    boundary,
    domain: p.separateMemoryClock ? `${direction}_master_av` : undefined,
  });
  const links = {
    ...filterLinks(format),
    buses: busesOf(p),
    masters: [master('write'), master('read')],
    memory: { base: plan.base, bytes: plan.bytes },
    isPaced: hasSpare,
  };
  return { ...p, format, hasSpare, plan, links };
}

export function randomParams(random: Random): Partial<FrameBufferParams> {
  const planes = randomMixedPlaneParams(random, 4);
  const beatBits = planes.bitsPerSample * planes.planesInParallel;
  const width = random.pick([16, 32, 64, 128].filter((bits) => bits >= beatBits).slice(0, 2));
  const lockedRate = random.chance(0.3);
  const control = lockedRate ? 'writer' : random.pick(['writer', 'reader', 'none']);
  const packetsPerFrame = random.pick([0, 1, 3, 4]);
  const [writeBurst, readBurst] = [random.int(2, 16), random.int(2, 16)];
  return {
    ...randomSize(random),
    ...planes,
    dropFrames: lockedRate || random.chance(0.5),
    repeatFrames: lockedRate || random.chance(0.5),
    dropInvalid: random.chance(0.5),
    interlacedSupport: random.chance(0.6),
    writerControl: control === 'writer',
    readerControl: control === 'reader',
    lockedRate,
    packetsPerFrame,
    maxPacketLength: packetsPerFrame === 0 ? 10 : random.int(10, 14),
    masterWidth: width,
    writeFifoDepth: 2 * writeBurst + random.int(16, 20),
    writeBurstTarget: writeBurst,
    readFifoDepth: random.int(16, 40),
    readBurstTarget: readBurst,
    baseAddress: (random.int(0, 2 ** 26) * width) / 8,
    alignBursts: writeBurst >= readBurst && random.chance(0.7),
    separateMemoryClock: random.chance(0.5),
  };
}
