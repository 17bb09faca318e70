import { ceilDiv, clog2 } from '@ip/common';
import type { Code } from '@ip/trellis';
import type { ViterbiConfig } from '../config.js';

/** The sizes and shape of the hardware. */
export interface Plan {
  readonly codes: readonly Code[];
  readonly stateBits: number;
  /** Symbols in a step, and fields in `rr`, which are more with TCM. */
  readonly lanes: number;
  readonly fields: number;
  readonly softBits: number;
  readonly metricBits: number;
  readonly errorCountBits: number;
  readonly traceback: number;
  readonly chunk: number;
  readonly maxBlock: number;
  readonly acsUnits: number;
  readonly clocksPerStep: number;
  readonly isHybrid: boolean;
  readonly isContinuous: boolean;
  readonly isTailBiting: boolean;
  readonly hasFinder: boolean;
  readonly hasEstimator: boolean;
  /** Bits leave while a packet goes on. */
  readonly slides: boolean;
  readonly endsAtBest: boolean;
  /** A bit a clock from sliding tracebacks takes two steps a clock. */
  readonly tracers: 1 | 2;
  /** The most steps in one job. */
  readonly longestTrace: number;
  /** Steps that the survivor memory holds, from their permit until their bit leaves. */
  readonly ring: number;
  /** A word of survivors holds this many states from each half of the trellis. */
  readonly wordStates: number;
}

/** Covers the registers between a permit and the output, with the deepest finder. */
const pipelineClocks = 44;
const ramRows = 256;

/** Places for the decoder never to wait for one while its output flows. */
function placesNeeded(config: ViterbiConfig): number {
  const { traceback, chunk, maxBlock, clocksPerBit } = config;
  if (config.isTailBiting) return maxBlock + traceback;
  if (config.holdsBlock) return maxBlock;
  // A final traceback of nearly two chunks may queue behind a sliding one.
  if (!config.isHybrid) return (config.hasPackets ? 5 : 4) * traceback + pipelineClocks;
  const longest = traceback + chunk;
  return longest + ceilDiv(2 * longest + clocksPerBit + pipelineClocks, clocksPerBit) + 2;
}

export function planOf(config: ViterbiConfig): Plan {
  const { isHybrid, isTailBiting, holdsBlock, traceback, chunk, acsUnits } = config;
  const stateBits = config.maxConstraintLength - 1;
  const places = placesNeeded(config);
  return {
    codes: config.codes,
    stateBits,
    lanes: config.maxOutputs,
    fields: config.fields,
    softBits: config.softBits,
    metricBits: config.metricBits,
    errorCountBits: config.errorCountBits,
    traceback,
    chunk,
    maxBlock: config.maxBlock,
    acsUnits,
    clocksPerStep: config.clocksPerBit,
    isHybrid,
    isContinuous: !config.hasPackets,
    isTailBiting,
    hasFinder: config.bestStateFinder,
    hasEstimator: config.berEstimator,
    slides: !holdsBlock,
    endsAtBest: config.termination !== 'terminated',
    tracers: isHybrid || holdsBlock ? 1 : 2,
    longestTrace: holdsBlock ? places : traceback + chunk,
    // A power of two wraps for free, but above one RAM's rows it could waste whole RAMs.
    ring: places <= ramRows ? 2 ** clog2(places) : ramRows * ceilDiv(places, ramRows),
    // The tracer does not know a state's lowest two bits when it gives the address.
    wordStates: isHybrid ? Math.max(acsUnits, 4) : 2 ** (stateBits - 1),
  };
}
