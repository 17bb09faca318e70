import { verify } from '@ip/core';
import { it } from 'vitest';
import { describeCatalog } from './cases.testing.js';
import * as conformance from './index.js';

describeCatalog({
  eachCore(core) {
    it('refuses illegal values by name', () => conformance.checkIllegalValues(core));
    it('builds or refuses both ends of each range', () => conformance.checkRangeEnds(core));
    // Whole frames of video would take an outside simulator several times as long, as text files.
    it('agrees with its model at full effort', () => verify(core.configure(), { stall: 0.3 }));
  },
  eachCase({ core, configured, seed, isThorough }) {
    it('agrees with its model under idles and stalls', () =>
      conformance.checkAgainstModel(configured(), seed));
    it('has the timing that it reports', () => conformance.checkTiming(configured(), seed));
    if (conformance.hasReset(configured())) {
      it('works after a reset in mid-stream', () => conformance.checkReset(configured(), seed));
    }
    if (!isThorough) return;

    it('gives the same bytes from its saved parameters', () =>
      conformance.checkRepeatable(core, configured()));
    it('agrees with its model on AXI', () => conformance.checkOnAxi(configured(), seed));
  },
});
