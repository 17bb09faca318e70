import { coreIds, loadCore } from '@ip/catalog';
import { Random, range } from '@ip/common';
import { verify } from '@ip/core';
import { externalEngine } from '@ip/eda';
import { lacks } from '@ip/testing';
import { describe, it } from 'vitest';
import * as conformance from './index.js';

// Longer sweeps: IPCORE_RANDOM=200 IPCORE_SEED=1000 pnpm vitest run tooling/conformance
const randomCount = Number(process.env.IPCORE_RANDOM ?? 6);
const firstSeed = Number(process.env.IPCORE_SEED ?? 1);
const isSweep = process.env.IPCORE_RANDOM !== undefined;

/** Yosys takes most of the time, so of many presets it sees two, except in a sweep. */
function isSynthesized(index, count) {
  return isSweep || count <= 3 || [0, Math.floor(count / 2)].includes(index);
}

function describeConfiguration(core, label, values, { seed = firstSeed, yosys, ghdl = isSweep }) {
  const configured = () => core.configure(values);

  describe.concurrent(label, () => {
    it('agrees with its model under idles and stalls', () =>
      conformance.checkAgainstModel(configured(), seed));
    if (conformance.hasReset(configured())) {
      it('works after a reset in mid-stream', () => conformance.checkReset(configured(), seed));
    }
    it('has the timing that it reports', () => conformance.checkTiming(configured(), seed));
    it('gives the same bytes from its saved parameters', () =>
      conformance.checkRepeatable(core, configured()));

    it.skipIf(lacks('iverilog'))('passes its testbench in Icarus, which an empty shell fails', () =>
      conformance.checkTestbench(configured()),
    );
    if (ghdl) {
      it.skipIf(lacks('ghdl'))(
        'passes its VHDL testbench in GHDL, which an empty shell fails',
        () => conformance.checkVhdl(configured()),
      );
    }
    it.skipIf(lacks('verilator'))('passes lint', () => conformance.checkLint(configured()));
    if (yosys !== 'none') {
      it.skipIf(lacks('yosys'))('has no latch, loop or unreported multiplier', () =>
        conformance.checkStructure(configured()),
      );
    }
    if (yosys === 'maps') {
      it.skipIf(lacks('yosys'))('maps to RAM and DSP blocks', () =>
        conformance.checkMapping(configured()),
      );
    }
  });
}

for (const core of await Promise.all(coreIds.map(loadCore))) {
  describe(`core ${core.id}:`, () => {
    it('refuses illegal values by name', () => conformance.checkIllegalValues(core));
    it('builds or refuses both ends of each range', () => conformance.checkRangeEnds(core));

    for (const [simulator, program] of [
      ['icarus', 'iverilog'],
      ['verilator', 'verilator'],
    ]) {
      it.skipIf(lacks(program))(`agrees with its model in ${simulator}`, () =>
        verify(core.configure(), { engine: externalEngine(simulator), stall: 0.3 }),
      );
    }

    describeConfiguration(core, 'defaults', {}, { yosys: 'maps', ghdl: true });
    core.presetNames.forEach((name, index, { length }) => {
      const yosys = isSynthesized(index, length) ? 'maps' : 'none';
      describeConfiguration(core, `preset ${name}`, core.preset(name), { yosys });
    });
    for (const seed of range(randomCount).map((index) => firstSeed + index)) {
      const values = core.declaration.bench.randomParams(new Random(seed));
      const ghdl = isSweep || seed === firstSeed;
      describeConfiguration(core, `random ${seed}`, values, { seed, yosys: 'inspects', ghdl });
    }
  });
}
