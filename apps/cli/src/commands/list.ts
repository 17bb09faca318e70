import { createRequire } from 'node:module';
import type { CoreSummary } from '@ip/catalog';
import { printJson, table } from '../print.js';

export function list({ json }: { json?: true }): void {
  const cores = createRequire(import.meta.url)('@ip/catalog/summaries.json') as CoreSummary[];
  if (json) return printJson(cores);

  const rows = cores.flatMap(({ id, family, summary, presets }) => [
    [id, family, summary],
    ...(presets.length === 0 ? [] : [['', '', `Presets: ${presets.join(', ')}`]]),
  ]);
  console.log(table(rows));
}
