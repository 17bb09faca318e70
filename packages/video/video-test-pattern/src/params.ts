import type { RegisterMap } from '@ip/avalon';
import { ParameterRefusal, range, type Random } from '@ip/common';
import { choice, type ParamsOf } from '@ip/core';
import { bitsPerSample, controlMap, interlaceCodes, numberList, planeLayout } from '@ip/video';
import { runtimeControl, sizeLimits, sizeParams, streamFormat } from '@ip/video';
import type { goAndStatus, Links } from '@ip/video';
import { barColors, type Color } from './colors.js';

export const params = {
  ...sizeParams('a whole frame; with run-time control, the first and the largest'),
  bitsPerSample,
  planeLayout,
  colorSpace: choice(['rgb', 'ycbcr'], { default: 'rgb', doc: 'Both are in studio range' }),
  format: choice(['444', '422', '420'], { default: '444', doc: 'The chroma sampling of YCbCr' }),
  interlacing: choice(['progressive', 'f0First', 'f1First'], {
    default: 'progressive',
    doc: 'Whole frames, or fields with the even or the odd rows first',
  }),
  pattern: choice(['bars', 'uniform'], {
    default: 'bars',
    doc: 'What lies inside the black border',
  }),
  uniformColor: numberList({
    length: { min: 3, max: 3 },
    range: { min: 0, max: 255 },
    doc: 'R, G, B or Y, Cb, Cr of a uniform pattern, as at 8 bits; by default 128 each',
  }),
  runtimeControl,
};

export type TestPatternParams = ParamsOf<typeof params>;

interface Setting {
  readonly offset: number;
  readonly doc: string;
  readonly fields: {
    readonly value: { width: number; access: 'readWrite'; reset: number | Color; doc: string };
  };
}

type Settings = Record<'width' | 'height', Setting> & { color: Setting & { count: number } };

export interface TestPatternConfig extends TestPatternParams {
  /** At the samples' width. The last bar is the border's black. */
  readonly bars: readonly Color[];
  readonly color: Color;
  /** The interlace nibble of each video packet of a frame. */
  readonly fields: readonly number[];
  readonly needsEven: Readonly<Record<'width' | 'height', boolean>>;
  /** It has `color` only for a uniform pattern. */
  readonly map: RegisterMap<typeof goAndStatus & Settings> | undefined;
  readonly links: Links;
}

function mapOf(p: TestPatternParams, color: Color): TestPatternConfig['map'] {
  const size = (offset: number, side: 'width' | 'height'): Setting => ({
    offset,
    doc: `The ${side} of a frame`,
    fields: {
      value: {
        width: 16,
        access: 'readWrite',
        reset: p[side],
        doc: `Clamped from ${sizeLimits.min} to ${p[side]}, and rounded down if it must be even`,
      },
    },
  });
  const colors: Settings['color'] = {
    offset: 4,
    count: 3,
    doc: p.colorSpace === 'rgb' ? 'R, G, B' : 'Y, Cb, Cr',
    fields: {
      value: { width: p.bitsPerSample, access: 'readWrite', reset: color, doc: 'A whole sample' },
    },
  };
  const settings = {
    width: size(2, 'width'),
    height: size(3, 'height'),
    ...(p.pattern === 'uniform' && { color: colors }),
  };
  return controlMap(Math.max(16, p.bitsPerSample), settings as Settings);
}

function checkRules(p: TestPatternParams, needsEven: TestPatternConfig['needsEven']): void {
  if (p.colorSpace === 'rgb' && p.format !== '444') {
    throw new ParameterRefusal('format', `${p.format} needs colorSpace ycbcr`);
  }
  if (p.format === '420' && p.interlacing !== 'progressive') {
    throw new ParameterRefusal('interlacing', 'format 420 must be progressive');
  }
  if (p.pattern === 'bars' && p.uniformColor !== undefined) {
    throw new ParameterRefusal('uniformColor', 'it needs pattern uniform');
  }
  for (const side of ['width', 'height'] as const) {
    if (!needsEven[side] || p[side] % 2 === 0) continue;
    const cause = side === 'width' || p.format === '420' ? `format ${p.format}` : 'interlacing';
    throw new ParameterRefusal(side, `found ${p[side]}, but ${cause} needs an even one`);
  }
}

export function derive(p: TestPatternParams): TestPatternConfig {
  const needsEven = {
    width: p.format !== '444',
    height: p.format === '420' || p.interlacing !== 'progressive',
  };
  checkRules(p, needsEven);
  const widened = (color: Color): Color =>
    color.map((value) => Math.floor(value * 2 ** (p.bitsPerSample - 8)));
  const color = widened(p.uniformColor ?? [128, 128, 128]);
  const map = p.runtimeControl ? mapOf(p, color) : undefined;
  const format = streamFormat({ ...p, planes: p.format === '422' ? 2 : 3 });
  return {
    ...p,
    bars: barColors[p.colorSpace].map(widened),
    color,
    fields: [interlaceCodes[p.interlacing]].flat(),
    needsEven,
    map,
    links: {
      inputs: [],
      outputs: [{ name: 'dout', format }],
      buses: map === undefined ? [] : [{ name: 'control_av', map }],
    },
  };
}

export function randomParams(random: Random): Partial<TestPatternParams> {
  const format = random.pick(['444', '422', '420']);
  const interlacing =
    format === '420' ? 'progressive' : random.pick(['progressive', 'f0First', 'f1First']);
  const isWhole = format !== '420' && interlacing === 'progressive';
  return {
    width: 2 * random.int(16, 22) + Number(format === '444' && random.chance(0.5)),
    height: 2 * random.int(16, 18) + Number(isWhole && random.chance(0.5)),
    bitsPerSample: random.pick([4, 8, 10, random.int(4, 20)]),
    planeLayout: random.pick(['parallel', 'sequential']),
    colorSpace: format === '444' ? random.pick(['rgb', 'ycbcr']) : 'ycbcr',
    format,
    interlacing,
    ...(random.chance(0.4) && {
      pattern: 'uniform',
      uniformColor: range(3).map(() => random.int(0, 255)),
    }),
    runtimeControl: random.chance(0.5),
  };
}
