import { HarnessRun } from '@ip/bench';
import { range } from '@ip/common';
import { encodeAll } from '@ip/core';
import { describe, expect, it } from 'vitest';
import { grayFrame, sized } from '../../scaling/src/scaling.testing.js';
import { videoScalerII } from './index.js';

/** The clocks from one frame's first output to the next's, with frames back to back. */
function framePeriod(values) {
  const core = videoScalerII.configure({ planesInParallel: 1, bitsPerSample: 8, ...values });
  const outputs = [];
  const run = new HarnessRun(core.harness({ seed: 1 }), {
    onCycle(simulator) {
      if (simulator.peek('mark_output') === 1n) outputs.push(simulator.cycle());
    },
  });
  const frames = range(2).flatMap(() => grayFrame(values));
  for (const tables of encodeAll(core.declaration.bench.codec(core.config), [frames])) {
    Array.from(run.push(tables));
  }
  Array.from(run.finish());
  return {
    period: outputs[outputs.length / 2] - outputs[0],
    reported: core.figures.clocksPerFrame.value,
  };
}

describe('frames back to back', () => {
  const sizes = sized(120, 20, 120, 20);
  // Each row takes 4 clocks more, for the taps past its end.
  const busy = 20 * 124;

  it('wait for the window to fill again', () => {
    const { period, reported } = framePeriod(sizes);
    expect(period - busy - 4 * 120).toBeGreaterThanOrEqual(0);
    expect(Math.abs(period - reported)).toBeLessThan(40);
  });

  it.each(['corner', 'center'])('do not with noBlanking, aligned at the %s', (alignment) => {
    expect(framePeriod({ ...sizes, noBlanking: true, alignment }).period - busy).toBeLessThan(50);
  });
});
