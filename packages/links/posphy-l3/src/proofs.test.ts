import { lacks } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { holdRule, holdsForever, neverOverflows } from '../../posphy/src/proofs.testing.js';
import { posphyL3 } from './index.js';

describe.skipIf(lacks('yosys'))('Yosys proves', () => {
  it('that a link never overflows a PHY that it may join, and can with a word less of room', () => {
    expect(neverOverflows(posphyL3, {}, 3, 7)).toBe(true);
    expect(neverOverflows(posphyL3, {}, 3, 6, { within: 28 })).toBe(false);
  });

  it('that a PHY source holds two clocks after renb is high, and not one', () => {
    const core = posphyL3.configure({
      layer: 'phy',
      width: 16,
      channels: 2,
      parity: 'odd',
      bType: 'atlanticMaster',
      bClocking: 'none',
    });
    const lines = ['val', 'sx', 'dat', 'sop', 'eop', 'mod', 'err', 'prty'].map(
      (line) => `a_r${line}`,
    );
    const holds = (latency) => holdsForever({ phy: { core } }, holdRule('a_renb', lines, latency));
    expect([holds(2), holds(1)]).toEqual([true, false]);
  });
});
