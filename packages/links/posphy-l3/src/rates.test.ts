import { expect, it } from 'vitest';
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
