import { scaleOf, type Scale } from './axis.js';
import { checkSeries, type Chart, type Series } from './chart.js';

/** A place in the unit square, whose origin is the bottom left of the plot. */
export type Spot = readonly [x: number, y: number];

export interface Box {
  readonly left: number;
  readonly right: number;
  readonly bottom: number;
  readonly top: number;
}

export interface Trace {
  readonly series: Series;
  readonly colour: number;
  readonly lines: readonly Spot[][];
  readonly markers: readonly Spot[];
  /** Each with no width. */
  readonly bars: readonly Box[];
}

/** A chart cut to the unit square, ready for any medium. */
export interface Layout {
  readonly x: Scale;
  readonly y: Scale;
  readonly traces: readonly Trace[];
  readonly regions: readonly Box[];
}

const clamp = (position: number): number => Math.max(0, Math.min(1, position));
const isWithin = (position: number): boolean => position > -1e-9 && position < 1 + 1e-9;
const isDrawable = (spot: Spot | undefined): boolean => spot?.every(Number.isFinite) === true;

/** The part of a segment within the unit square. An end that is not cut keeps its identity. */
function clipped(from: Spot, to: Spot): [Spot, Spot] | undefined {
  let [enter, leave] = [0, 1];
  for (const axis of [0, 1] as const) {
    const [start, change] = [from[axis], to[axis] - from[axis]];
    if (change === 0) {
      if (!isWithin(start)) return undefined;
      continue;
    }
    const crossings = [-start / change, (1 - start) / change];
    enter = Math.max(enter, Math.min(...crossings));
    leave = Math.min(leave, Math.max(...crossings));
  }
  if (enter > leave) return undefined;
  const at = (share: number): Spot => [
    clamp(from[0] + share * (to[0] - from[0])),
    clamp(from[1] + share * (to[1] - from[1])),
  ];
  return [enter === 0 ? from : at(enter), leave === 1 ? to : at(leave)];
}

/** Of each run of points in one column: the first, lowest, highest and last, so no peak is lost. */
function thinned(spots: readonly Spot[], columns: number): Spot[] {
  const columnOf = (index: number): number =>
    isDrawable(spots[index]) ? Math.floor(spots[index]![0] * columns) : NaN;
  const kept: Spot[] = [];
  for (let first = 0, last = 0; first < spots.length; first = ++last) {
    const column = columnOf(first);
    let [lowest, highest] = [first, first];
    while (columnOf(last + 1) === column) {
      const height = spots[++last]![1];
      if (height < spots[lowest]![1]) lowest = last;
      if (height > spots[highest]![1]) highest = last;
    }
    const indices = new Set([first, lowest, highest, last].sort((a, b) => a - b));
    for (const index of indices) kept.push(spots[index]!);
  }
  return kept;
}

/** One point for each cell of a square grid, so that a cloud costs no more than it shows. */
function scattered(spots: readonly Spot[], columns: number): Spot[] {
  const cellOf = ([x, y]: Spot): string => `${Math.round(x * columns)} ${Math.round(y * columns)}`;
  const shown = spots.filter((spot) => spot.every(isWithin));
  return [...new Map(shown.map((spot) => [cellOf(spot), spot])).values()];
}

function linesThrough(spots: readonly Spot[]): Spot[][] {
  const lines: Spot[][] = [];
  for (let index = 1; index < spots.length; index++) {
    const [from, to] = [spots[index - 1]!, spots[index]!];
    const segment = isDrawable(from) && isDrawable(to) ? clipped(from, to) : undefined;
    if (segment === undefined) continue;
    if (lines.at(-1)?.at(-1) === segment[0]) lines.at(-1)!.push(segment[1]);
    else lines.push(segment);
  }
  return lines;
}

/** The part of a rectangle that shows, if any. */
function boxOf(xs: readonly number[], ys: readonly number[]): Box[] {
  const [left, right] = [Math.min(...xs), Math.max(...xs)];
  const [bottom, top] = [Math.min(...ys), Math.max(...ys)];
  if (!(left <= 1 && right >= 0 && bottom <= 1 && top >= 0)) return [];
  return [{ left: clamp(left), right: clamp(right), bottom: clamp(bottom), top: clamp(top) }];
}

export interface Resolution {
  /** Columns that the medium can tell apart. */
  readonly columns: number;
  readonly xTicks: number;
  readonly yTicks: number;
}

export function layOut(chart: Chart, { columns, xTicks, yTicks }: Resolution): Layout {
  chart.series.forEach(checkSeries);
  const xValues = chart.series.flatMap((series) => series.x);
  const yValues = chart.series.flatMap((series) => series.y.concat(series.errorBars?.flat() ?? []));
  const x = scaleOf(chart.x ?? {}, xValues, xTicks);
  const y = scaleOf(chart.y ?? {}, yValues, yTicks);

  const traces = chart.series.map((series, index): Trace => {
    const spots = series.x.map((value, at): Spot => [x.position(value), y.position(series.y[at]!)]);
    // A point with no neighbour to join would otherwise not show.
    const isMarked = (at: number): boolean =>
      series.markers === true || !(isDrawable(spots[at - 1]) || isDrawable(spots[at + 1]));
    const isCloud = series.scatter === true;
    return {
      series,
      colour: series.colour ?? index,
      lines: isCloud ? [] : linesThrough(thinned(spots, columns)),
      markers: isCloud
        ? scattered(spots, columns / 2)
        : spots.filter((spot, at) => isMarked(at) && spot.every(isWithin)),
      bars: (series.errorBars ?? []).flatMap((ends, at) =>
        boxOf([spots[at]![0]], ends.map(y.position)),
      ),
    };
  });
  const regions = (chart.regions ?? [])
    .flatMap((region) => boxOf(region.x.map(x.position), region.y.map(y.position)))
    .filter((box) => box.right > box.left && box.top > box.bottom);
  return { x, y, traces, regions };
}
