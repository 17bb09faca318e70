import type { Timing } from '@ip/core';
import type { LinkShape } from '@ip/link';
import { packetRules, userLanes } from '@ip/rapidio';
import type { Config } from '../config.js';
import { burstWords } from '../rtl/output-training.js';

/** One burst to align on, one more if an idle just misses its end, and one for bad luck. */
export const startClocks = (c: Config): number => (3 * burstWords) / c.columns + 100;

/** It outlasts a burst, in which a partner answers nothing, and a packet's round trip. */
export const timeoutClocks = (c: Config): number => burstWords / c.columns + 200;

export function shape(c: Config): LinkShape {
  return {
    ...packetRules('parallel'),
    ...userLanes(c),
    periods: { tx: 20, rx: 20, atx: 19, arx: 17 },
    clockMhz: c.clockMhz,
    wireBytesPerClock: c.dataWidth / 8,
    startClocks: startClocks(c),
    quietClocks: 200,
    faults: {
      bitErrors: true,
      pull: true,
      skew: c.dpa || 'only a port with dpa removes it',
      clockOffset: ['rx'],
    },
  };
}

export function timing(c: Config): Timing {
  // The longest packet and its CRCs.
  const clocks = 69 / c.columns;
  return { latency: 36, throughput: { beats: (100 * 68) / c.columns, clocks: 102 * clocks } };
}
