import { lacks } from '@ip/testing';
import { expect, it } from 'vitest';
import { clocksIn, printedRates } from '../../posphy/src/rates/rates.testing.js';
import { packetRates, posphyL3 } from './index.js';

/** The start of a run is counted too, which adds a little. */
function expectClocksPerPacket(params, clocks) {
  const rates = packetRates(posphyL3.configure(params));
  const ratios = rates.map(
    ({ length, bytesPerClock }, index) => length / bytesPerClock / clocks[index],
  );
  expect(ratios).toEqual(clocks.map(() => expect.closeTo(1, 2)));
}

it('writes with no gap at all, and reads with one idle clock a packet', () => {
  expectClocksPerPacket({}, [1, 10, 17, 375]);
  expectClocksPerPacket({ direction: 'sink' }, [2, 11, 18, 376]);
});

it.skipIf(lacks('iverilog'))('has a testbench that prints those rates', () => {
  expect(clocksIn(printedRates(posphyL3.configure()))).toEqual([1, 10, 17, 375]);
});

it.skipIf(lacks('ghdl'))("has it in VHDL too, and gives a bridge's rate in clocks of A", () => {
  const b = { bType: 'l2Link', bWidth: 16, bClocking: 'bClock' };
  const bridge = posphyL3.configure({ layer: 'phy', direction: 'sink', ...b });
  // B is the narrower, and its clock takes 0.9 of A's.
  const [, ...clocks] = clocksIn(printedRates(bridge, 'vhdl'));
  expect(clocks).toEqual([18, 29.7, 675]);
});

it.skipIf(lacks('iverilog')).each(['source', 'sink'])('injects faults into a %s', (direction) => {
  const core = posphyL3.configure({ direction, parity: 'odd', parErrOnErr: true, bReset: true });
  expect(printedRates(core)).toMatch(/faults were flagged and repaired[^]*PASS/);
});

it('carries packets when B has a reset of its own', () => {
  const [{ bytesPerClock }] = packetRates(posphyL3.configure({ bReset: true }), [40]);
  expect(bytesPerClock).toBeCloseTo(4, 1);
});
