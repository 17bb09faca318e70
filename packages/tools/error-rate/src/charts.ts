import { range } from '@ip/common';
import { svgCharts, type Chart, type Series } from '@ip/plot';
import type { Result } from './results.js';
import type { Sweep } from './sweep.js';

/** The bit error rate of BPSK with no code, by Craig's integral for the Gaussian tail. */
export function uncodedErrorRate(ebN0Db: number): number {
  const slices = 256;
  const heightAt = (slice: number): number =>
    Math.exp(-(10 ** (ebN0Db / 10)) / Math.sin(((slice + 0.5) * Math.PI) / (2 * slices)) ** 2);
  return range(slices).reduce((sum, slice) => sum + heightAt(slice), 0) / (2 * slices);
}

function uncodedSeries(levels: readonly number[], colour: number): Series {
  const [from, to] = [Math.min(...levels), Math.max(...levels)];
  const x = range(41).map((step) => from + ((to - from) * step) / 40);
  return { label: 'uncoded BPSK', x, y: x.map(uncodedErrorRate), dashed: true, colour };
}

/** Down to the power of ten below the least of these, so that no other line stretches the axis. */
function floorOf(values: readonly number[]): number {
  const least = values.reduce((a, b) => (b > 0 ? Math.min(a, b) : a), 0.01);
  return 10 ** Math.floor(Math.log10(least));
}

/** The decoded error rate, and the channel's. A point with no errors is a bar from its upper limit. */
export function errorRateCharts(sweep: Sweep, results: readonly Result[]): Chart[] {
  const { ebN0Db: levels } = sweep.plan;
  const curves = sweep.curves.map(({ label }, colour) => {
    const own = results.slice(colour * levels.length, (colour + 1) * levels.length);
    const points = own.toSorted((a, b) => a.ebN0Db - b.ebN0Db);
    return { label, points, shared: { colour, x: points.map((point) => point.ebN0Db) } };
  });

  const decoded = curves.map(({ label, points, shared }): Series => ({
    ...shared,
    label,
    y: points.map((point) => point.ber),
    errorBars: points.map((point) => [point.berLow, point.berHigh]),
    markers: true,
  }));
  const channel = curves.flatMap(({ label, points, shared }): Series[] => {
    const truth = { ...shared, label, y: points.map((point) => point.channelBer), markers: true };
    if (points[0]!.estimatedChannelBer === null) return [truth];
    const y = points.map((point) => point.estimatedChannelBer!);
    return [truth, { ...shared, label: 'as estimated', y, dashed: true }];
  });

  const x = { label: 'Eb/N0 (dB)' };
  const min = floorOf(results.map((point) => (point.errors > 0 ? point.ber : point.berHigh / 2)));
  return [
    {
      title: 'Decoded bit error rate, with 95% intervals',
      x,
      y: { scale: 'log', min },
      series: [...decoded, uncodedSeries(levels, curves.length)],
    },
    { title: 'Channel error rate', x, y: { scale: 'log' }, series: channel },
  ];
}

/** What the curves have in common, in a line. */
export function summaryOf({ curves }: Sweep): string {
  const summaries = new Set(
    curves.map(({ link }) => `${link.summary}; blocks of ${link.blockBits} bits`),
  );
  return summaries.size === 1 ? [...summaries][0]! : `${curves.length} codes`;
}

export function svgText(sweep: Sweep, results: readonly Result[]): string {
  const heading = { title: `Error rate of ${sweep.plan.core}`, subtitle: summaryOf(sweep) };
  return svgCharts(errorRateCharts(sweep, results), {
    ...heading,
    columns: 2,
    width: 560,
    height: 460,
  });
}
