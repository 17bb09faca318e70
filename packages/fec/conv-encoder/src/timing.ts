import { ceilDiv } from '@ip/common';
import type { Timing } from '@ip/core';
import { sentCount } from '@ip/trellis';
import type { EncoderConfig } from './params.js';
import { storeLatency } from './rtl/block-store.js';

/** More steps than the registers on the way can take in ahead of the output. */
const settlingSteps = 4;
/** The same for the store, which holds two blocks. */
const settlingBlocks = 3;

function serialThroughput(config: EncoderConfig): Timing['throughput'] {
  const code = config.codes[0]!;
  const clocksFor = (steps: number): number =>
    code.mode === 'tcm' ? 3 * steps : sentCount(code, steps);
  if (config.termination === 'tailBiting') {
    const { maxBlock } = config;
    return { beats: settlingBlocks * maxBlock, clocks: settlingBlocks * clocksFor(maxBlock) };
  }
  const beats = code.keep.length * ceilDiv(settlingSteps, code.keep.length);
  return { beats, clocks: clocksFor(beats) };
}

/** For the first code set. Tail-biting is timed on blocks of `maxBlock` steps. */
export function timing(config: EncoderConfig): Timing {
  const storing = config.termination === 'tailBiting' ? config.maxBlock - 1 + storeLatency : 0;
  const isSerial = config.outputMode === 'serial';
  return {
    latency: storing + 1,
    throughput: isSerial ? serialThroughput(config) : { beats: 1, clocks: 1 },
  };
}
