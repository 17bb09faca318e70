// Between 4:4:4 and 4:2:2. Cb and Cr take turns in one filter, so neighbours are two slots apart.
import { bool, mux, struct, type Bool, type Builder, type Signal, type UInt } from '@ip/hdl';
import { delayed } from '@ip/video';
import type { ChromaResamplerConfig } from '../params.js';
import { decimated, filterLatency, halfway, quarterWay, type Taps } from './filters.js';
import type { Pixels, Slots } from './slots.js';

const pairSlots = 2;
/** The slots that each part takes. */
const lags = { decimatorTaps: 3, interpolatorTaps: 4, edges: 4, registers: 1, pairing: 2 };

/** Chroma waits this long for the edges of luma, if those steer it. */
const waitForEdges = ({ lumaAdaptive }: ChromaResamplerConfig): number =>
  lumaAdaptive ? lags.edges + lags.pairing - lags.interpolatorTaps : 0;

export function horizontalLag(config: ChromaResamplerConfig): number {
  const isFiltered = config.algorithm === 'filtered';
  const filtering = lags.registers + filterLatency;
  if (config.inputFormat === '444') return isFiltered ? lags.decimatorTaps + filtering : 0;
  if (config.outputFormat !== '444') return 0;
  const interpolation = isFiltered ? waitForEdges(config) + lags.interpolatorTaps + filtering : 0;
  return interpolation + lags.pairing;
}

function registered<T extends Readonly<Record<string, UInt>>>(m: Builder, values: T): T {
  const entries = Object.entries(values).map(([name, value]) => [name, m.delay(name, value)]);
  return Object.fromEntries(entries) as T;
}

/** The two samples before `value`, of its own colour. Before the row, they are `edge`. */
function twoBehind(m: Builder, value: UInt, edge: UInt, inFirstPair: Bool): [UInt, UInt] {
  const before = (name: string, later: UInt): UInt =>
    m.name(name, mux(inFirstPair, edge, delayed(m, `${name}_`, later, pairSlots)));
  const first = before('behind1', value);
  return [first, before('behind2', first)];
}

export function from444(slots: Slots, pixels: Pixels, config: ChromaResamplerConfig): Pixels {
  const m = slots.m.scope('from444');
  const [cb, cr] = pixels.chroma as [UInt, UInt];
  const { isOddColumn } = slots.placeAt(pixels.lag);
  const lateCr = m.delay('late_cr', cr);
  const evenColumns = m.name('even_columns', mux(isOddColumn, lateCr, cb));
  if (config.algorithm === 'nearest') return { ...pixels, chroma: [evenColumns] };

  const oddColumns = m.name('odd_columns', mux(isOddColumn, cb, lateCr));
  const { inFirstPair, inLastPair } = slots.placeAt(pixels.lag + lags.decimatorTaps);
  const centre = delayed(m, 'centre', evenColumns, lags.decimatorTaps);
  const other = delayed(m, 'other', oddColumns, pairSlots);
  const [near, behind] = twoBehind(m, other, centre, inFirstPair);
  const beyond = mux(inLastPair, other, oddColumns);
  const taps = registered(m.scope('tap'), { behind, near, centre, other, beyond });
  const lag = horizontalLag(config);
  return {
    luma: delayed(m, 'luma', pixels.luma, lag),
    chroma: [decimated(m, 'filter', taps)],
    lag: pixels.lag + lag,
  };
}

/** Five samples of one colour, from the left, with the ends of the row repeated. */
type Neighbours = readonly [UInt, UInt, UInt, UInt, UInt];

function neighbours(m: Builder, slots: Slots, newest: UInt, lag: number): Neighbours {
  const { inFirstPair, inLastPair } = slots.placeAt(lag + lags.interpolatorTaps);
  const nextIsLast = slots.placeAt(lag + pairSlots).inLastPair;
  const next = delayed(m, 'next', newest, pairSlots);
  const centre = delayed(m, 'centre', next, pairSlots);
  const [behind1, behind2] = twoBehind(m, centre, centre, inFirstPair);
  const ahead1 = m.name('ahead1', mux(inLastPair, centre, next));
  const ahead2 = m.name('ahead2', mux(inLastPair.or(nextIsLast), ahead1, newest));
  return [behind2, behind1, centre, ahead1, ahead2];
}

