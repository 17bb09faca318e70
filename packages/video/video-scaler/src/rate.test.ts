import { range } from '@ip/common';
import { describe, expect, it } from 'vitest';
import { grayFrame, memoriesOf, sized } from '../../scaling/src/scaling.testing.js';
import { framePeriod } from '../../video/src/rate.testing.js';
import { videoScaler } from './index.js';

const ancillary = { kind: 'other', type: 13, symbols: range(15) };

/** Of frames that each have an ancillary packet. */
function periodOf(values) {
  const frames = range(3).flatMap(() => grayFrame(values).toSpliced(1, 0, ancillary));
  return framePeriod(videoScaler.configure({ planes: 1, ...values }), frames);
}

describe('frames back to back', () => {
  it.each([
    // An output row takes a clock more for each tap past its end.
    ['enlarged', sized(200, 32, 400, 64), 64 * 402],
    ['kept', sized(400, 32, 400, 32), 32 * 402],
    ['shrunk', sized(400, 40, 320, 32), 32 * 401 + 8 * 400],
  ])('stall for under 60 clocks with noBlanking, when %s', async (_, sizes, busy) => {
    expect((await periodOf(sizes)) - busy).toBeGreaterThan(400);
    expect((await periodOf({ ...sizes, noBlanking: true })) - busy).toBeLessThan(60);
  });

  it('take more line memories for it, which nearest has no need of', () => {
    const lines = (values) => memoriesOf(videoScaler.configure(values), /line/).length;
    expect(lines({ noBlanking: true }) - lines({})).toBe(2);
    expect(() => lines({ algorithm: 'nearest', noBlanking: true })).toThrow('does not use it');
  });
});
