import { collect, toBigInts } from '@ip/common';
import { expect, it } from 'vitest';
import { coreTemplate } from './index.js';

it.each(['run', 'simulate'])('wraps the sum at its width, by %s', async (engine) => {
  const core = coreTemplate.configure({ width: 4, growth: 1 });
  const output = await collect(core[engine]([[7n, 7n, 1n, 1n, -8n]]));
  expect(output.flatMap((sums) => toBigInts(sums))).toEqual([7n, 14n, 15n, -16n, 8n]);
});
