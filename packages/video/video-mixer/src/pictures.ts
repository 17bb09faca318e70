import { counted, range, Refusal } from '@ip/common';
import type { Values } from '@ip/core';
import { carriedFormat, checkAlike, impliedBy, picturePackets, setGo, testChart } from '@ip/video';
import { writeRegister } from '@ip/video';
import type { PictureRules, PictureSupport, SourcePicture, VideoEvent } from '@ip/video';
import { activity, addressOf, params, type MixerConfig } from './params.js';

type Format = SourcePicture['format'];

const rulesOf = (config: MixerConfig): PictureRules => ({
  samplings: ['444', '422'],
  largest: config,
});

function implied(formats: readonly Format[], usual: Values): Values {
  if (formats.length === 0) return usual;
  const { scan } = formats[0]!;
  const each = formats.map((format) => impliedBy({ ...format, scan }, params, 3));
  const largest = (name: string): number => Math.max(...each.map((values) => Number(values[name])));
  return {
    ...usual,
    width: largest('width'),
    height: largest('height'),
    planesInParallel: largest('planesInParallel'),
    layers: Math.max(formats.length, 2),
    alphaBlending: formats.slice(1).some(({ hasAlpha }) => hasAlpha),
  };
}

/** A layer is cut into fields just if the background is, and its alpha is a stream of its own. */
function colourOf({ name, format, frame }: SourcePicture, { scan }: Format): SourcePicture {
  const planes = format.hasAlpha ? frame.slice(0, -1) : frame;
  return { name, format: { ...format, scan, hasAlpha: false }, frame: planes };
}

/** A file's alpha is opacity, and the mixer's is transparency. */
function transparencyOf({ name, format, frame }: SourcePicture, { scan }: Format): SourcePicture {
  const opaque = 2 ** format.bits - 1;
  const plane = format.hasAlpha
    ? frame.at(-1)!.map((opacity) => opaque - opacity)
    : frame[0]!.slice().fill(0);
  const grey = { color: 'gray', sampling: '444', hasAlpha: false } as const;
  return { name, format: { ...format, ...grey, scan }, frame: [plane] };
}

function checkFiles(config: MixerConfig, files: readonly SourcePicture[]): void {
  const { links, layers, layerX = [] } = config;
  if (files.length === 0 || files.length > layers) {
    const found = counted(files.length, 'input file');
    throw new Refusal(
      `found ${found}, but the mixer takes from 1 to ${layers}, the background first`,
    );
  }
  const stream = links.inputs[0]!.format;
  checkAlike(files, stream, rulesOf(config));
  const odd = layerX.find((x) => x % 2 !== 0);
  if (odd !== undefined && carriedFormat(files[0]!, stream, rulesOf(config)).sampling === '422') {
    throw new Refusal(`layerX has ${odd}, but in 4:2:2 an odd place would swap Cb and Cr`);
  }
}

function feed(config: MixerConfig, files: readonly SourcePicture[]): VideoEvent[] {
  const { inputs } = config.links;
  const colours = files.map((file) => colourOf(file, files[0]!.format));
  checkFiles(config, colours);
  const video = colours.flatMap((picture, port) =>
    picturePackets(picture, inputs[port]!.format, { ...rulesOf(config), port }),
  );
  const alpha = (config.alphaBlending ? files.slice(1) : []).flatMap((file, index) => {
    const port = config.layers + index + 1;
    return picturePackets(transparencyOf(file, files[0]!.format), inputs[port]!.format, { port });
  });
  // A simulation needs a row for each input to go on, and an access gives one to the unused too.
  return [...video, ...alpha.filter(({ kind }) => kind === 'video'), setGo(true)];
}

/** Each layer is smaller than the one below, and fades out to the right. */
function charts(config: MixerConfig): SourcePicture[] {
  const { format: stream } = config.links.inputs[0]!;
  return range(config.layers).map((layer) => {
    const shrunk = (length: number): number => Math.max(Math.floor(length / (layer + 1)), 2);
    const largest = { width: shrunk(config.width), height: shrunk(config.height) };
    const { name, format, frame } = testChart(stream, { ...rulesOf(config), largest });
    if (layer === 0) return { name, format, frame };
    const { width, height } = format;
    const opacity = new Uint8Array(width * height).map(
      (_, at) => 255 - (255 * (at % width)) / width,
    );
    return { name, format: { ...format, hasAlpha: true }, frame: [...frame, opacity] };
  });
}

export const pictures: PictureSupport<MixerConfig> = {
  implied,
  input: rulesOf,
  setup: ({ layers }, formats) => [
    ...range(Math.min(formats.length, layers))
      .slice(1)
      .map((layer) => writeRegister(addressOf('active', layer), activity.shown)),
    setGo(true),
  ],
  feed,
  charts,
};
