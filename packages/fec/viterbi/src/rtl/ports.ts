import { avalonSink, avalonSource } from '@ip/avalon';
import { inBundle, input, output, pack, uint } from '@ip/hdl';
import type { DomainSpecs, Inside, Outside, PortSpec, UInt, Wire } from '@ip/hdl';
import type { ViterbiConfig } from '../config.js';

/** The fields of `sink_data` and of `out_data`, from the low end. */
export const inputFields = [
  'rr',
  'eras_sym',
  'bm_init_value',
  'bm_init_state',
  'tr_init_state',
  'tb_length',
  'tb_type',
  'sel_code',
  'ber_clear',
  'state_node_sync',
] as const;
const outputFields = ['decbit', 'normalizations', 'bestmet', 'bestadd', 'numerr'] as const;

export type InputField = (typeof inputFields)[number];
type OutputField = (typeof outputFields)[number];

/** The buses by name, packed or not. One that the core lacks has no bits. */
export type Inputs = Readonly<Record<InputField, UInt>>;
export type Outputs = Readonly<Record<OutputField, UInt>>;

/** The handshake alone: the buses have names of their own, and some change between beats. */
export const handshake = {
  data: uint(0),
  readyLatency: 1,
  names: { data: 'none', valid: 'val', ready: 'rdy', sop: 'sop', eop: 'eop' },
} as const;

/** A beat of that handshake, less its packet markers. */
export const noSidebands = { data: 0, channel: 0, error: 0, empty: 0 } as const;

export function domains(): DomainSpecs {
  return { main: { clock: 'clk', reset: { name: 'reset', async: true } } };
}

function widthOf({ widths }: ViterbiConfig, field: InputField | OutputField): number {
  return field === 'decbit' ? 1 : widths[field];
}

function byField<F extends string, T>(fields: readonly F[], make: (field: F) => T): Record<F, T> {
  return Object.fromEntries(fields.map((field) => [field, make(field)])) as Record<F, T>;
}

function dataOf<I, O>(bundle: string, port?: PortSpec<I, O>): PortSpec<I, O> | undefined {
  return port && inBundle({ bundle, role: 'data' }, port);
}

export function ports(config: ViterbiConfig) {
  const { packedPorts } = config;
  const own = (field: InputField | OutputField): number =>
    packedPorts ? 0 : widthOf(config, field);
  const joined = (fields: readonly (InputField | OutputField)[]): number =>
    packedPorts ? fields.reduce((sum, field) => sum + widthOf(config, field), 0) : 0;
  const into = (width: number): PortSpec<UInt, Wire<UInt>> | undefined =>
    width > 0 ? input(uint(width)) : undefined;
  const outOf = (width: number): PortSpec<Wire<UInt>, UInt> | undefined =>
    width > 0 ? output(uint(width)) : undefined;

  return {
    sink: avalonSink({ ...handshake, packets: true }),
    sink_data: dataOf('sink', into(joined(inputFields))),
    ...byField(inputFields, (field) => into(own(field))),
    source: avalonSource({ ...handshake, packets: config.hasPackets }),
    out_data: dataOf('source', outOf(joined(outputFields))),
    ...byField(outputFields, (field) => outOf(own(field))),
    error: output(uint(config.widths.error)),
  };
}

export type ViterbiPorts = ReturnType<typeof ports>;
export type ViterbiInside = Inside<ViterbiPorts>;
export type ViterbiOutside = Outside<ViterbiPorts>;

function readBuses<F extends InputField | OutputField>(
  config: ViterbiConfig,
  fields: readonly F[],
  packed: UInt | undefined,
  apart: Readonly<Record<F, UInt | undefined>>,
): Record<F, UInt> {
  let low = 0;
  return byField(fields, (field) => {
    const width = widthOf(config, field);
    low += width;
    return packed?.slice(low - 1, low - width) ?? apart[field] ?? uint(0).zero;
  });
}

function driveBuses<F extends string>(
  fields: readonly F[],
  packed: Wire<UInt> | undefined,
  apart: Readonly<Record<F, Wire<UInt> | undefined>>,
  values: Readonly<Record<F, UInt>>,
): void {
  packed?.set(pack(fields.map((field) => values[field])));
  for (const field of fields) apart[field]?.set(values[field]);
}

export function readInputs(config: ViterbiConfig, io: ViterbiInside): Inputs {
  return readBuses(config, inputFields, io.sink_data, io);
}

export function driveOutputs(io: ViterbiInside, values: Outputs): void {
  driveBuses(outputFields, io.out_data, io, values);
}

export function driveInputs(dut: ViterbiOutside, values: Inputs): void {
  driveBuses(inputFields, dut.sink_data, dut, values);
}

export function readOutputs(config: ViterbiConfig, dut: ViterbiOutside): Outputs {
  return readBuses(config, outputFields, dut.out_data, dut);
}
