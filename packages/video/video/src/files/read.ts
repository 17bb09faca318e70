import { counted, Refusal } from '@ip/common';
import { jsonSchemaOf, type ParamShape, type Values } from '@ip/core';
import type { Frame, PictureFormat } from '@ip/pictures';
import { controlPacket, type Packet } from '../events.js';
import { fitsWithin, interlaceCodes, pixelFormat, planeCount } from '../format.js';
import type { Size, StreamFormat } from '../format.js';
import { atDepth, fieldsOfFrame, patternLength, regrouped, toPattern } from './patterns.js';
import type { PictureRules, Sampling, SourcePicture } from './support.js';

const spelled = (sampling: Sampling): string => [...sampling].join(':');
export const sizeText = ({ width, height }: Size): string => `${width} x ${height}`;

function fieldSize({ width, height, scan }: PictureFormat, parity = 0): Size {
  return { width, height: scan === 'progressive' ? height : Math.ceil((height - parity) / 2) };
}

/** Those of a core's parameters that a file states, each brought within its range. */
export function impliedBy(format: PictureFormat, params: ParamShape, maxPlanes: number): Values {
  const planes = patternLength({ ...format, hasAlpha: format.hasAlpha && maxPlanes > 3 });
  const stated = {
    ...fieldSize(format),
    bitsPerSample: format.bits,
    planes,
    planesInParallel: planes,
  };
  const ranges = jsonSchemaOf(params).properties as Record<string, Record<string, number>>;
  const entries = Object.entries(stated).flatMap(([name, value]) => {
    if (!(name in params)) return [];
    const { minimum = value, maximum = value } = ranges[name]!;
    return [[name, Math.min(Math.max(value, minimum), maximum)] as const];
  });
  return Object.fromEntries(entries);
}

/** What width and height must be multiples of. Each field of 4:2:0 has whole pairs of rows. */
function unitOf(sampling: Sampling, { scan }: PictureFormat): Size {
  const rows = scan === 'progressive' ? 2 : 4;
  return { width: sampling === '444' ? 1 : 2, height: sampling === '420' ? rows : 1 };
}

function cropped({ width, height }: Size, unit: Size): Size {
  return { width: width - (width % unit.width), height: height - (height % unit.height) };
}

function cropAdvice(format: Size, unit: Size): string {
  const { width, height } = cropped(format, unit);
  const filter = width * height === 0 ? 'scale' : `crop=${width}:${height}`;
  return `convert it with ffmpeg's \`-vf ${filter}\``;
}

function suits(format: PictureFormat, sampling: Sampling): boolean {
  return sizeText(cropped(format, unitOf(sampling, format))) === sizeText(format);
}

/** Refuses a size that leaves a chroma sample with only some of its pixels. */
export function checkSubsampledSize(name: string, format: PictureFormat, sampling: Sampling): void {
  if (suits(format, sampling)) return;
  const unit = unitOf(sampling, format);
  const rows = unit.height > 1 ? ` and a height that is a multiple of ${unit.height}` : '';
  const needs = `${spelled(sampling)} needs an even width${rows}`;
  throw new Refusal(`${name} is ${sizeText(format)}, but ${needs}; ${cropAdvice(format, unit)}`);
}

function checkSampling(name: string, format: PictureFormat, taken: readonly Sampling[]): void {
  const { sampling } = format;
  if (taken.includes(sampling)) return checkSubsampledSize(name, format, sampling);

  const [wanted = '444'] = taken;
  const isResampled = format.color === 'ycbcr' && suits(format, sampling) && suits(format, wanted);
  const ours = `\`ipcore run video-chroma-resampler --set outputFormat=${wanted}\` or `;
  const theirs = `ffmpeg's \`-pix_fmt yuv${wanted}p\``;
  const takes = `this core takes ${taken.map(spelled).join(' or ')}`;
  const how = `convert it to ${spelled(wanted)} with ${isResampled ? ours : ''}${theirs}`;
  throw new Refusal(`${name} is ${spelled(sampling)}, but ${takes}; ${how}`);
}

