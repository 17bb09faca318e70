import { ParameterRefusal } from '@ip/common';
import { bilinear, polyphase, refuseIdleBanks, refuseUnused, scalerMap } from '@ip/scaling';
import { settledDivisor, tableParamNames } from '@ip/scaling';
import type { Addresses, Method, ScalerConfig, Scaling } from '@ip/scaling';
import { filterLinks, planeCount, streamFormat } from '@ip/video';
import { params, smallestSide, type ScalerIIParams } from './params.js';

export type VideoScalerIIConfig = ScalerIIParams & ScalerConfig;

const addresses: Addresses = {
  outputWidth: 3,
  outputHeight: 4,
  horizontal: { writeBank: 5, readBank: 6, phase: 9, taps: 11 },
  vertical: { writeBank: 7, readBank: 8, phase: 10, taps: 11 },
};

function methodOf(p: ScalerIIParams): Method {
  refuseIdleBanks(params, p);
  if (p.algorithm === 'polyphase') return polyphase(params, p);
  refuseUnused(
    params,
    p,
    [...tableParamNames, 'preservedFractionBits'],
    'algorithm bilinear does not use it',
  );
  return bilinear(p.horizontalFractionBits, p.verticalFractionBits);
}

function check422(p: ScalerIIParams): void {
  const planes = planeCount(streamFormat(p));
  if (planes !== 2) {
    throw new ParameterRefusal(
      'chroma422',
      `it needs planesInParallel x planesInSequence to be 2, not ${planes}`,
    );
  }
  const odd = (['width', 'outputWidth'] as const).find((name) => p[name] % 2 !== 0);
  if (odd !== undefined)
    throw new ParameterRefusal(odd, `chroma422 needs an even number, not ${p[odd]}`);
}

export function derive(
  given: ScalerIIParams,
  isSet: (name: string) => boolean,
): VideoScalerIIConfig {
  const chroma422 = isSet('chroma422') ? given.chroma422 : planeCount(streamFormat(given)) === 2;
  const p = { ...given, chroma422 };
  if (p.chroma422) check422(p);
  const method = methodOf(p);
  const phaseDivisor = settledDivisor(p, isSet);
  const keptBits = method.kind === 'polyphase' ? p.preservedFractionBits : p.verticalFractionBits;
  const scaling: Scaling = {
    method,
    format: streamFormat(p),
    input: { width: p.width, height: p.height },
    output: { width: p.outputWidth, height: p.outputHeight },
    smallestSide,
    intermediateBits: p.bitsPerSample + keptBits,
    isCentered: p.alignment === 'center',
    dividesByLarger: phaseDivisor === 'max',
    hasRuntimeSize: p.runtimeControl,
    hasRuntimeTables: p.runtimeCoefficients,
    sharesTables: p.shareCoefficients,
    is422: p.chroma422,
    savesLine: p.alwaysDownscale,
    overlapsFrames: p.noBlanking,
    endsShort: true,
    isFullyPipelined: p.extraPipelining,
  };

  const map = scalerMap(scaling, addresses, 32);
  const signals = { byteEnable: true, waitRequest: true };
  const buses = map === undefined ? [] : [{ name: 'control', map, signals }];
  const pins = { clock: 'main_clock', reset: 'main_reset' };
  return {
    ...p,
    phaseDivisor,
    scaling,
    addresses,
    map,
    links: { ...filterLinks(scaling.format), buses, pins },
  };
}
