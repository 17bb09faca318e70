import { expect, it } from 'vitest';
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
