import { clog2, ParameterRefusal } from '@ip/common';
import { defaultSoftStep, resolveCodes, type Codes } from '@ip/trellis';
import { maxTestBits, type ViterbiParams } from './params.js';
import { checkRules } from './rules.js';

/** The width of each port besides the handshake. A port of width 0 does not exist. */
export interface PortWidths {
  readonly rr: number;
  readonly eras_sym: number;
  readonly sel_code: number;
  readonly state_node_sync: number;
  readonly ber_clear: number;
  readonly tb_type: number;
  readonly tb_length: number;
  readonly tr_init_state: number;
  readonly bm_init_state: number;
  readonly bm_init_value: number;
  readonly numerr: number;
  readonly bestadd: number;
  readonly bestmet: number;
  readonly normalizations: number;
  readonly error: number;
}

/** The parameters, and what follows from them. */
export interface ViterbiConfig extends ViterbiParams, Codes {
  readonly bestStateFinder: boolean;
  readonly traceback: number;
  readonly softStep: number;
  readonly bitsPerBlock: number;
  /** As built: a hybrid core has at least 5. */
  readonly maxConstraintLength: number;
  /** Fields of `softBits` in `rr`: `maxOutputs`, and at least 4 with TCM. */
  readonly fields: number;
  readonly metricBits: number;
  readonly clocksPerBit: number;
  /** Bits from one sliding traceback. In a parallel core it follows a packet's `tb_length`. */
  readonly chunk: number;
  readonly isHybrid: boolean;
  /** False for `continuous`, which has no `source_sop` and `source_eop`. */
  readonly hasPackets: boolean;
  /** Whether the core wraps each block round. `continuous` ignores `termination`. */
  readonly isTailBiting: boolean;
  /** Whether bits leave only after a packet's end, so that `maxBlock` limits it. */
  readonly holdsBlock: boolean;
  readonly widths: PortWidths;
}

const minHybridLength = 5;

function hybridClocks(constraintLength: number, acsUnits: number): number {
  const most = 2 ** (constraintLength - minHybridLength);
  if (acsUnits > most) {
    const limit = `constraint length ${constraintLength} allows at most ${most}`;
    throw new ParameterRefusal('acsUnits', `found ${acsUnits}, but ${limit}`);
  }
  const passes = 2 ** (constraintLength - 2) / acsUnits;
  return passes === 8 ? 10 : passes;
}

/** The smallest chunk whose steps leave time for its traceback. */
function hybridChunk(traceback: number, clocksPerBit: number): number {
  let chunk = 8;
  while (traceback + chunk + 8 > chunk * clocksPerBit) chunk *= 2;
  return chunk;
}

function testBlockBits(p: ViterbiParams, constraintLength: number, holdsBlock: boolean): number {
  const tail = p.termination === 'terminated' ? constraintLength - 1 : 0;
  const most = holdsBlock ? p.maxBlock - tail : maxTestBits;
  const least = Math.min(constraintLength, most);
  const bits = p.bitsPerBlock ?? Math.min(200, most);
  if (bits < least || bits > most) {
    const limit = bits < least ? `it must be ${least} or more` : `maxBlock leaves room for ${most}`;
    throw new ParameterRefusal('bitsPerBlock', `found ${bits}, but ${limit}`);
  }
  if (bits * p.blocks > maxTestBits) {
    const found = `times bitsPerBlock it is ${bits * p.blocks}`;
    throw new ParameterRefusal('blocks', `${found}, but the limit is ${maxTestBits}`);
  }
  return bits;
}

function portWidths(config: Omit<ViterbiConfig, 'widths'>): PortWidths {
  const { hasPackets, isHybrid, berEstimator, bestStateFinder, metricBits } = config;
  const stateBits = config.maxConstraintLength - 1;
  return {
    rr: config.fields * config.softBits,
    eras_sym: config.maxOutputs,
    sel_code: Math.max(1, clog2(config.codes.length)),
    state_node_sync: config.nodeSync ? clog2(config.maxOutputs) : 0,
    ber_clear: berEstimator ? 1 : 0,
    tb_type: hasPackets ? 1 : 0,
    tb_length: hasPackets ? clog2(config.traceback + 1) : 0,
    tr_init_state: hasPackets ? stateBits : 0,
    bm_init_state: isHybrid ? stateBits : 0,
    bm_init_value: isHybrid ? metricBits : 0,
    numerr: berEstimator ? config.errorCountBits : 0,
    bestadd: bestStateFinder ? stateBits : 0,
    bestmet: bestStateFinder ? metricBits : 0,
    normalizations: 8,
    error: 4,
  };
}

export function derive(p: ViterbiParams): ViterbiConfig {
  const codes = resolveCodes(p);
  checkRules(p, codes);

  const isHybrid = p.architecture === 'hybrid';
  const hasPackets = p.optimization !== 'continuous';
  const isTailBiting = hasPackets && p.termination === 'tailBiting';
  const holdsBlock = isTailBiting || p.optimization === 'block';
  const maxConstraintLength = Math.max(codes.maxConstraintLength, isHybrid ? minHybridLength : 0);
  const traceback = p.traceback ?? 6 * maxConstraintLength;
  const clocksPerBit = isHybrid ? hybridClocks(maxConstraintLength, p.acsUnits) : 1;
  const maxBranchMetric = codes.maxOutputs * (2 ** p.softBits - 1);

  const config = {
    ...p,
    ...codes,
    bestStateFinder: p.bestStateFinder ?? p.optimization === 'none',
    traceback,
    softStep: p.softStep ?? defaultSoftStep(p.softBits),
    bitsPerBlock: testBlockBits(p, codes.maxConstraintLength, holdsBlock),
    maxConstraintLength,
    fields: Math.max(codes.maxOutputs, codes.hasTcm ? 4 : 0),
    metricBits: clog2(maxConstraintLength * maxBranchMetric) + 1,
    clocksPerBit,
    chunk: isHybrid ? hybridChunk(traceback, clocksPerBit) : traceback,
    isHybrid,
    hasPackets,
    isTailBiting,
    holdsBlock,
  };
  return { ...config, widths: portWidths(config) };
}
