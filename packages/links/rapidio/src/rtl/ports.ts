import { atlanticSlaveSink, atlanticSlaveSource, type AtlanticOptions } from '@ip/atlantic';
import type { MasterSink, MasterSource, SlaveSink, SlaveSource } from '@ip/atlantic';
import { bool, inDomain, input, output, uint } from '@ip/hdl';
import type { Bool, DomainSpecs, Inside, PortSpec, UInt, Wire } from '@ip/hdl';
import { levelBits, type LinkConfig } from '../params.js';

export type InputPin<S extends Bool | UInt> = PortSpec<S, Wire<S>>;
export type OutputPin<S extends Bool | UInt> = PortSpec<Wire<S>, S>;

/** Clocks from the fall of `atxdav` in which a packet may still begin. */
export const startDelay = 3;

/** Pulses on the transmit clock. */
export const sendingMonitors = [
  'packet_transmitted',
  'packet_cancelled',
  'packet_accepted',
  'packet_retry',
  'packet_not_accepted',
  'resetRequest',
  'multicastEvent',
] as const;

/** Pulses on the receive clock. */
export const receivingMonitors = ['packet_crc_error', 'symbol_error'] as const;

type Monitor = (typeof sendingMonitors)[number] | (typeof receivingMonitors)[number];
type Threshold = `rx_threshold_${0 | 1 | 2}`;

export type LinkPorts = Record<'atx', PortSpec<SlaveSink, MasterSource>> &
  Record<'arx', PortSpec<SlaveSource, MasterSink>> &
  Record<'input_enable' | 'output_enable' | 'sel' | 'read', InputPin<Bool>> &
  Record<Threshold | 'addr' | 'wdata' | 'ef_ptr', InputPin<UInt>> &
  Record<Monitor | 'atxovf' | 'dtack', OutputPin<Bool>> &
  Record<'atxwlevel' | 'arxwlevel' | 'rdata' | 'port_response_timeout', OutputPin<UInt>>;

export type LinkPins = Inside<LinkPorts>;

/** A core's other domains are `tx`, which is its first, and `rx`. */
export const userDomains: DomainSpecs = {
  atx: { clock: 'atxclk', reset: { name: 'atxreset_n', activeLow: true, async: true } },
  arx: { clock: 'arxclk', reset: { name: 'arxreset_n', activeLow: true, async: true } },
};

export const writerLink = (c: LinkConfig): AtlanticOptions => ({
  width: c.dataWidth,
  prefix: 'atx',
  flow: 'packet',
  startDelay,
});

export const readerLink = (c: LinkConfig): AtlanticOptions => ({
  width: c.dataWidth,
  prefix: 'arx',
});

function pulses<N extends string>(domain: string, names: readonly N[]): Record<N, OutputPin<Bool>> {
  const entries = names.map((name) => [name, inDomain(domain, output(bool))]);
  return Object.fromEntries(entries) as Record<N, OutputPin<Bool>>;
}

export function linkPorts(c: LinkConfig): LinkPorts {
  const threshold = inDomain('rx', input(uint(levelBits(c.rxBlocks))));
  return {
    atx: inDomain('atx', atlanticSlaveSink(writerLink(c))),
    atxwlevel: inDomain('atx', output(uint(levelBits(c.txBlocks)))),
    atxovf: inDomain('atx', output(bool)),
    arx: inDomain('arx', atlanticSlaveSource(readerLink(c))),
    arxwlevel: inDomain('arx', output(uint(levelBits(c.rxBlocks)))),
    rx_threshold_0: threshold,
    rx_threshold_1: threshold,
    rx_threshold_2: threshold,
    input_enable: input(bool),
    output_enable: input(bool),
    sel: inDomain(null, input(bool)),
    addr: inDomain(null, input(uint(15))),
    read: inDomain(null, input(bool)),
    wdata: inDomain(null, input(uint(32))),
    rdata: output(uint(32)),
    dtack: output(bool),
    ef_ptr: input(uint(16)),
    port_response_timeout: output(uint(24)),
    ...pulses('tx', sendingMonitors),
    ...pulses('rx', receivingMonitors),
  };
}
