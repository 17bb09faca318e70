import type { Random } from '@ip/common';
import type { ParamsOf } from '@ip/core';
import { filterLinks, kernelSize, planeParams, randomPlaneParams, randomSize } from '@ip/video';
import { sizeParams, streamFormat, type Links } from '@ip/video';

export const params = { ...sizeParams('every frame or field'), ...planeParams, kernelSize };

export type MedianParams = ParamsOf<typeof params>;

export interface MedianConfig extends MedianParams {
  readonly links: Links;
}

export function derive(p: MedianParams): MedianConfig {
  return { ...p, links: filterLinks(streamFormat(p)) };
}

/** Large windows get one narrow lane, to keep simulations short. */
export function randomParams(random: Random): Partial<MedianParams> {
  const size = random.pick([3, 3, 5, 7] as const);
  const oneLane = { planeLayout: 'sequential', planes: size === 5 ? random.int(1, 2) : 1 } as const;
  return {
    ...randomSize(random),
    ...randomPlaneParams(random),
    ...(size > 3 && { ...oneLane, bitsPerSample: random.int(4, 5) }),
    kernelSize: size,
  };
}
