import { lacks } from '@ip/testing';
import { it } from 'vitest';
import { describeCatalog } from './cases.testing.js';
import * as conformance from './index.js';

describeCatalog({
  isSlow: true,
  eachCase({ configured }) {
    it.skipIf(lacks('yosys'))('has no latch, loop or unreported multiplier', () =>
      conformance.checkStructure(configured()),
    );
    it.skipIf(lacks('yosys'))('maps to RAM and DSP blocks', () =>
      conformance.checkMapping(configured()),
    );
  },
});