/** What the even and the odd slot of a pair held, through both slots of the next. */
function paired<S extends Signal>(m: Builder, value: S, isOddColumn: Bool): [S, S] {
  const onPairs = m.in(m.domain.withEnable(isOddColumn));
  return [onPairs.delay('even', m.delay('late', value)), onPairs.delay('odd', value)];
}

const leanType = struct({ right: bool, left: bool });
type Lean = ReturnType<typeof leanType.of>;

/** Which way each pixel of a pair takes its chroma: away from the greater step in luma. */
function leans(slots: Slots, { luma, lag }: Pixels): [Lean, Lean] {
  const m = slots.m.scope('edges');
  const { inFirstPair, isOddColumn } = slots.placeAt(lag);
  const startsRow = inFirstPair.and(isOddColumn.not());
  const change = m.delay('change', mux(startsRow, 0, luma.sub(m.delay('previous', luma))));
  const ahead = m.delay('ahead', change.abs().truncate(luma));
  const excess = m.delay('excess', m.delay('behind', ahead).sub(ahead));
  const threshold = 2 ** (luma.width - 4);
  const lean = leanType.of({ right: excess.gt(threshold), left: excess.lt(-threshold) });
  return paired(m.scope('lean'), lean, slots.placeAt(lag + lags.edges).isOddColumn);
}

/** The same taps from the other end, if `isReversed`. */
function facing(isReversed: Bool, forward: Taps, backward: Taps): Taps {
  const pick = (name: keyof Taps): UInt => mux(isReversed, backward[name], forward[name]);
  return {
    behind: pick('behind'),
    near: pick('near'),
    other: pick('other'),
    beyond: pick('beyond'),
  };
}

/** One colour, for the even and the odd pixel of a pair. */
function interpolated(slots: Slots, pixels: Pixels, config: ChromaResamplerConfig): [UInt, UInt] {
  const m = slots.m.scope('interpolator');
  const wait = waitForEdges(config);
  const newest = delayed(m, 'waiting', pixels.chroma[0]!, wait);
  const [left2, left1, centre, right1, right2] = neighbours(m, slots, newest, pixels.lag + wait);
  const rightward = { behind: left1, near: centre, other: right1, beyond: right2 };
  const filtering = lags.registers + filterLatency;
  const sited = delayed(m, 'sited', centre, filtering);
  const between = halfway(m, 'halfway', registered(m.scope('tap'), rightward));
  if (!config.lumaAdaptive) return [sited, between];

  const moved = (name: string, { left, right }: Lean, taps: Taps, unmoved: UInt): UInt => {
    const quarter = quarterWay(m, name, registered(m.scope(`${name}_tap`), taps));
    const isMoved = delayed(m, `${name}_is_moved`, left.or(right), filtering);
    return m.name(`${name}_result`, mux(isMoved, quarter, unmoved));
  };
  const [even, odd] = leans(slots, pixels);
  const leftward = { behind: right1, near: centre, other: left1, beyond: left2 };
  const backFromNext = { behind: right2, near: right1, other: centre, beyond: left1 };
  return [
    moved('even', even, facing(even.left, rightward, leftward), sited),
    moved('odd', odd, facing(odd.right, rightward, backFromNext), between),
  ];
}

export function to444(slots: Slots, pixels: Pixels, config: ChromaResamplerConfig): Pixels {
  const m = slots.m.scope('to444');
  const given = pixels.chroma[0]!;
  const [even, odd] =
    config.algorithm === 'nearest' ? [given, given] : interpolated(slots, pixels, config);
  const lag = horizontalLag(config);
  const { isOddColumn: hasCr } = slots.placeAt(pixels.lag + lag - lags.pairing);
  const [lateEven, lateOdd] = [m.delay('late_even', even), m.delay('late_odd', odd)];
  return {
    luma: delayed(m, 'luma', pixels.luma, lag),
    chroma: [
      m.delay('cb', mux(hasCr, lateEven, m.delay('later_odd', lateOdd))),
      m.delay('cr', mux(hasCr, even, lateOdd)),
    ],
    lag: pixels.lag + lag,
  };
}
