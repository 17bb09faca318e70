import { ParameterRefusal } from '@ip/common';
import {
  fieldsUsed,
  largestField,
  planMotion,
  refuseUnused,
  settledChroma,
} from '@ip/deinterlacing';
import type { Method } from '@ip/deinterlacing';
import { checkBurst, checkMasterWidth, filterLinks, interlaceCodes, planStores } from '@ip/video';
import { streamFormat } from '@ip/video';
import type { BusLink, Field, Links, MasterLink, StorePlan } from '@ip/video';
import { adaptiveParams, memoryParams, type DeinterlacerParams } from './params.js';
import { motionMap, rateMap } from './registers.js';

export interface Plans {
  /** Fields go round its slots. A store has two, but for bob; a progressive frame takes a store. */
  readonly fields: StorePlan;
  readonly motion: StorePlan | undefined;
}

export interface DeinterlacerConfig extends DeinterlacerParams {
  readonly method: Method;
  /** The fields that make a frame. */
  readonly span: number;
  /** Whether it is F1 that frames are made for. At field rate, neither. */
  readonly wantsF1: boolean | undefined;
  readonly firstField: Field;
  readonly plans: Plans | undefined;
  readonly links: Links;
}

function check(p: DeinterlacerParams): void {
  if (p.buffering === 'none') {
    if (fieldsUsed(p.algorithm) > 1) {
      throw new ParameterRefusal('buffering', `${p.algorithm} needs double or triple`);
    }
    return refuseUnused(p, memoryParams, 'without buffering');
  }
  if (p.lockedRate && p.buffering !== 'double') {
    throw new ParameterRefusal('lockedRate', 'it needs double buffering');
  }
  if (p.lockedRate && p.motionControl) {
    throw new ParameterRefusal('lockedRate', 'it cannot be had with motionControl');
  }
  checkMasterWidth(p.masterWidth, p.bitsPerSample * p.planesInParallel);
  checkBurst(p, 'readBurstTarget', 'readFifoDepth');
  checkBurst(p, 'writeBurstTarget', 'writeFifoDepth');
}

const boundaryOf = (p: DeinterlacerParams): number | undefined =>
  p.alignBursts ? Math.max(p.readBurstTarget, p.writeBurstTarget) : undefined;

function plansOf(p: DeinterlacerParams): Plans {
  const rowBeats = p.width * p.planesInSequence;
  const [fieldBeats, frameBeats] = [rowBeats * largestField(p).height, rowBeats * p.height];
  const wholeBeats = p.passthrough ? frameBeats : fieldBeats;
  const fields = planStores({
    ...{ format: streamFormat(p), masterWidth: p.masterWidth, baseAddress: p.baseAddress },
    boundary: boundaryOf(p),
    stores: (p.buffering === 'triple' ? 3 : 2) + Number(p.algorithm === 'motionAdaptive'),
    partBeats: fieldsUsed(p.algorithm) > 1 ? [fieldBeats, fieldBeats] : [wholeBeats],
    wholeBeats,
    ...{ packetsPerFrame: p.packetsPerField, maxPacketLength: p.maxPacketLength },
  });
  return { fields, motion: p.motionBleed ? planMotion(fields, p) : undefined };
}

export const masterNames = {
  write: 'write_master_av',
  read: 'read_master_0_av',
  olderRead: 'read_master_1_av',
  motionWrite: 'motion_write_master_av',
  motionRead: 'motion_read_master_av',
} as const;

function mastersOf(p: DeinterlacerParams): MasterLink[] {
  const master = (name: string, direction: 'read' | 'write'): MasterLink => ({
    ...{ name, direction, dataWidth: p.masterWidth, boundary: boundaryOf(p) },
    ...{ fifoDepth: p[`${direction}FifoDepth`], burstTarget: p[`${direction}BurstTarget`] },
    ...(p.separateMemoryClock && { domain: name }),
  });
  const { write, read, olderRead, motionWrite, motionRead } = masterNames;
  return [
    master(write, 'write'),
    master(read, 'read'),
    ...(p.algorithm === 'motionAdaptive' ? [master(olderRead, 'read')] : []),
    ...(p.motionBleed ? [master(motionWrite, 'write'), master(motionRead, 'read')] : []),
  ];
}

function busesOf({ motionControl, lockedRate }: DeinterlacerParams): BusLink[] {
  const signals = { chipSelect: true, waitRequest: true };
  if (motionControl) return [{ name: 'ma_control_av', map: motionMap, signals }];
  return lockedRate ? [{ name: 'ker_writer_control_av', map: rateMap, signals }] : [];
}

export function derive(
  given: DeinterlacerParams,
  isSet: (name: string) => boolean,
): DeinterlacerConfig {
  const { algorithm, width, motionShift, motionBleed, outputRate } = given;
  const [format, span] = [streamFormat(given), fieldsUsed(algorithm)];
  const isAdaptive = algorithm === 'motionAdaptive';
  if (!isAdaptive) refuseUnused(given, adaptiveParams, `with ${algorithm}`);
  const chroma422 =
    isAdaptive && settledChroma(format, isSet('chroma422') ? given.chroma422 : undefined);
  const buffering = span > 1 && !isSet('buffering') ? 'double' : given.buffering;
  const p = { ...given, chroma422, buffering };
  check(p);

  const plans = buffering === 'none' ? undefined : plansOf(p);
  const memory = plans && {
    base: p.baseAddress,
    bytes: (plans.motion ?? plans.fields).end - p.baseAddress,
  };
  const interlace = interlaceCodes[p.initialField === 'f0' ? 'f0First' : 'f1First'][0];
  return {
    ...p,
    method: { algorithm, format, width, chroma422, motionShift, motionBleed },
    span,
    wantsF1: outputRate === 'field' ? undefined : outputRate === 'frameF1',
    firstField: { ...largestField(p), interlace },
    plans,
    links: {
      ...filterLinks(format),
      buses: busesOf(p),
      ...(memory && { memory, masters: mastersOf(p), isPaced: buffering === 'triple' }),
    },
  };
}

/**
 * Whether a dropped frame's fields stay as the past of later ones. Triple buffering at frame rate
 * has no room for that, and writes over them.
 */
export function keepsDroppedFields({ span, buffering, wantsF1 }: DeinterlacerConfig): boolean {
  return span > 1 && (buffering === 'double' || wantsF1 === undefined);
}
