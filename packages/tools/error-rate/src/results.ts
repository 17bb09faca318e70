import type { Counts } from './counts.js';
import { confidenceInterval } from './interval.js';
import type { Sweep } from './sweep.js';

/** One point of a sweep. */
export interface Result {
  readonly rate: string;
  readonly codeSet: number;
  readonly ebN0Db: number;
  readonly bits: number;
  readonly errors: number;
  readonly ber: number;
  /** The ends of the 95% confidence interval of `ber`. */
  readonly berLow: number;
  readonly berHigh: number;
  readonly blocks: number;
  readonly blockErrors: number;
  readonly channelBer: number;
  /** Null where the decoder makes no estimate. */
  readonly estimatedChannelBer: number | null;
  readonly stoppedBy: 'errors' | 'bits';
}

export function resultsOf(sweep: Sweep, totals: readonly Counts[]): Result[] {
  return totals.map((counts, point) => {
    const { curve, ebN0Db } = sweep.points[point]!;
    const { bits, errors, blocks, blockErrors, estimatedSymbols, estimatedErrors } = counts;
    const [berLow, berHigh] = confidenceInterval(counts);
    return {
      rate: curve.link.rate,
      codeSet: curve.codeSet,
      ebN0Db,
      bits,
      errors,
      ber: errors / bits,
      berLow,
      berHigh,
      blocks,
      blockErrors,
      channelBer: counts.symbolErrors / counts.symbols,
      estimatedChannelBer: estimatedSymbols === 0 ? null : estimatedErrors / estimatedSymbols,
      stoppedBy: errors >= sweep.plan.errors ? 'errors' : 'bits',
    };
  });
}

const ratio = (value: number | null): string => value?.toExponential(4) ?? '';

const csvColumns: Record<string, (result: Result) => string | number> = {
  rate: (result) => result.rate,
  code_set: (result) => result.codeSet,
  ebn0_db: (result) => result.ebN0Db,
  bits: (result) => result.bits,
  errors: (result) => result.errors,
  ber: (result) => ratio(result.ber),
  ber_low: (result) => ratio(result.berLow),
  ber_high: (result) => ratio(result.berHigh),
  blocks: (result) => result.blocks,
  block_errors: (result) => result.blockErrors,
  channel_ber: (result) => ratio(result.channelBer),
  estimated_channel_ber: (result) => ratio(result.estimatedChannelBer),
  stopped_by: (result) => result.stoppedBy,
};

export function csvText(results: readonly Result[]): string {
  const rows = results.map((result) => Object.values(csvColumns).map((cellOf) => cellOf(result)));
  return [Object.keys(csvColumns), ...rows].map((row) => `${row.join(',')}\n`).join('');
}
