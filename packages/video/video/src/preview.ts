import { collect, range } from '@ip/common';
import type { Panel, Picture as Shown, PreviewContext } from '@ip/core';
import { newFrame, planeSizes, toRgba, type Frame, type PictureFormat } from '@ip/pictures';
import type { VideoEvent, VideoPacket, VideoResult } from './events.js';
import { atDepth, frameEvents, outputFormat, picturesOf, setupEvents } from './files/index.js';
import type { Picture, PictureCore, PictureRules, SourcePicture } from './files/index.js';
import { pixelFormat, planeCount, sampleValue, type StreamFormat } from './format.js';
import { sizeLimits } from './params.js';

/** Red, green and blue from 0 to 1: hues and a ramp, with rings and specks to show filters. */
function chartColour(x: number, y: number, width: number, height: number): number[] {
  const [across, down] = [x / width, y / height];
  const radius = Math.hypot(x - width / 2, y - height / 2) / Math.min(width, height);
  if (radius < 0.3) return range(3).map(() => 0.5 + 0.5 * Math.cos(radius * radius * 2 * height));
  if ((x * 7 + y * 13) % 211 === 0) return [1, 1, 1];
  if (down > 0.85) return [across, across, across];
  const hue = Math.floor(across * 12) / 12;
  return range(3).map(
    (third) => (1 - down) * (0.5 + 0.5 * Math.cos(2 * Math.PI * (hue - third / 3))),
  );
}

function inColorSpace(
  [red = 0, green = 0, blue = 0]: number[],
  { color }: PictureFormat,
): number[] {
  if (color === 'rgb') return [255 * red, 255 * green, 255 * blue];
  const luma = 0.299 * red + 0.587 * green + 0.114 * blue;
  if (color === 'gray') return [255 * luma];
  return [16 + 219 * luma, 128 + (224 * (blue - luma)) / 1.772, 128 + (224 * (red - luma)) / 1.402];
}

/** An 8-bit picture that an input can take. */
export function testChart(stream: StreamFormat, rules: PictureRules = {}): SourcePicture {
  const { fixed, largest = { width: 640, height: 480 }, samplings = ['444'] } = rules;
  const count = planeCount(pixelFormat(stream));
  const sampling = samplings.find((each) => (each === '422') === (count === 2)) ?? '444';
  // Two planes that are not 4:2:2 are grey and alpha.
  const isGrey = count <= 2 && sampling === '444';
  const side = (most: number): number => Math.min(most - (most % 2), sizeLimits.max);
  const format: PictureFormat = {
    ...(fixed ?? { width: side(largest.width), height: side(largest.height) }),
    bits: 8,
    color: isGrey ? 'gray' : sampling === '444' ? (rules.color ?? 'rgb') : 'ycbcr',
    sampling,
    hasAlpha: count === (isGrey ? 2 : 4),
    scan: 'progressive',
  };
  const { width, height } = format;
  const [frame, sizes] = [newFrame(format), planeSizes(format)];
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const values = inColorSpace(chartColour(x, y, width, height), format);
      sizes.forEach((size, index) => {
        const row = Math.floor((y * size.height) / height);
        const column = Math.floor((x * size.width) / width);
        frame[index]![row * size.width + column] = Math.round(values[index] ?? 255);
      });
    }
  }
  return { name: 'the test chart', format, frame };
}

function withinGuard(video: VideoPacket, format: StreamFormat): VideoPacket {
  const { guard, bits } = format;
  if (guard === undefined) return video;
  const clamped = (sample: number): number =>
    Math.min(Math.max(sampleValue(format, sample), guard.min), guard.max) & (2 ** bits - 1);
  return { ...video, planes: video.planes.map((plane) => plane.map(clamped)) };
}

function shown(label: string, { format, frame }: Picture): Shown {
  const rgba = toRgba({ ...format, bits: 8 }, atDepth(format, frame, 8) as Frame);
  return { label, width: format.width, height: format.height, rgba };
}

async function firstPicture(
  results: readonly VideoResult[],
  stream: StreamFormat,
  base: PictureFormat,
): Promise<Picture | undefined> {
  return (await collect(picturesOf([results], stream, { base, note: () => {} })))[0];
}

/** Three colours and alpha. */
const mostPicturePlanes = 4;

/** The first picture of the user's input, or else a test chart, before and after the core. */
export async function beforeAndAfter<Config>(
  core: PictureCore<Config>,
  config: Config,
  context: PreviewContext<readonly VideoEvent[], VideoResult[]>,
): Promise<Panel[]> {
  const { inputs, outputs } = core.links(config);
  const planes = [...inputs, ...outputs].map(({ format }) => planeCount(pixelFormat(format)));
  if (Math.max(...planes) > mostPicturePlanes) {
    const caption = `No picture has ${Math.max(...planes)} planes, so there is none to show.`;
    return [{ kind: 'pictures', title: 'Picture', pictures: [], caption }];
  }
  const ownEvents = (): VideoEvent[] => {
    const charts =
      core.pictures.charts?.(config) ??
      inputs.map(({ format }, port) => testChart(format, core.pictures.input?.(config, port)));
    const formats = charts.map(({ format }) => format);
    const frames = frameEvents(core, config, charts).map((event) =>
      event.kind === 'video' ? withinGuard(event, inputs[event.port ?? 0]!.format) : event,
    );
    const last = core.pictures.finish?.(config, formats) ?? [];
    return [...setupEvents(core, config, formats), ...frames, ...last];
  };
  const events = context.input?.flat() ?? ownEvents();
  const sent = events.filter((event) => event.kind === 'video' || event.kind === 'control');
  const input = sent.find((packet) => packet.kind === 'video')?.picture;

  const stream = outputs[0]!.format;
  const changes = core.pictures.output?.(config, { input, fileName: undefined, note: () => {} });
  const results = (await context.run([events])).flat();
  const after = await firstPicture(results, stream, outputFormat(stream, input, changes));
  const before = input && (await firstPicture(sent, inputs[0]!.format, input));
  const pictures = [
    ...(before ? [shown('Before', before)] : []),
    ...(after ? [shown(before ? 'After' : 'Output', after)] : []),
  ];
  const caption = after === undefined ? 'The core sends no picture for this input.' : undefined;
  return [{ kind: 'pictures', title: 'Picture', pictures, caption }];
}
