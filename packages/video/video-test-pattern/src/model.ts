import { range } from '@ip/common';
import { controlPacket, isF1, newPlanes, sizeLimits, videoModel, videoPacket } from '@ip/video';
import type { Packet, Planes, RegisterFile, Size, VideoModel } from '@ip/video';
import { blackBar, type Color } from './colors.js';
import type { TestPatternConfig } from './params.js';

type Settings = Size & { readonly color: Color };

function settingsIn(registers: RegisterFile, config: TestPatternConfig): Settings {
  const size = (side: keyof Size): number => {
    const clamped = Math.min(Math.max(registers.value(side), sizeLimits.min), config[side]);
    return config.needsEven[side] ? clamped - (clamped % 2) : clamped;
  };
  const color = registers.has('color') ? registers.values('color') : config.color;
  return { width: size('width'), height: size('height'), color };
}

/** The colour of each pixel of a row that is not in the border. */
function innerRow(
  { format, pattern, bars }: TestPatternConfig,
  { width, color }: Settings,
): Color[] {
  const border = format === '444' ? 1 : 2;
  const barWidth = border * Math.floor((width - 2 * border) / 8 / border);
  return range(width).map((x) => {
    if (x < border || x >= width - border) return bars[blackBar]!;
    return pattern === 'uniform'
      ? color
      : bars[Math.min(Math.floor((x - border) / barWidth), blackBar)]!;
  });
}

/** The colour patterns of row `y`. */
function patternsOf(
  { colorSpace, format }: TestPatternConfig,
  pixels: readonly Color[],
  y: number,
): Color[] {
  if (colorSpace === 'rgb') return pixels.map((pixel) => pixel.toReversed());
  return pixels.flatMap(([luma = 0, cb = 0, cr = 0], x) => {
    if (format === '444') return [[cb, cr, luma]];
    if (format === '422') return [[x % 2 === 0 ? cb : cr, luma]];
    return x % 2 === 0 ? [[luma, y % 2 === 0 ? cb : cr, pixels[x + 1]![0]!]] : [];
  });
}

function draw(config: TestPatternConfig, settings: Settings, rows: readonly number[]): Planes {
  const inner = innerRow(config, settings);
  const black = inner.map(() => config.bars[blackBar]!);
  const border = config.format === '420' ? 2 : 1;
  const [inners, blacks] = [inner, black].map((pixels) =>
    [0, 1].map((y) => patternsOf(config, pixels, y)),
  );
  const { length } = inners![0]!;
  const planes = newPlanes(config.links.outputs[0]!.format, length * rows.length);
  rows.forEach((y, row) => {
    const patterns = (y < border || y >= settings.height - border ? blacks : inners)![y % 2]!;
    planes.forEach((plane, index) => {
      for (let x = 0; x < length; x++) plane[row * length + x] = patterns[x]![index]!;
    });
  });
  return planes;
}

function fieldPackets(config: TestPatternConfig, settings: Settings, interlace: number): Packet[] {
  const parity = Number(isF1(interlace));
  const rows = range(settings.height).filter((y) => y % config.fields.length === parity);
  const control = controlPacket({ width: settings.width, height: rows.length }, interlace);
  return [control, videoPacket(draw(config, settings, rows))];
}

export function model(config: TestPatternConfig): VideoModel {
  return videoModel(config.links, ({ registers: [registers], go, send }) => {
    // The core begins a frame as soon as it may, and then waits for it to be taken.
    let settings: Settings = config;
    let fieldsLeft: number[] = [];
    return {
      work() {
        if (fieldsLeft.length > 0 || !go()) return;
        if (registers !== undefined) settings = settingsIn(registers, config);
        fieldsLeft = [...config.fields];
      },
      take() {
        const interlace = fieldsLeft.shift();
        if (interlace === undefined) return;
        for (const packet of fieldPackets(config, settings, interlace)) send(packet);
      },
      isRunning: () => fieldsLeft.length > 0,
    };
  });
}