function checkSize(name: string, format: PictureFormat, { largest, fixed }: PictureRules): void {
  const [first, second] = [fieldSize(format, 0), fieldSize(format, 1)];
  const has = `${name} has ${format.scan === 'progressive' ? 'frames' : 'fields'} of`;
  if (second.height === 0) throw new Refusal(`${has} ${sizeText(second)}, which hold nothing`);
  if (fixed !== undefined && first.height !== second.height) {
    const sizes = `${sizeText(first)} and ${sizeText(second)}`;
    const advice = cropAdvice(format, { width: 1, height: 2 });
    throw new Refusal(`${has} ${sizes}, but the core's size is fixed; ${advice}`);
  }

  const found = `${has} ${sizeText(first)}, but width and height`;
  const advice = "if they cannot be set to suit, resize it with ffmpeg's `-vf scale`";
  if (fixed !== undefined && sizeText(first) !== sizeText(fixed)) {
    throw new Refusal(`${found} fix the core's size at ${sizeText(fixed)}; ${advice}`);
  }
  if (largest !== undefined && !fitsWithin(first, largest)) {
    throw new Refusal(`${found} allow ${sizeText(largest)} at most; ${advice}`);
  }
}

/** A file's format as a stream carries it: grey may become RGB, and alpha be left out. */
export function carriedFormat(
  { name, format }: Pick<SourcePicture, 'name' | 'format'>,
  stream: StreamFormat,
  rules: PictureRules = {},
): PictureFormat {
  checkSampling(name, format, rules.samplings ?? ['444']);
  checkSize(name, format, rules);
  const count = planeCount(pixelFormat(stream));
  const colors = format.color === 'gray' ? (['gray', 'rgb'] as const) : [format.color];
  const carried = colors
    .flatMap((color) =>
      [format.hasAlpha, false].map((hasAlpha) => ({ ...format, color, hasAlpha })),
    )
    .find((each) => patternLength(each) === count);
  if (carried !== undefined) return { ...carried, bits: stream.bits };

  const needs = counted(patternLength({ ...format, hasAlpha: false }), 'plane');
  throw new Refusal(`${name} needs ${needs} on a stream, but the core is set for ${count}`);
}

/** For a core whose inputs all reach one output: refuses files whose samples mean other things. */
export function checkAlike(
  pictures: readonly SourcePicture[],
  stream: StreamFormat,
  rules: PictureRules = {},
): void {
  const colorNames = { gray: 'grey', rgb: 'RGB', ycbcr: 'YCbCr' };
  const kinds = pictures.map((picture) => {
    const { color, sampling } = carriedFormat(picture, stream, rules);
    return color === 'ycbcr' ? `YCbCr ${spelled(sampling)}` : colorNames[color];
  });
  const odd = kinds.findIndex((kind) => kind !== kinds[0]);
  if (odd < 0) return;
  const found = `${pictures[odd]!.name} would be sent as ${kinds[odd]} and ${pictures[0]!.name} as ${kinds[0]}`;
  throw new Refusal(`${found}; convert one of them with \`ipcore run video-csc\` or ffmpeg`);
}

/** What was changed to carry a file, for the user. */
export function changesOf(name: string, file: PictureFormat, carried: PictureFormat): string[] {
  return [
    file.hasAlpha &&
      !carried.hasAlpha &&
      `${name}: the core has no plane for alpha, which is left out`,
    file.color !== carried.color && `${name}: grey is sent as equal R, G and B`,
    file.bits !== carried.bits &&
      `${name}: samples are scaled from ${file.bits} to ${carried.bits} bits`,
  ].filter((change) => change !== false);
}

/** A control and a video packet for a frame, or for each of its fields. */
export function picturePackets(
  picture: SourcePicture,
  stream: StreamFormat,
  { port = 0, ...rules }: PictureRules & { readonly port?: number } = {},
): Packet[] {
  const format = carriedFormat(picture, stream, rules);
  const scaled = atDepth(picture.format, picture.frame, format.bits) as Frame;
  const colours =
    format.color === picture.format.color ? scaled : [scaled[0]!, scaled[0]!, ...scaled];
  const frame = colours.slice(0, (format.color === 'gray' ? 1 : 3) + Number(format.hasAlpha));
  const packets = (size: Size, interlace: number, rows: Frame): Packet[] => [
    { ...controlPacket(size, interlace), port },
    {
      kind: 'video',
      planes: regrouped(toPattern(format, rows), planeCount(stream), format.bits),
      port,
      picture: format,
    },
  ];

  if (format.scan === 'progressive') return packets(format, interlaceCodes.progressive, frame);
  const codes = format.scan === 'topFirst' ? interlaceCodes.f0First : interlaceCodes.f1First;
  const fields = fieldsOfFrame(format, frame);
  return codes.flatMap((code) => {
    const parity = (code >> 2) & 1;
    return packets(fieldSize(format, parity), code, fields[parity]!);
  });
}
