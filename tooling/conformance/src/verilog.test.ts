import { testbenchStimulusOf, verify } from '@ip/core';
import { externalEngine } from '@ip/eda';
import { lacks } from '@ip/testing';
import { it } from 'vitest';
import { describeCatalog } from './cases.testing.js';
import * as conformance from './index.js';

describeCatalog({
  eachCore(core) {
    const verifyIn = (simulator, input = undefined) =>
      verify(
        core.configure(),
        { engine: externalEngine(simulator), stall: 0.3, effort: 'quick' },
        input,
      );
    // Icarus is slow, so it gets only the testbench's stimulus.
    it.skipIf(lacks('iverilog'))('agrees with its model in Icarus', () =>
      verifyIn('icarus', testbenchStimulusOf(core.configure(), 1)),
    );
    it.skipIf(lacks('verilator'))('agrees with its model in Verilator', () =>
      verifyIn('verilator'),
    );
  },
  eachCase({ configured, isThorough }) {
    it.skipIf(lacks('iverilog'))('passes its testbench in Icarus, which an empty shell fails', () =>
      conformance.checkTestbench(configured(), isThorough ? undefined : ['0']),
    );
    it.skipIf(lacks('verilator'))('passes lint', () => conformance.checkLint(configured()));
  },
});
