import { counted } from '@ip/common';
import { summaryOf, type Counts, type Result, type Sweep } from '@ip/error-rate';
import { showProgress } from '../../io/progress.js';
import { table } from '../../print.js';

const progressIntervalMs = 200;

const short = (ratio: number | null): string => ratio?.toExponential(2) ?? '-';

export function progressOf(sweep: Sweep): (point: number, total: Counts) => void {
  let shownAt = 0;
  return (point, { bits, errors }) => {
    if (Date.now() - shownAt < progressIntervalMs) return;
    shownAt = Date.now();
    const { curve, ebN0Db } = sweep.points[point]!;
    const where = `${point + 1}/${sweep.points.length} ${curve.label}, ${ebN0Db} dB`;
    showProgress(`${where}: ${counted(errors, 'error')} in ${(bits / 1e6).toFixed(1)} Mbit`);
  };
}

export function resultsText(sweep: Sweep, results: readonly Result[]): string {
  const header = ['', 'Eb/N0', 'bits', 'errors', 'BER', '95% interval', 'channel', 'estimated'];
  const rows = results.map((result, point) => [
    sweep.points[point]!.curve.label,
    `${result.ebN0Db} dB`,
    String(result.bits),
    String(result.errors),
    short(result.ber),
    `${short(result.berLow)} to ${short(result.berHigh)}`,
    short(result.channelBer),
    short(result.estimatedChannelBer),
  ]);
  return `${sweep.plan.core}: ${summaryOf(sweep)}\n\n${table([header, ...rows])}`;
}
