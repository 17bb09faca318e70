// For tests that count the clocks between frames.
import { HarnessRun } from '@ip/bench';
import { verifyOn } from '@ip/core';

/**
 * Checks the RTL against the model with no idles or stalls, and gives the clocks on which
 * `dout` ended a packet of over `longerThan` beats.
 */
export async function frameEnds(core, events, longerThan = 200) {
  const ends = [];
  let beats = 0;
  const run = new HarnessRun(core.harness(), {
    onCycle(simulator) {
      if (simulator.peek('dut.dout_valid') !== 1n) return;
      beats++;
      if (simulator.peek('dut.dout_endofpacket') !== 1n) return;
      if (beats > longerThan) ends.push(simulator.cycle());
      beats = 0;
    },
  });
  await verifyOn(run, core, [events]);
  return ends;
}

/** The most clocks from one frame's end to the next's. */
export async function framePeriod(core, events) {
  const ends = await frameEnds(core, events);
  if (ends.length < 2) throw new Error('a period needs two frames');
  return Math.max(...ends.slice(1).map((end, index) => end - ends[index]));
}
