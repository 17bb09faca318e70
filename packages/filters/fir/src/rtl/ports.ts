import {
  avalonSink,
  avalonSlavePins,
  avalonSource,
  type AvalonSlavePin,
  type AvalonStOptions,
} from '@ip/avalon';
import { clog2 } from '@ip/common';
import {
  bool,
  inDomain,
  input,
  IntType,
  output,
  sint,
  struct,
  uint,
  vec,
  type DomainSpecs,
  type Inside,
  type Int,
  type Outside,
  type PortSpec,
  type Signal,
  type SInt,
  type Struct,
  type UInt,
  type Vec,
} from '@ip/hdl';
import type { FirConfig } from '../config.js';
import { outputBacklog } from './plan.js';

/** What one input wire carries on a beat. */
export type SinkWord = Struct<{ sample: Int; bank: UInt }>;

export const errorCodes = { missingSop: 1, missingEop: 2, other: 3 } as const;

function streamOptions({ backpressure }: FirConfig): Omit<AvalonStOptions<Signal>, 'data'> {
  return { ready: backpressure, errorWidth: 2, names: { sop: 'sop', eop: 'eop' } };
}

export function sinkOptions(config: FirConfig): AvalonStOptions<Vec<SinkWord>> {
  const { inputWidth, inputSigned, bankBits, sink } = config;
  const word = struct({ sample: new IntType(inputWidth, inputSigned), bank: uint(bankBits) });
  return { ...streamOptions(config), data: vec(word, sink.wires), packets: sink.perWire > 1 };
}

export function sourceOptions(config: FirConfig): AvalonStOptions<Vec<SInt>> {
  const { wires, perWire } = config.source;
  const data = vec(sint(config.output.width), wires);
  return { ...streamOptions(config), data, packets: perWire > 1, channelWidth: clog2(perWire) };
}

export function domains({ bus }: FirConfig): DomainSpecs {
  const main = { clock: 'clk', reset: { name: 'reset_n', activeLow: true, async: true } };
  const busPins = { clock: 'coeff_in_clk', reset: { name: 'coeff_in_areset', async: true } };
  return bus === undefined ? { main } : { main, bus: busPins };
}

export function ports(config: FirConfig) {
  const { bus, isWritable, isReadable } = config;
  const { addressWidth = 0, dataWidth = 0 } = bus ?? {};
  const access = { read: isReadable, write: isWritable, readLatency: Number(isReadable) };
  const join = bus && avalonSlavePins('coeff', { addressWidth, dataWidth, ...access });
  const onBus = <I, O>(
    isThere: boolean,
    role: AvalonSlavePin,
    port: PortSpec<I, O>,
  ): PortSpec<I, O> | undefined => (isThere ? inDomain('bus', join!(role, port)) : undefined);
  const backlog = config.backpressure ? undefined : outputBacklog(config);

  return {
    ast_sink: avalonSink(sinkOptions(config)),
    ast_source: avalonSource({ ...sourceOptions(config), backlog }),
    coeff_in_address: onBus(bus !== undefined, 'address', input(uint(addressWidth))),
    coeff_in_we: onBus(isWritable, 'write', input(bool)),
    coeff_in_data: onBus(isWritable, 'writedata', input(sint(dataWidth))),
    coeff_out_valid: onBus(isReadable, 'hit', output(bool)),
    coeff_out_data: onBus(isReadable, 'readdata', output(sint(dataWidth))),
  };
}

export type FirPorts = ReturnType<typeof ports>;
export type FirInside = Inside<FirPorts>;
export type FirOutside = Outside<FirPorts>;
