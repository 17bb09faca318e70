import { range } from '@ip/common';
import { fpMatrixInv } from '@ip/fp-matrix-inv';
import { Simulator } from '@ip/sim';
import { expect, it } from 'vitest';
import { withAxi } from './index.js';

it('gives a core with no ready pin its whole working time after a frame with gaps', () => {
  const core = fpMatrixInv.configure({
    dimension: 4,
    exponentWidth: 3,
    mantissaWidth: 2,
    asyncClear: true,
  });
  const { beats, clocks } = core.timing.throughput;
  const simulator = new Simulator(withAxi(core).design());
  simulator.poke({ s_axis_tvalid: 0, s_axis_tdata: 0, m_axis_tready: 1 });
  simulator.reset();
  range(beats).forEach(() => {
    simulator.step(100);
    simulator.poke('s_axis_tvalid', 1);
    simulator.step();
    simulator.poke('s_axis_tvalid', 0);
  });
  expect(simulator.run({ cycles: 2 * clocks, until: 's_axis_tready' })).toBe(clocks - beats);
});
