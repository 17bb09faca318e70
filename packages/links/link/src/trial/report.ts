import type { LinkReport, LinkThroughput } from '@ip/core';

const rounded = (value: number): string => String(Number(value.toFixed(1)));

function throughputText({ megabitsPerSecond, shareOfWire }: LinkThroughput): string {
  return `${rounded(megabitsPerSecond)} Mbit/s, ${rounded(100 * shareOfWire)}% of the wire`;
}

function latencyText({ latency, clockMhz }: LinkReport): string {
  if (latency === null) return '-';
  const { min, mean, max } = latency;
  const nanoseconds = rounded((1000 * mean) / clockMhz);
  return `${rounded(min)} to ${rounded(max)} clocks; mean ${rounded(mean)}, or ${nanoseconds} ns`;
}

function stateText({ upAt, hung }: LinkReport): string {
  if (upAt === null) return 'never came up';
  return `up at clock ${upAt}${hung ? ', but later hung' : ''}`;
}

/** A report as pairs of a label and a value. Counts of zero are left out. */
export function reportRows(report: LinkReport): string[][] {
  const { packets, reverseThroughput } = report;
  const aborted = packets.aborted > 0 ? ` (${packets.aborted} aborted by the writer)` : '';
  const counts = Object.entries(report.counts).filter(([, count]) => count > 0);
  return [
    ['link', stateText(report)],
    ['throughput', throughputText(report.throughput)],
    ...(reverseThroughput ? [['reverse throughput', throughputText(reverseThroughput)]] : []),
    ['latency', latencyText(report)],
    ['sent', `${packets.sent}${aborted}`],
    ['delivered', packets.delivered],
    ['flagged', packets.flagged],
    ['lost', packets.lost],
    ['duplicated', packets.duplicated],
    ['out of order', packets.outOfOrder],
    ['silently corrupted', packets.corrupted],
    ...counts,
  ].map((row) => row.map(String));
}

/** Every packet arrived once, whole and in order, and every abort was flagged or dropped. */
export function isFlawless({ hung, packets }: LinkReport): boolean {
  const { sent, aborted, delivered, lost, duplicated, outOfOrder, corrupted } = packets;
  return !hung && delivered === sent - aborted && lost + duplicated + outOfOrder + corrupted === 0;
}
