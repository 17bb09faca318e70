import { range } from '@ip/common';
import { Core, type Panel, type PreviewContext } from '@ip/core';
import type { Result } from '@ip/error-rate';
import type { ViterbiConfig } from './config.js';
import type { ViterbiInput, ViterbiOutput } from './data.js';

const levels = range(25).map((step) => step / 2);
const effort = { errors: 300, maxBits: 4_000_000, seed: 1 };

/** The bit error rate, a level at a time, until errors become too rare to count in a moment. */
export async function* preview(
  _: ViterbiConfig,
  { core }: PreviewContext<ViterbiInput, ViterbiOutput>,
): AsyncGenerator<Panel[]> {
  // Loaded only now, so that those who just decode do not wait for it.
  const tools = await import('@ip/error-rate');
  const decoder = new Core(core.declaration);
  const plan = { ...effort, core: decoder.id, params: core.params };

  const results: Result[] = [];
  for (const [index, level] of levels.entries()) {
    const point = new tools.Sweep(decoder, { ...plan, ebN0Db: [level] });
    const latest = tools.resultsOf(point, await tools.runSweep(point));
    results.push(...latest);

    const sweep = new tools.Sweep(decoder, { ...plan, ebN0Db: levels.slice(0, index + 1) });
    const byCurve = results.toSorted((a, b) => a.codeSet - b.codeSet);
    const [decoded, channel] = tools.errorRateCharts(sweep, byCurve);
    const x = { ...decoded!.x, min: 0, max: Math.max(5, Math.ceil(level)) };
    const method = `Each point runs the model to ${effort.errors} errors or ${effort.maxBits / 1e6} million bits; ipcore ber goes further.`;
    yield [
      { kind: 'chart', chart: { ...decoded!, x }, caption: method },
      { kind: 'chart', chart: { ...channel!, x }, caption: `${tools.summaryOf(sweep)}.` },
    ];
    if (latest.every(({ errors }) => errors < effort.errors / 4)) return;
  }
}
