import { ParameterRefusal } from '@ip/common';
import { int, type ParamsOf } from '@ip/core';
import { bitPorts, checkedFormat, controlParams, f64, flagsParam } from '@ip/float';
import { floatFormatParams, floatPort, oneBit, roundingParams, roundingPort } from '@ip/float';
import { statusOutputs, statusPortsParam, type FloatFormat, type Signature } from '@ip/float';

export const statusPorts = ['xo', 'xu', 'ao'] as const;

export const DEFAULT_FREQUENCY = 200;

/** From the least f64 to 2^64 times the largest. */
const weights = { min: -1074, max: 1087 };

export const params = {
  ...floatFormatParams,
  maxMsbx: int({ ...weights, default: 12, doc: 'A term of a larger exponent raises xo' }),
  msba: int({ ...weights, default: 20, doc: "The exponent of the sum's top bit, below its sign" }),
  lsba: int({ ...weights, default: -26, doc: "The exponent of the sum's last bit" }),
  targetFrequency: int({
    min: 1,
    max: 1000,
    doc: `Estimated MHz to reach; ${DEFAULT_FREQUENCY} unless latency is set`,
  }),
  latency: int({
    min: 1,
    max: 256,
    doc: 'Clocks from a term to its sum; by default enough for targetFrequency',
  }),
  subnormals: roundingParams.subnormals,
  rounding: roundingParams.rounding,
  clockEnable: controlParams.clockEnable,
  flags: flagsParam,
  statusPorts: statusPortsParam(statusPorts),
};

export const presets = {
  f32: { exponentWidth: 8, mantissaWidth: 23 },
  f64: { ...f64, maxMsbx: 24, msba: 40, lsba: -52 },
  'exact-f16': {
    exponentWidth: 5,
    mantissaWidth: 10,
    maxMsbx: 15,
    msba: 31,
    lsba: -24,
    subnormals: 'ieee',
  },
} as const;

export type AccParams = ParamsOf<typeof params>;

/** What the core computes, however it is pipelined. */
export interface Accumulation extends AccParams {
  readonly format: FloatFormat;
  readonly signature: Signature;
  /** Bits in the sum, with its sign. */
  readonly sumWidth: number;
}

/** Bit patterns. Without `n`, the term joins the present set. */
export type Term = Readonly<{ x: bigint; n?: bigint; rm?: bigint }>;
export type Total = Readonly<{ r: bigint; xo?: bigint; xu?: bigint; ao?: bigint; flags?: bigint }>;

export function accumulationOf(given: AccParams): Accumulation {
  const { maxMsbx, msba, lsba } = given;
  if (lsba >= maxMsbx) {
    throw new ParameterRefusal('lsba', `found ${lsba}, but it must be under maxMsbx, ${maxMsbx}`);
  }
  if (maxMsbx > msba) {
    throw new ParameterRefusal('maxMsbx', `found ${maxMsbx}, but it must not exceed msba, ${msba}`);
  }

  const format = checkedFormat(given);
  const startsSet = bitPorts(['n'], { ...oneBit, fallback: 0n });
  return {
    ...given,
    format,
    sumWidth: msba - lsba + 2,
    signature: {
      clock: 'clk',
      clear: 'areset',
      enable: given.clockEnable ? 'en' : undefined,
      inputs: { x: floatPort(format), ...startsSet, ...roundingPort(given) },
      outputs: { r: floatPort(format), ...statusOutputs(statusPorts, given) },
    },
  };
}
