import { ParameterRefusal } from '@ip/common';
import {
  bilinear,
  directions,
  inBothDirections,
  nearest,
  polyphase,
  refuseIdleBanks,
} from '@ip/scaling';
import { refuseUnused, scalerMap, settledDivisor, tableParamNames } from '@ip/scaling';
import type { Addresses, Method, ScalerConfig, Scaling } from '@ip/scaling';
import { filterLinks, sizeLimits, streamFormat } from '@ip/video';
import { params, type ScalerParams } from './params.js';

export type VideoScalerConfig = ScalerParams & ScalerConfig;

const withoutTables = [...tableParamNames, ...inBothDirections('Symmetric'), 'intermediateBits'];

const unusedBy = {
  nearest: [...withoutTables, ...inBothDirections('FractionBits'), 'noBlanking'],
  bilinear: withoutTables,
  bicubic: inBothDirections('Taps', 'Filter', 'Coefficients'),
  polyphase: [],
};

function methodOf(p: ScalerParams): Method {
  refuseUnused(params, p, unusedBy[p.algorithm], `algorithm ${p.algorithm} does not use it`);
  refuseIdleBanks(params, p);
  if (p.algorithm === 'nearest') return nearest;
  if (p.algorithm === 'bilinear') return bilinear(p.horizontalFractionBits, p.verticalFractionBits);
  for (const name of directions.map((direction) => `${direction}Phases` as const)) {
    if (!Number.isInteger(Math.log2(p[name]))) {
      throw new ParameterRefusal(name, `${p[name]} is not a power of two`);
    }
  }
  return polyphase(params, p);
}

function addressesOf({ horizontalTaps, verticalTaps }: ScalerParams): Addresses {
  const verticalStart = 9 + horizontalTaps;
  return {
    outputWidth: 2,
    outputHeight: 3,
    horizontal: { writeBank: 4, readBank: 5, taps: 8, phase: 8 + horizontalTaps },
    vertical: {
      writeBank: 6,
      readBank: 7,
      taps: verticalStart,
      phase: verticalStart + verticalTaps,
    },
  };
}

/** Nearest is always centred. */
function withSettledAlignment(p: ScalerParams, isSet: (name: string) => boolean): ScalerParams {
  const isNearest = p.algorithm === 'nearest';
  if (isNearest && isSet('alignment') && p.alignment === 'corner') {
    throw new ParameterRefusal('alignment', 'algorithm nearest always lines up the centres');
  }
  const aligned = isNearest ? ({ ...p, alignment: 'center' } as const) : p;
  return { ...aligned, phaseDivisor: settledDivisor(aligned, isSet) };
}

export function derive(given: ScalerParams, isSet: (name: string) => boolean): VideoScalerConfig {
  const p = withSettledAlignment(given, isSet);
  const method = methodOf(p);
  const hasTables = method.kind === 'polyphase';
  const intermediateBits = hasTables
    ? (p.intermediateBits ?? p.bitsPerSample + 1)
    : p.bitsPerSample + method.vertical.fractionBits;
  const scaling: Scaling = {
    method,
    format: streamFormat(p),
    input: { width: p.width, height: p.height },
    output: { width: p.outputWidth, height: p.outputHeight },
    smallestSide: sizeLimits.min,
    intermediateBits,
    isCentered: p.alignment === 'center',
    dividesByLarger: p.phaseDivisor === 'max',
    hasRuntimeSize: p.runtimeControl,
    hasRuntimeTables: p.runtimeCoefficients,
    sharesTables: p.shareCoefficients,
    is422: false,
    savesLine: !p.runtimeControl && p.outputHeight <= p.height,
    overlapsFrames: p.noBlanking,
    endsShort: false,
    isFullyPipelined: true,
  };

  const addresses = addressesOf(p);
  const isWide =
    hasTables && p.runtimeCoefficients && directions.some((each) => method[each].format.width > 16);
  const map = scalerMap(scaling, addresses, isWide ? 32 : 16);
  const signals = { chipSelect: true, waitRequest: true };
  const buses = map === undefined ? [] : [{ name: 'control_av', map, signals }];
  const links = { ...filterLinks(scaling.format), buses };
  return { ...p, ...(hasTables && { intermediateBits }), scaling, addresses, map, links };
}
