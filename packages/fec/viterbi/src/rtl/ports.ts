import { avalonSink, avalonSource } from '@ip/avalon';
import { range } from '@ip/common';
import { inBundle, input, output, pack, uint } from '@ip/hdl';
import type { DomainSpecs, Inside, Outside, PortPart, PortSpec, Type, UInt, Wire } from '@ip/hdl';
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

/** A bit shows in `numerr` this many clocks after its `source_val`. */
export const countLatency = 2;

/** What a bus is to a wrapper. `ber_clear` and the status buses do not keep time with the beats. */
function partsOf(config: ViterbiConfig, name: InputField | OutputField): PortPart[] {
  const width = widthOf(config, name);
  switch (name) {
    case 'rr':
      return range(config.fields).map((field) => {
        return { name: `rr${field}`, width: config.softBits, role: 'data' };
      });
    case 'decbit':
      return [{ name, width, role: 'data' }];
    case 'numerr':
      return [{ name, width, role: 'user', delay: countLatency }];
    case 'ber_clear':
    case 'normalizations':
    case 'bestmet':
    case 'bestadd':
      return [{ name, width }];
    default:
      return [{ name, width, role: 'user' }];
  }
}

export function ports(config: ViterbiConfig) {
  const { packedPorts } = config;
  function bus<I, O>(
    bundle: string,
    fields: readonly (InputField | OutputField)[],
    declare: (type: Type<UInt>) => PortSpec<I, O>,
  ): PortSpec<I, O> | undefined {
    const parts = fields.flatMap((field) => partsOf(config, field));
    const width = parts.reduce((sum, part) => sum + part.width, 0);
    if (width === 0) return undefined;
    const { role } = parts[0]!;
    const port = declare(uint(width));
    return role === undefined ? port : inBundle({ bundle, role, parts }, port);
  }
  const into = (fields: readonly InputField[]): PortSpec<UInt, Wire<UInt>> | undefined =>
    bus('sink', fields, input<UInt>);
  const outOf = (fields: readonly OutputField[]): PortSpec<Wire<UInt>, UInt> | undefined =>
    bus('source', fields, output<UInt>);

  return {
    sink: avalonSink({ ...handshake, packets: true, looseFraming: true }),
    sink_data: into(packedPorts ? inputFields : []),
    ...byField(inputFields, (field) => into(packedPorts ? [] : [field])),
    source: avalonSource({ ...handshake, packets: config.hasPackets }),
    out_data: outOf(packedPorts ? outputFields : []),
    ...byField(outputFields, (field) => outOf(packedPorts ? [] : [field])),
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
