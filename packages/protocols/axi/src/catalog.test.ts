import { coreIds, loadCore } from '@ip/catalog';
import { Random, range } from '@ip/common';
import { checkTiming } from '@ip/conformance';
import { describe, it } from 'vitest';
import { checkAxi } from './index.js';

// A longer sweep: IPCORE_RANDOM=100 npm test -- axi/src/catalog
const randomCount = Number(process.env.IPCORE_RANDOM ?? 0);
const firstSeed = Number(process.env.IPCORE_SEED ?? 1);

async function check(core, seed) {
  checkTiming(await checkAxi(core, seed), seed);
}

for (const core of await Promise.all(coreIds.map(loadCore))) {
  describe(`${core.id} on AXI`, () => {
    it('agrees with its model', () => check(core.configure(), 1));
    for (const seed of range(randomCount).map((index) => firstSeed + index)) {
      const values = core.declaration.bench.randomParams(new Random(seed));
      it(`does with random parameters ${seed}`, () => check(core.configure(values), seed));
    }
  });
}
