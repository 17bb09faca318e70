import { lacks } from '@ip/testing';
import { it } from 'vitest';
import { describeCatalog } from './cases.testing.js';
import * as conformance from './index.js';

describeCatalog({
  isSlow: true,
  eachCase({ configured }) {
    it.skipIf(lacks('ghdl'))('passes its VHDL testbench in GHDL, which an empty shell fails', () =>
      conformance.checkVhdl(configured()),
    );
  },
});
