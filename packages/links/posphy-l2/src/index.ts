/** @module @ip/posphy-l2 */
import type { Core, ParamsOf } from '@ip/core';
import { defineLinkCore, type Packets } from '@ip/link';
import { posphyParts, randomParams, rateFiles, sharedParams, structureOf } from '@ip/posphy';
import type { Ports, SharedShape, Structure } from '@ip/posphy';
import manifest from '../package.json' with { type: 'json' };
import { level2 } from './level.js';
import { triStateFiles } from './tri-state.js';

export { joiningProblem, multiPhyBridge, packetRates } from '@ip/posphy';
export * from './shared-bus.js';
export { level2, triStateFiles };

export type PosphyL2Config = ParamsOf<SharedShape> & Structure;

const bridges = ['l2Link', 'l2Phy'] as const;
const params = sharedParams(bridges);

/** One direction of a POS-PHY level 2 interface, as the link or the PHY, or a bridge. */
export const posphyL2: Core<SharedShape, PosphyL2Config, Ports, Packets, Packets> = defineLinkCore<
  SharedShape,
  PosphyL2Config,
  Ports
>({
  ...posphyParts,
  id: 'posphy-l2',
  summary: 'POS-PHY level 2 link or PHY interface, with Atlantic ports or level 2 bridges',
  version: manifest.version,
  params,
  presets: {
    'phy-polled': {
      layer: 'phy',
      channels: 4,
      packetAvailable: 'polled',
      baseAddress: 4,
      parity: 'odd',
    },
    'link-receive': {
      direction: 'sink',
      channels: 2,
      bWidth: 32,
      bClocking: 'bClock',
      commonBClock: true,
    },
    bridge: {
      layer: 'phy',
      direction: 'sink',
      channels: 2,
      packetAvailable: 'polled',
      bType: 'l2Link',
      bWidth: 8,
    },
  },
  derive: (values): PosphyL2Config => ({ ...values, ...structureOf(params, values, [level2]) }),
  extraFiles: (...target) => [...triStateFiles(...target), ...rateFiles(...target)],
  randomParams: (random) => randomParams(random, 2, bridges),
});
