import { lacks } from '@ip/testing';
import { expect, it } from 'vitest';
import { clocksIn, printedRates } from '../../posphy/src/rates/rates.testing.js';
import { packetRates, posphyL2 } from './index.js';

/** The start of a run is counted too, which adds a little. */
function expectClocksPerPacket(params, clocks) {
  const rates = packetRates(posphyL2.configure(params));
  const ratios = rates.map(
    ({ length, bytesPerClock }, index) => length / bytesPerClock / clocks[index],
  );
  expect(ratios).toEqual(clocks.map(() => expect.closeTo(1, 2)));
}

it('writes with no gap at all, and reads with two idle clocks a packet', () => {
  expectClocksPerPacket({}, [1, 20, 33, 750]);
  expectClocksPerPacket({ direction: 'sink' }, [3, 22, 35, 752]);
});

it.skipIf(lacks('iverilog'))('has a testbench that prints those rates', () => {
  const log = printedRates(posphyL2.configure({ direction: 'sink', channels: 2 }));
  expect(clocksIn(log)).toEqual([3, 22, 35, 752]);
  expect(log).toContain('1500-byte packets: 752.00 clocks of A each, 798 Mbit/s at 50 MHz\nPASS');
});

it.skipIf(lacks('iverilog'))('fails that testbench if a line is stuck', () => {
  const stick = (text) => text.replace(/assign a_tmod = .*;/, "assign a_tmod = 1'b0;");
  expect(() => printedRates(posphyL2.configure(), 'verilog', stick)).toThrow('arrived wrong');
});

it.skipIf(lacks('iverilog'))('fails that testbench if an injected fault is not flagged', () => {
  const stick = (text) => text.replace(/assign b1_missing_end = .*;/, 'assign b1_missing_end = 0;');
  const core = posphyL2.configure({ width: 32 });
  expect(() => printedRates(core, 'verilog', stick)).toThrow('do not match the injected faults');
});
