import { defineRegisterMap, type RegisterMap } from '@ip/avalon';
import type { Random } from '@ip/common';
import { choice, flag, int, type ParamsOf } from '@ip/core';
import {
  largestField,
  motionParams,
  planMotion,
  settledChroma,
  type Method,
} from '@ip/deinterlacing';
import {
  bitsPerSample,
  burstTarget,
  checkBurst,
  checkMasterWidth,
  fifoDepth,
  filterLinks,
} from '@ip/video';
import { goAndStatus, interlaceCodes, masterWidth, planStores, runtimeControl } from '@ip/video';
import { separateMemoryClock, sizeLimits, baseAddress } from '@ip/video';
import type { Field, Links, MasterLink, StorePlan } from '@ip/video';

const depthOf = (master: string): ReturnType<typeof fifoDepth> => fifoDepth(master, 8, 512);

export const params = {
  width: int({
    min: 20,
    max: sizeLimits.max,
    default: 1920,
    doc: 'Pixels in a row of the largest frame',
  }),
  height: int({
    ...sizeLimits,
    default: 480,
    doc: 'Rows of the largest frame, which is two fields',
  }),
  bitsPerSample,
  planes: int({ min: 1, max: 4, default: 2, doc: 'Samples in a pixel, which share a beat' }),
  algorithm: choice(['motionAdaptive', 'highQuality'], {
    default: 'motionAdaptive',
    doc: 'High quality also follows shallow edges and slow motion, and sharpens',
  }),
  ...motionParams,
  cadenceDetection: flag({
    default: false,
    doc: 'Finds 3:2 pulldown, and gives back the frames of the film',
  }),
  runtimeControl,
  masterWidth: masterWidth(256),
  separateMemoryClock,
  baseAddress: int({ min: 0, max: 0x7fff_ffff, default: 0, doc: baseAddress.doc }),
  writeFifoDepth: depthOf('write_master, which stores the current field'),
  writeBurstTarget: burstTarget('write_master'),
  ediReadFifoDepth: depthOf('edi_read_master, which reads the previous field'),
  ediReadBurstTarget: burstTarget('edi_read_master'),
  maReadFifoDepth: depthOf('ma_read_master, for each of the two oldest fields'),
  maReadBurstTarget: burstTarget('ma_read_master'),
  motionWriteFifoDepth: depthOf('motion_write_master'),
  motionWriteBurstTarget: burstTarget('motion_write_master'),
  motionReadFifoDepth: depthOf('motion_read_master'),
  motionReadBurstTarget: burstTarget('motion_read_master'),
};

export type DeinterlacerIIParams = ParamsOf<typeof params>;

const masters = [
  ['write', 'write_master', 'write'],
  ['ediRead', 'edi_read_master', 'read'],
  ['maRead', 'ma_read_master', 'read'],
  ['motionWrite', 'motion_write_master', 'write'],
  ['motionRead', 'motion_read_master', 'read'],
] as const;

const cadenceRegisters = {
  cadenceDetect: {
    offset: 3,
    doc: 'Detection of 3:2 pulldown',
    fields: { on: { access: 'readWrite', doc: 'From the next field. Clearing it ends a lock' } },
  },
  cadenceDetected: {
    offset: 4,
    doc: 'What detection has found',
    fields: { locked: { access: 'readOnly', doc: 'The frames of a film are being given back' } },
  },
} as const;

export interface DeinterlacerIIConfig extends DeinterlacerIIParams {
  readonly method: Method;
  readonly firstField: Field;
  readonly plans: { readonly fields: StorePlan; readonly motion: StorePlan };
  readonly map: RegisterMap<typeof goAndStatus & typeof cadenceRegisters> | undefined;
  readonly links: Links;
}

/** The current field, and the three before it. */
export const fieldSlots = 4;

function mastersOf(p: DeinterlacerIIParams): MasterLink[] {
  return masters.map(([prefix, name, direction]) => {
    const [depthName, burstName] = [`${prefix}FifoDepth`, `${prefix}BurstTarget`] as const;
    checkBurst(p, burstName, depthName);
    return {
      ...{ name, direction, dataWidth: p.masterWidth },
      ...{ fifoDepth: p[depthName], burstTarget: p[burstName] },
      ...(p.separateMemoryClock && { domain: 'av_mm' }),
    };
  });
}

export function derive(
  p: DeinterlacerIIParams,
  isSet: (name: string) => boolean,
): DeinterlacerIIConfig {
  const format = { bits: p.bitsPerSample, parallel: p.planes, sequence: 1 };
  const chroma422 = settledChroma(format, isSet('chroma422') ? p.chroma422 : undefined);
  const { algorithm, width, motionShift } = p;
  checkMasterWidth(p.masterWidth, format.bits * format.parallel);

  const field = largestField(p);
  const fields = planStores({
    ...{ format, masterWidth: p.masterWidth, baseAddress: p.baseAddress },
    ...{ stores: fieldSlots, partBeats: [field.width * field.height] },
    ...{ packetsPerFrame: 0, maxPacketLength: 1 },
  });
  const motion = planMotion(fields, p);

  const registers = { ...goAndStatus, ...cadenceRegisters };
  const map = p.runtimeControl
    ? defineRegisterMap({ name: 'control', dataWidth: 32, registers })
    : undefined;
  const signals = { byteEnable: true, waitRequest: true, readDataValid: true };
  return {
    ...p,
    chroma422,
    method: { algorithm, format, width, chroma422, motionShift, motionBleed: true },
    firstField: { ...field, interlace: interlaceCodes.f0First[0] },
    plans: { fields, motion },
    map,
    links: {
      ...filterLinks(format),
      buses: map === undefined ? [] : [{ name: 'control', map, signals }],
      masters: mastersOf(p),
      memory: { base: fields.base, bytes: motion.end - fields.base },
      pins: { clock: 'av_st_clock', reset: 'av_st_reset' },
    },
  };
}

export function randomParams(random: Random): Partial<DeinterlacerIIParams> {
  const bits = random.pick([4, 8, 10, random.int(4, 20)]);
  const planes = random.int(1, bits > 12 ? 2 : 4);
  const bursts = masters.flatMap(([prefix]) => {
    const depth = random.int(prefix === 'write' ? 32 : 8, 40);
    return [
      [`${prefix}FifoDepth`, depth],
      [`${prefix}BurstTarget`, random.int(2, 8)],
    ] as const;
  });
  return {
    width: random.int(20, 37),
    height: random.int(32, 33),
    bitsPerSample: bits,
    planes,
    algorithm: random.pick(['motionAdaptive', 'highQuality']),
    chroma422: planes === 2 && random.chance(0.7),
    motionShift: random.int(0, 3),
    cadenceDetection: random.chance(0.6),
    runtimeControl: random.chance(0.5),
    masterWidth: random.pick(
      [16, 32, 64, 128].filter((width) => width >= bits * planes).slice(0, 2),
    ),
    separateMemoryClock: random.chance(0.4),
    baseAddress: 32 * random.int(0, 2 ** 26 - 1),
    ...Object.fromEntries(bursts),
  };
}
