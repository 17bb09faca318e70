import { lacks } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { holdRule, holdsForever, neverOverflows } from '../../posphy/src/proofs.testing.js';
import { posphyL2 } from './index.js';

describe.skipIf(lacks('yosys'))('Yosys proves', () => {
  it.each(['direct', 'polled'])(
    'that a %s link never overflows a PHY that it may join',
    (packetAvailable) => {
      expect(neverOverflows(posphyL2, { packetAvailable }, 3, 7)).toBe(true);
    },
  );

  it('that an Atlantic slave source holds while ena is low', () => {
    const core = posphyL2.configure({ direction: 'sink', fifoBytes: 32 });
    const lines = ['val', 'dat', 'sop', 'eop', 'mty', 'err'].map((line) => `sink_b1_${line}`);
    expect(holdsForever({ sink: { core } }, holdRule('!sink_b1_ena', lines, 1))).toBe(true);
  });
});
