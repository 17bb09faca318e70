import type { Random } from '@ip/common';
import { choice, flag, int, type ParamsOf } from '@ip/core';
import { motionParams } from '@ip/deinterlacing';
import { alignBursts, baseAddress, burstTarget, fifoDepth, masterWidth } from '@ip/video';
import { mixedPlaneParams, packetParams, randomMixedPlaneParams, randomSize } from '@ip/video';
import { separateMemoryClock, sizeParams } from '@ip/video';

export const adaptiveParams = {
  ...motionParams,
  motionBleed: flag({
    default: false,
    doc: 'Motion rises at once but falls by halves, for which two more masters keep it in memory',
  }),
  motionControl: flag({
    default: false,
    doc: 'Adds the slave ma_control, whose value can take the place of the motion; output waits for Go',
  }),
};

export const memoryParams = {
  lockedRate: flag({
    default: false,
    doc: 'Adds the slave ker_writer_control, by whose two rates frames are dropped and repeated; input waits for Go',
  }),
  packetsPerField: int({
    min: 1,
    max: 32,
    default: 1,
    doc: 'User and ancillary packets that are stored with a field; of more, the oldest are lost',
  }),
  maxPacketLength: packetParams.maxPacketLength,
  masterWidth: masterWidth(64),
  readFifoDepth: fifoDepth('a read master, for each field that it reads'),
  readBurstTarget: burstTarget('a read master'),
  writeFifoDepth: fifoDepth('a write master'),
  writeBurstTarget: burstTarget('a write master'),
  baseAddress,
  alignBursts,
  separateMemoryClock,
};

export const params = {
  ...sizeParams('the largest frame, whose fields are assumed until a control packet comes'),
  ...mixedPlaneParams(),
  algorithm: choice(['bobDuplicate', 'bobInterpolate', 'weave', 'motionAdaptive'], {
    default: 'bobDuplicate',
    doc: 'How the rows that a field lacks are filled',
  }),
  buffering: choice(['none', 'double', 'triple'], {
    default: 'none',
    doc: 'Frame stores in memory; triple drops and repeats. Weave and motion need some, and by default have double',
  }),
  outputRate: choice(['frameF0', 'frameF1', 'field'], {
    default: 'frameF0',
    doc: 'A frame is made for each F0, for each F1, or for every field',
  }),
  initialField: choice(['f0', 'f1'], {
    default: 'f0',
    doc: 'The type of the first field, if no control packet comes before it',
  }),
  passthrough: flag({
    default: false,
    doc: 'Progressive frames pass unchanged, and are not dropped',
  }),
  ...adaptiveParams,
  ...memoryParams,
};

export type DeinterlacerParams = ParamsOf<typeof params>;

function randomMemoryParams(random: Random, beatBits: number): Partial<DeinterlacerParams> {
  return {
    packetsPerField: random.int(1, 5),
    maxPacketLength: random.int(10, 14),
    masterWidth: random.pick([16, 32, 64, 128].filter((width) => width >= beatBits).slice(0, 2)),
    readFifoDepth: random.int(16, 24),
    readBurstTarget: random.int(2, 16),
    writeFifoDepth: random.int(16, 24),
    writeBurstTarget: random.int(10, 16),
    baseAddress: 32 * random.int(0, 2 ** 26),
    alignBursts: random.chance(0.5),
    separateMemoryClock: random.chance(0.3),
  };
}

export function randomParams(random: Random): Partial<DeinterlacerParams> {
  const planes = randomMixedPlaneParams(random);
  const algorithm = random.pick([
    'bobDuplicate',
    'bobInterpolate',
    'weave',
    'motionAdaptive',
    'motionAdaptive',
  ]);
  const isBob = algorithm.startsWith('bob');
  const buffering = isBob && random.chance(0.5) ? 'none' : random.pick(['double', 'triple']);
  const lockedRate = buffering === 'double' && random.chance(0.4);
  return {
    ...{ ...randomSize(random), ...planes, algorithm, buffering, lockedRate },
    outputRate: random.pick(['frameF0', 'frameF1', 'field', 'field']),
    initialField: random.pick(['f0', 'f1']),
    passthrough: random.chance(0.6),
    ...(algorithm === 'motionAdaptive' && {
      motionShift: random.int(0, 3),
      motionBleed: random.chance(0.6),
      motionControl: !lockedRate && random.chance(0.5),
    }),
    ...(buffering !== 'none' &&
      randomMemoryParams(random, planes.bitsPerSample * planes.planesInParallel)),
  };
}
