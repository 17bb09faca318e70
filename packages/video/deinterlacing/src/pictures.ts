// How the deinterlacers meet picture files.
import { gcd, range, Refusal } from '@ip/common';
import type { Values } from '@ip/core';
import type { PictureFormat } from '@ip/pictures';
import { planeCount, sizeLimits, sizeText, testChart } from '@ip/video';
import type { PictureRules, Size, SourcePicture } from '@ip/video';
import { usesMotion, type Method } from './method.js';

export const markingAdvice = "if it is interlaced, mark it so with ffmpeg's `-vf setfield=tff`";

/** The parameter `height` is a frame's, though fields are sent. */
export function impliedByFrames([format]: readonly PictureFormat[], usual: Values): Values {
  if (format === undefined) return usual;
  return { ...usual, height: Math.min(Math.max(format.height, sizeLimits.min), sizeLimits.max) };
}

export function pictureRules({ algorithm, chroma422 }: Method): PictureRules {
  if (!usesMotion(algorithm)) return { samplings: ['444', '422'] };
  return { samplings: chroma422 ? ['422'] : ['444', '422'] };
}

/** Refuses frames that are too large, and with `needsPairs`, fields of unequal height. */
export function checkFrames(format: PictureFormat, largest: Size, needsPairs: boolean): void {
  const { width, height, scan } = format;
  const found = `the input is ${sizeText(format)}`;
  if (width > largest.width || height > largest.height) {
    throw new Refusal(`${found}, but width and height allow ${sizeText(largest)} at most`);
  }
  if (!needsPairs || scan === 'progressive' || height % 2 === 0) return;
  const advice = `crop it with ffmpeg's \`-vf crop=${width}:${height - 1}:0:0\``;
  throw new Refusal(`${found}, so its fields are of unequal height; ${advice}`);
}

export function atFieldRate(input: PictureFormat | undefined): Partial<PictureFormat> {
  if (input?.frameRate === undefined || input.scan === 'progressive') return {};
  const { numerator, denominator } = input.frameRate;
  const common = gcd(denominator, 2);
  return { frameRate: { numerator: (2 * numerator) / common, denominator: denominator / common } };
}

/** For the preview: an interlaced chart, whose middle has moved between its fields. */
export function movingChart(method: Method, largest: Size): SourcePicture {
  const size = { width: Math.min(largest.width, 640), height: Math.min(largest.height, 480) };
  const samplings = planeCount(method.format) === 2 ? (['422'] as const) : undefined;
  const chart = testChart(method.format, { samplings, largest: size });
  const { height } = chart.format;
  for (const plane of chart.frame) {
    const width = plane.length / height;
    const rows = range(height).filter((y) => y % 2 === 1 && y > height / 4 && y < (3 * height) / 4);
    for (const y of rows)
      plane.copyWithin(y * width + (width >> 5), y * width, (y + 1) * width - (width >> 5));
  }
  return { ...chart, format: { ...chart.format, scan: 'topFirst' } };
}
