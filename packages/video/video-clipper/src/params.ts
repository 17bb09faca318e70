import type { RegisterMap } from '@ip/avalon';
import { ParameterRefusal, type Random } from '@ip/common';
import { choice, int, type Param, type ParamsOf } from '@ip/core';
import { controlMap, filterLinks, mixedPlaneParams, randomMixedPlaneParams } from '@ip/video';
import { runtimeControl, sizeLimits, sizeParams, streamFormat } from '@ip/video';
import type { goAndStatus, Links } from '@ip/video';

const offset = (doc: string): Param<number | undefined> =>
  int({ min: 0, max: sizeLimits.max - 1, doc: `${doc}; by default 10` });
const extent = (doc: string): Param<number | undefined> =>
  int({ min: 1, max: sizeLimits.max, doc: `${doc}; by default 10` });

export const params = {
  ...sizeParams('the largest input, which is assumed until a control packet comes', {
    width: 1024,
    height: 768,
  }),
  ...mixedPlaneParams(4),
  method: choice(['offsets', 'rectangle'], {
    default: 'offsets',
    doc: 'Whether each border is trimmed, or a window of fixed size is kept',
  }),
  left: offset('Columns to drop on the left'),
  top: offset('Rows to drop at the top'),
  right: offset('With offsets: columns to drop on the right'),
  bottom: offset('With offsets: rows to drop at the bottom'),
  outputWidth: extent('With a rectangle: its width'),
  outputHeight: extent('With a rectangle: its height'),
  runtimeControl,
};

export type ClipperParams = ParamsOf<typeof params>;

/** In the order of their registers. `across` and `down` are far offsets or extents, by the method. */
export const windowNames = ['left', 'across', 'top', 'down'] as const;
export type Window<T = number> = Readonly<Record<(typeof windowNames)[number], T>>;

interface WindowRegister {
  readonly offset: number;
  readonly doc: string;
  readonly fields: {
    readonly value: { width: number; access: 'writeOnly'; reset: number; doc: string };
  };
}

export interface ClipperConfig extends ClipperParams {
  readonly window: Window;
  readonly map: RegisterMap<typeof goAndStatus & Window<WindowRegister>> | undefined;
  readonly links: Links;
}

const registerBits = 16;

function mapOf(window: Window, isRectangle: boolean): ClipperConfig['map'] {
  const register = (name: keyof Window, doc: string): WindowRegister => ({
    offset: 2 + windowNames.indexOf(name),
    doc,
    fields: {
      value: {
        width: registerBits,
        access: 'writeOnly',
        reset: window[name],
        doc: 'From the next frame',
      },
    },
  });
  return controlMap(registerBits, {
    left: register('left', 'Columns to drop on the left'),
    across: register('across', isRectangle ? 'Columns to keep' : 'Columns to drop on the right'),
    top: register('top', 'Rows to drop at the top'),
    down: register('down', isRectangle ? 'Rows to keep' : 'Rows to drop at the bottom'),
  });
}

const farNames = {
  offsets: ['right', 'bottom'],
  rectangle: ['outputWidth', 'outputHeight'],
} as const;

export function derive(p: ClipperParams): ClipperConfig {
  const isRectangle = p.method === 'rectangle';
  const [acrossName, downName] = farNames[p.method];
  for (const name of farNames[isRectangle ? 'offsets' : 'rectangle']) {
    if (p[name] === undefined) continue;
    throw new ParameterRefusal(
      name,
      `method ${p.method} takes ${acrossName} and ${downName} instead`,
    );
  }
  const { left = 10, top = 10, [acrossName]: across = 10, [downName]: down = 10 } = p;
  const axes = [
    { near: 'left', far: acrossName, side: 'width', sum: left + across },
    { near: 'top', far: downName, side: 'height', sum: top + down },
  ] as const;
  for (const { near, far, side, sum } of axes) {
    if (isRectangle ? sum <= p[side] : sum < p[side]) continue;
    const problem = isRectangle ? 'reaches past' : 'leaves nothing of';
    throw new ParameterRefusal(
      far,
      `${near} + ${far} is ${sum}, which ${problem} a ${side} of ${p[side]}`,
    );
  }

  const window = { left, across, top, down };
  const map = p.runtimeControl ? mapOf(window, isRectangle) : undefined;
  const links = filterLinks(streamFormat(p));
  const signals = { chipSelect: true, waitRequest: true };
  const buses = map === undefined ? [] : [{ name: 'control_av', map, signals }];
  return {
    ...p,
    left,
    top,
    [acrossName]: across,
    [downName]: down,
    window,
    map,
    links: { ...links, buses },
  };
}

export function randomParams(random: Random): Partial<ClipperParams> {
  const method = random.pick(['offsets', 'rectangle']);
  const least = method === 'offsets' ? 0 : 3;
  return {
    width: random.pick([32, 64, random.int(32, 2600)]),
    height: random.pick([32, random.int(32, 2600)]),
    ...randomMixedPlaneParams(random, 4),
    method,
    left: random.int(0, 3),
    top: random.int(0, 2),
    ...Object.fromEntries(farNames[method].map((name) => [name, random.int(least, least + 2)])),
    runtimeControl: random.chance(0.6),
  };
}
