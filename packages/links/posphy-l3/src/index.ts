/** @module @ip/posphy-l3 */
import { ParameterRefusal } from '@ip/common';
import { choice, int, type Core, type Param, type ParamsOf } from '@ip/core';
import { defineLinkCore, type Packets } from '@ip/link';
import { busesOf, posphyParts, randomParams, rateFiles } from '@ip/posphy';
import { sharedParams, structureOf } from '@ip/posphy';
import type { Ports, SharedShape, Structure } from '@ip/posphy';
import manifest from '../package.json' with { type: 'json' };
import { level3 } from './level.js';
import { level2, triStateFiles } from './rtl/level-2.js';

export { joiningProblem, multiPhyBridge, packetRates } from '@ip/posphy';
export { level3 };

export type PosphyL3Shape = SharedShape & {
  readonly level: Param<number>;
  readonly sxMode: Param<'normal' | 'always'>;
};
export type PosphyL3Config = ParamsOf<PosphyL3Shape> & Structure;

const bridges = ['l2Link', 'l2Phy', 'l3Link', 'l3Phy'] as const;

const params: PosphyL3Shape = {
  level: int({ min: 2, max: 3, default: 3, doc: 'The level of A. With 2, a B must be of level 3' }),
  ...sharedParams(bridges),
  sxMode: choice(['normal', 'always'], {
    default: 'normal',
    doc: 'A level 3 source names the port on a change only, or before every burst and packet',
  }),
};

function derive(values: ParamsOf<PosphyL3Shape>): PosphyL3Config {
  const structure = structureOf(params, values, [level3, level2]);
  if (!busesOf(structure).some(({ bus }) => bus.level === level3)) {
    const cure = 'set bType to l3Link or l3Phy, or use posphy-l2';
    throw new ParameterRefusal('level', `found 2, but then no port is of level 3; ${cure}`);
  }
  return { ...values, ...structure };
}

/** One direction of a POS-PHY level 3 interface, as the link or the PHY, or a bridge. */
export const posphyL3: Core<PosphyL3Shape, PosphyL3Config, Ports, Packets, Packets> =
  defineLinkCore<PosphyL3Shape, PosphyL3Config, Ports>({
    ...posphyParts,
    id: 'posphy-l3',
    summary:
      'POS-PHY level 3 link or PHY interface, with Atlantic ports or bridges to levels 2 and 3',
    version: manifest.version,
    params,
    presets: {
      'phy-polled': {
        layer: 'phy',
        direction: 'sink',
        channels: 4,
        packetAvailable: 'polled',
        parity: 'odd',
      },
      'link-receive': {
        direction: 'sink',
        channels: 2,
        bWidth: 64,
        bClocking: 'bClock',
        commonBClock: true,
      },
      'to-level-2': {
        layer: 'phy',
        direction: 'sink',
        channels: 2,
        bType: 'l2Link',
        bWidth: 16,
        bClocking: 'bClock',
      },
    },
    derive,
    extraFiles: (...target) => [...triStateFiles(...target), ...rateFiles(...target)],
    randomParams: (random) => randomParams(random, 3, bridges),
  });
