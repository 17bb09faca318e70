import { clog2, ParameterRefusal } from '@ip/common';
import { choice, type ParamsOf } from '@ip/core';
import { codeParams, resolveCodes, wordWidth, type Code, type Codes } from '@ip/trellis';

export const params = {
  ...codeParams,
  outputMode: choice(['word', 'serial'], {
    default: 'word',
    doc: 'word gives a step on each clock, with a mask for puncturing; serial gives a sent bit',
  }),
};

export type EncoderParams = ParamsOf<typeof params>;

export interface EncoderConfig extends EncoderParams, Codes {
  /** Bits in `sink_dat`. */
  readonly inputWidth: number;
  /** Bits in the widest step of any code set. */
  readonly wordWidth: number;
  /** Bits in `sel_code`. */
  readonly selectWidth: number;
}

export function derive(p: EncoderParams): EncoderConfig {
  const codes = resolveCodes(p);
  // A saved parameter file states every value, so the default must pass.
  if (p.termination !== 'tailBiting' && p.maxBlock !== params.maxBlock.default) {
    throw new ParameterRefusal('maxBlock', 'only termination=tailBiting limits a block');
  }
  return {
    ...p,
    ...codes,
    inputWidth: codes.hasTcm ? 2 : 1,
    wordWidth: Math.max(...codes.codes.map(wordWidth)),
    selectWidth: Math.max(1, clog2(codes.codes.length)),
  };
}

/** Whether the core encodes a block of this many steps, or drops it. */
export function allowsLength(config: EncoderConfig, code: Code, steps: number): boolean {
  if (config.termination !== 'tailBiting') return true;
  return steps >= code.constraintLength - 1 && steps <= config.maxBlock;
}
