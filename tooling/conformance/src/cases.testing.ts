import { coreIds, loadCore } from '@ip/catalog';
import { Random, range } from '@ip/common';
import { describe } from 'vitest';

// A longer sweep: IPCORE_RANDOM=200 IPCORE_SEED=1000 npm test -- conformance
const randomCount = Number(process.env.IPCORE_RANDOM ?? 3);
const firstSeed = Number(process.env.IPCORE_SEED ?? 1);
const isSweep = process.env.IPCORE_RANDOM !== undefined;

const cores = await Promise.all(coreIds.map(loadCore));

/** Slow checks see only the cases that are marked `isThorough`, which in a sweep is all. */
function casesOf(core) {
  const presets = core.presetNames.map((name) => ({
    label: `preset ${name}`,
    values: core.preset(name),
    seed: firstSeed,
    isThorough: isSweep,
  }));
  const randoms = range(randomCount).map((index) => ({
    label: `random ${firstSeed + index}`,
    values: core.declaration.bench.randomParams(new Random(firstSeed + index)),
    seed: firstSeed + index,
    isThorough: isSweep || index === 0,
  }));
  const defaults = { label: 'defaults', values: {}, seed: firstSeed, isThorough: true };
  const differs = ({ values }) =>
    Object.entries(values).some(([name, value]) => value !== core.declaration.params[name].default);
  return [defaults, ...presets.filter(differs), ...randoms];
}

/** Declares tests for each core of the catalogue, and for each of its cases. */
export function describeCatalog({ eachCore = undefined, eachCase, isSlow = false }) {
  for (const core of cores) {
    describe(`core ${core.id}:`, () => {
      eachCore?.(core);
      const cases = casesOf(core).filter(({ isThorough }) => isThorough || !isSlow);
      for (const { label, values, ...details } of cases) {
        const configured = () => core.configure(values);
        describe(label, () => eachCase({ core, configured, ...details }));
      }
    });
  }
}
