// The parameters that video cores share.
import { ParameterRefusal, type Random } from '@ip/common';
import { choice, flag, int, type Param } from '@ip/core';
import type { Size, StreamFormat } from './format.js';

export const sizeLimits = { min: 32, max: 2600 } as const;

/** `meaning` ends the line of documentation, as in `Pixels in a row of the largest frame`. */
export function sizeParams(
  meaning: string,
  { width, height, max = sizeLimits.max }: Size & { readonly max?: number } = {
    width: 640,
    height: 480,
  },
): { width: Param<number>; height: Param<number> } {
  return {
    width: int({ ...sizeLimits, max, default: width, doc: `Pixels in a row of ${meaning}` }),
    height: int({ ...sizeLimits, max, default: height, doc: `Rows of ${meaning}` }),
  };
}

export const bitsPerSample = int({ min: 4, max: 20, default: 8, doc: 'Bits in a sample' });

export const planeLayout = choice(['parallel', 'sequential'], {
  default: 'parallel',
  doc: "Whether a pixel's samples share a beat, or take one each",
});

export const planeParams = {
  bitsPerSample,
  planes: int({ min: 1, max: 3, default: 3, doc: 'Samples in a pixel; 4:2:2 has 2' }),
  planeLayout,
};

/** For cores that take planes both in parallel and in sequence. */
export function mixedPlaneParams(max = 3): {
  bitsPerSample: Param<number>;
  planesInParallel: Param<number>;
  planesInSequence: Param<number>;
} {
  return {
    bitsPerSample,
    planesInParallel: int({ min: 1, max, default: 3, doc: 'Samples in a beat' }),
    planesInSequence: int({ min: 1, max, default: 1, doc: 'Beats in a pixel' }),
  };
}

export const runtimeControl = flag({
  default: false,
  doc: 'Adds an Avalon-MM slave with Go, Status and the settings; the core then waits for Go',
});

export const alphaBits: Param<number> = {
  ...int({ min: 2, max: 8, default: 8, doc: 'Bits in a sample of alpha' }),
  allowed: 'one of 2, 4, 8',
  choices: '2, 4, 8',
};

/** That of a core's alpha streams, if the parameter named `flagName` gives it any. */
export function alphaFormat(
  bits: number,
  isOn: boolean,
  flagName: string,
): StreamFormat | undefined {
  if (![2, 4, 8].includes(bits)) {
    throw new ParameterRefusal('alphaBits', `found ${bits}, but it must be ${alphaBits.allowed}`);
  }
  if (isOn) return { bits, parallel: 1, sequence: 1 };
  if (bits === alphaBits.default) return undefined;
  throw new ParameterRefusal('alphaBits', `it has no effect without ${flagName}`);
}

export interface PlaneParams {
  readonly bitsPerSample: number;
  readonly planes: number;
  readonly planeLayout: 'parallel' | 'sequential';
}

export interface MixedPlaneParams {
  readonly bitsPerSample: number;
  readonly planesInParallel: number;
  readonly planesInSequence: number;
}

export function streamFormat(params: PlaneParams | MixedPlaneParams): StreamFormat {
  const bits = params.bitsPerSample;
  if ('planesInParallel' in params) {
    return { bits, parallel: params.planesInParallel, sequence: params.planesInSequence };
  }
  return params.planeLayout === 'parallel'
    ? { bits, parallel: params.planes, sequence: 1 }
    : { bits, parallel: 1, sequence: params.planes };
}

/** Small enough to simulate whole frames in any tool. */
export function randomSize(random: Random): Size {
  return { width: random.int(32, 37), height: random.int(32, 33) };
}

export function randomPlaneParams(random: Random): PlaneParams {
  return {
    bitsPerSample: random.pick([4, 8, 10, random.int(4, 20)]),
    planes: random.int(1, 3),
    planeLayout: random.pick(['parallel', 'sequential']),
  };
}

export function randomMixedPlaneParams(random: Random, max = 3): MixedPlaneParams {
  return {
    bitsPerSample: random.pick([4, 8, 10, random.int(4, 20)]),
    planesInParallel: random.int(1, max),
    planesInSequence: random.int(1, random.pick([1, max])),
  };
}
