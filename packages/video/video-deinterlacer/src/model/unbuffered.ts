import { ceilDiv } from '@ip/common';
import { frameFor, interpolate, pictureFits, weave } from '@ip/deinterlacing';
import { fitPlanes, frameModel, isF1, isInterlaced } from '@ip/video';
import type { Field, PlanePool, Planes, VideoModel } from '@ip/video';
import type { DeinterlacerConfig } from '../derive.js';

export function bob(
  { algorithm }: DeinterlacerConfig,
  planes: Planes,
  field: Field,
  frame: Planes,
): void {
  if (algorithm === 'bobDuplicate') weave(planes, planes, field, false, frame);
  else interpolate(planes, field, isF1(field.interlace), frame);
}

export function unbufferedModel(config: DeinterlacerConfig, pool: PlanePool): VideoModel {
  const { passthrough, wantsF1, method } = config;
  const isUsed = (field: Field): boolean => {
    if (!pictureFits(field, config)) return false;
    return isInterlaced(field.interlace) ? wantsF1 !== !isF1(field.interlace) : passthrough;
  };

  return frameModel(config.links, {
    size: config.firstField,
    replacesControl: true,
    announce: ({ field }) => (isUsed(field) ? frameFor(field) : undefined),
    frame({ planes, field }) {
      if (!isUsed(field)) return undefined;
      // A short picture ends with the row that it had begun.
      const { width } = field;
      const height = Math.min(Math.max(ceilDiv(planes[0]!.length, width), 1), field.height);
      const rows = fitPlanes(method.format, planes, width * height);
      if (!isInterlaced(field.interlace)) return { planes: rows, field };
      const frame = pool.take(2 * width * height);
      bob(config, rows, { ...field, height }, frame);
      return { planes: frame, field: frameFor(field) };
    },
  });
}
