import { resultsOf, runSweep, Sweep } from '@ip/error-rate';
import { describe, expect, it } from 'vitest';
import { viterbi } from './index.js';

async function measured(params, options) {
  const plan = { core: 'viterbi', params, errors: 4000, maxBits: 1e8, seed: 1, ...options };
  const sweep = new Sweep(viterbi, plan);
  return resultsOf(sweep, await runSweep(sweep));
}

function expectNear(found, expected, tolerance) {
  expect(Math.abs(found / expected - 1)).toBeLessThan(tolerance);
}

const wholeBlocks = { optimization: 'block', maxBlock: 65_536 };

// From a simulation of the same decoding rules that shares no code with this one.
it.each([
  ['1/2', 2, { ...wholeBlocks, softBits: 12, softStep: 0.004 }, 5.0e-3, 0.104],
  ['1/2', 2, wholeBlocks, 7.3e-3, 0.104],
  ['1/2', 3, { ...wholeBlocks, softBits: 1 }, 3.1e-2, 0.079],
  ['3/4', 4, { bestStateFinder: false }, 6.6e-3, 0.026],
  ['3/4', 4, { optimization: 'continuous' }, 6.6e-3, 0.026],
  ['7/8', 5, {}, 3.4e-3, 0.0093],
])(
  'has the known error rate at %s and %s dB with %o',
  async (rate, level, params, ber, channel) => {
    const [result] = await measured(params, { rates: [rate], ebN0Db: [level] });
    expectNear(result.ber, ber, 0.25);
    expectNear(result.channelBer, channel, 0.03);
    expectNear(result.estimatedChannelBer, result.channelBer, 0.15);
  },
);

describe.each([
  [{ codeSets: ['gsm', 'lte', 'dvb-s-3/4', { mode: 'tcm' }] }],
  [{ codeSets: ['lte', { mode: 'tcm' }], termination: 'tailBiting' }],
  [{ codeSets: ['ccsds', { mode: 'tcm' }], optimization: 'continuous' }],
  [{ architecture: 'hybrid', termination: 'truncated' }],
])('with %j', (params) => {
  it('makes no error on a clean channel', async () => {
    const results = await measured(params, { ebN0Db: [30], maxBits: 400, blockBits: 40 });
    expect(results).toHaveLength(params.codeSets?.length ?? 1);
    for (const result of results) {
      expect(result).toMatchObject({ bits: 400, blocks: 10, errors: 0, channelBer: 0 });
      expect(result.estimatedChannelBer).toBe(result.rate === '2/3' ? null : 0);
    }
  });

  it('sends a block the same way whatever went before', () => {
    const linksOf = () =>
      viterbi.declaration.errorRate.links(viterbi.configure(params).config, 200);
    const fresh = linksOf();
    linksOf().forEach((used, codeSet) => {
      used.send(-3, 1, [7]);
      const outcome = used.send(-3, 1, [8]);
      expect(outcome).toEqual(fresh[codeSet].send(-3, 1, [8]));
      expect(outcome.decoded).not.toEqual(outcome.sent);
    });
  });
});

it('refuses a block or a rate that the core cannot take', async () => {
  const refusal = (params, options) =>
    expect(measured(params, { ebN0Db: [3], ...options })).rejects;
  await refusal({ optimization: 'block' }, { blockBits: 1019 }).toThrow('set maxBlock to 1025');
  await refusal(viterbi.preset('lte'), { blockBits: 5 }).toThrow('tail-biting needs 6');
  await refusal({ mode: 'tcm' }, { blockBits: 41 }).toThrow('two bits a step');
  await refusal({}, { rates: ['8/9'] }).toThrow('the rate "8/9": puncture');
});
