import type { Timing } from '@ip/core';
import type { LinkShape } from '@ip/link';
import { packetRules, userLanes } from '@ip/rapidio';
import type { Config } from '../params.js';
import { delays } from '../rtl/delays.js';

/** With the delays shortened, and a fall back to one lane. */
export const startClocks = (c: Config): number =>
  c.lanes === 1 ? 600 : delays.discovery.shortened + 2000;

/** It outlasts the longest packet and its round trip, also on one lane of four. */
export const timeoutClocks = (c: Config): number => (c.lanes === 1 ? 300 : 800);

export function shape(c: Config): LinkShape {
  return {
    ...packetRules('serial'),
    ...userLanes(c),
    periods: { tx: 20, rx: 20, atx: 19, arx: 17 },
    clockMhz: c.clockMhz,
    wireBytesPerClock: c.dataWidth / 8,
    startClocks: startClocks(c),
    quietClocks: 200,
    faults: { bitErrors: true, pull: true, skew: true, clockOffset: ['rx'] },
    ...(c.lanes === 4 && { ownFaults: { deadLanes: 'A mask of lanes that carry only noise' } }),
  };
}

export function timing(c: Config): Timing {
  // The longest packet, its CRCs and its start symbol.
  const clocks = 70 / c.columns;
  return { latency: 60, throughput: { beats: (100 * 68) / c.columns, clocks: 102 * clocks } };
}
