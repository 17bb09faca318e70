import type { RegisterMap } from '@ip/avalon';
import type { Random } from '@ip/common';
import { choice, flag, type ParamsOf } from '@ip/core';
import { controlMap, filterLinks, mixedPlaneParams, randomMixedPlaneParams } from '@ip/video';
import { runtimeControl, sizeParams, streamFormat } from '@ip/video';
import type { goAndStatus, Links } from '@ip/video';

export const params = {
  ...sizeParams('the largest frame, which is assumed until a control packet comes'),
  ...mixedPlaneParams(),
  initialField: choice(['f0', 'f1'], {
    default: 'f0',
    doc: 'The first field after reset or a change of size; f0 has rows 0, 2, 4 and so on',
  }),
  passthrough: flag({ default: false, doc: 'Passes interlaced input, which is otherwise dropped' }),
  controlOverride: flag({
    default: false,
    doc: 'A frame that a deinterlacer made gives the field that it was made from',
  }),
  runtimeControl,
};

export type InterlacerParams = ParamsOf<typeof params>;

const registers = {
  progressive: {
    offset: 2,
    doc: 'Turns interlacing off',
    fields: {
      passes: { access: 'readWrite', doc: 'From the next frame, progressive input is unchanged' },
    },
  },
} as const;

export interface InterlacerConfig extends InterlacerParams {
  readonly map: RegisterMap<typeof goAndStatus & typeof registers> | undefined;
  readonly links: Links;
}

/** The interlace nibbles of F0 and F1. Either may end a pair, as each is from its own frame. */
export const fieldCodes = [0b1011, 0b1111] as const;

export function derive(p: InterlacerParams): InterlacerConfig {
  const map = p.runtimeControl ? controlMap(8, registers) : undefined;
  const signals = { chipSelect: true, waitRequest: true };
  const buses = map === undefined ? [] : [{ name: 'control_av', map, signals }];
  return { ...p, map, links: { ...filterLinks(streamFormat(p)), buses } };
}

export function randomParams(random: Random): Partial<InterlacerParams> {
  return {
    width: random.pick([32, 64, random.int(32, 2600)]),
    height: random.pick([32, random.int(32, 2600)]),
    ...randomMixedPlaneParams(random),
    initialField: random.pick(['f0', 'f1']),
    passthrough: random.chance(0.5),
    controlOverride: random.chance(0.5),
    runtimeControl: random.chance(0.5),
  };
}
