import { range } from '@ip/common';
import { flatten } from '@ip/hdl';
import { expect, it } from 'vitest';
import { gapsIn, Pins, smallCode } from './pins.testing.js';

const tailBiting = { termination: 'tailBiting', maxBlock: 46, berEstimator: true };

it.each([
  {},
  { architecture: 'hybrid' },
  { optimization: 'block', maxBlock: 64 },
  tailBiting,
  { ...tailBiting, architecture: 'hybrid', traceback: 18 },
])('reports the memory and the gap between packets of %o', (params) => {
  const pins = new Pins({ ...smallCode, ...params });
  const { memoryBits, packetGap } = pins.core.figures;
  const { memories } = flatten(pins.core.design());
  expect(memoryBits.value).toBe(memories.reduce((sum, { depth, width }) => sum + depth * width, 0));

  const packets = range(5).map(() => pins.packet(params.maxBlock ?? 38));
  const { taken } = pins.send(packets, { quiet: packetGap.value + 300 });
  const gap = Math.max(...gapsIn(taken)) - pins.config.clocksPerBit;
  expect(taken).toHaveLength(packets.length * (params.maxBlock ?? 38));
  expect(gap).toBeLessThanOrEqual(packetGap.value);
  expect(gap).toBeGreaterThanOrEqual(0.6 * packetGap.value);
});
