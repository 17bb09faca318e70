import type { RegisterMap } from '@ip/avalon';
import { counted, ParameterRefusal, range, type Random } from '@ip/common';
import { flag, int, type Param, type ParamsOf } from '@ip/core';
import { alphaBits, alphaFormat, controlMap, mixedPlaneParams, numberList } from '@ip/video';
import { randomMixedPlaneParams, sizeLimits, sizeParams, streamFormat } from '@ip/video';
import type { goAndStatus, Links, StreamFormat, StreamLink } from '@ip/video';

const maxLayers = 12;

const places = (edge: string): Param<readonly number[] | undefined> =>
  numberList({
    doc: `Where the ${edge} edge of layer 1, 2 and so on lies after reset; by default at 0`,
    length: { min: 1, max: maxLayers - 1 },
    range: { min: 0, max: sizeLimits.max - 1 },
  });

export const params = {
  ...sizeParams('the largest layer, which is assumed until a control packet comes', {
    width: 1024,
    height: 768,
  }),
  ...mixedPlaneParams(),
  layers: int({ min: 2, max: maxLayers, default: 2, doc: 'Inputs, of which 0 is the background' }),
  layerX: places('left'),
  layerY: places('top'),
  alphaBlending: flag({
    default: false,
    doc: 'Gives each layer a stream of alpha, where 0 is opaque and all ones transparent',
  }),
  alphaBits,
};

export type MixerParams = ParamsOf<typeof params>;

/** The values of a layer's Active register. */
export const activity = { off: 0, shown: 1, consumed: 2 } as const;

const layerRegisters = ['x', 'y', 'active'] as const;
type LayerRegisterName = (typeof layerRegisters)[number];

export function addressOf(name: LayerRegisterName, layer: number): number {
  return 3 * layer - 1 + layerRegisters.indexOf(name);
}

interface LayerRegister {
  readonly offset: number;
  readonly count: number;
  readonly stride: number;
  readonly doc: string;
  readonly fields: {
    readonly value: { width: number; access: 'readWrite'; reset: number[]; doc: string };
  };
}

export interface MixerConfig extends MixerParams {
  readonly map: RegisterMap<typeof goAndStatus & Record<LayerRegisterName, LayerRegister>>;
  /** Its inputs are the layers, and then any alpha streams in the same order. */
  readonly links: Links;
}

const registerBits = 16;

function mapOf({ layers, layerX, layerY }: MixerParams): MixerConfig['map'] {
  const register = (
    name: LayerRegisterName,
    {
      width = registerBits,
      resets,
      doc,
    }: { width?: number; resets?: readonly number[]; doc: string },
  ): LayerRegister => {
    const reset = range(layers - 1).map((index) => resets?.[index] ?? 0);
    return {
      offset: addressOf(name, 1),
      count: layers - 1,
      stride: layerRegisters.length,
      doc: 'One for each layer from 1 up, read as a frame starts',
      fields: { value: { width, access: 'readWrite', reset, doc } },
    };
  };
  return controlMap(registerBits, {
    x: register('x', { resets: layerX, doc: 'Columns of the background to the left of the layer' }),
    y: register('y', { resets: layerY, doc: 'Rows of the background above the layer' }),
    active: register('active', { width: 2, doc: '0 leaves it unread, 1 shows it, 2 discards it' }),
  });
}

function checkPlaces(p: MixerParams, name: 'layerX' | 'layerY', side: 'width' | 'height'): void {
  const values = p[name] ?? [];
  if (values.length >= p.layers) {
    const has = `${counted(p.layers - 1, 'layer')} over the background`;
    throw new ParameterRefusal(name, `found ${values.length} values, but there is room for ${has}`);
  }
  const outside = values.find((value) => value >= p[side]);
  if (outside !== undefined) {
    throw new ParameterRefusal(name, `found ${outside}, which is outside a ${side} of ${p[side]}`);
  }
}

export function derive(p: MixerParams): MixerConfig {
  checkPlaces(p, 'layerX', 'width');
  checkPlaces(p, 'layerY', 'height');
  const alpha = alphaFormat(p.alphaBits, p.alphaBlending, 'alphaBlending');
  const format = streamFormat(p);
  const forEachLayer = (prefix: string, format: StreamFormat): StreamLink[] =>
    range(p.layers).map((layer) => ({ name: `${prefix}_${layer}`, format }));
  const map = mapOf(p);
  return {
    ...p,
    map,
    links: {
      inputs: [...forEachLayer('din', format), ...(alpha ? forEachLayer('alpha_in', alpha) : [])],
      outputs: [{ name: 'dout', format }],
      buses: [{ name: 'control_av', map }],
    },
  };
}

export function randomParams(random: Random): Partial<MixerParams> {
  const layers = random.pick([2, 3, random.int(2, 5)]);
  const somePlaces = (max: number): number[] => range(layers - 1).map(() => random.int(0, max));
  return {
    width: random.pick([32, 64, random.int(32, 2600)]),
    height: random.pick([32, random.int(32, 2600)]),
    ...randomMixedPlaneParams(random),
    layers,
    layerX: somePlaces(8),
    layerY: somePlaces(1),
    ...(random.chance(0.6) && { alphaBlending: true, alphaBits: random.pick([2, 4, 8]) }),
  };
}
