import { atlanticSlaveSink, atlanticSlaveSource, type AtlanticOptions } from '@ip/atlantic';
import type { MasterSink, MasterSource, SlaveSink, SlaveSource } from '@ip/atlantic';
import { clog2 } from '@ip/common';
import { bool, inDomain, input, output, uint } from '@ip/hdl';
import type { Bool, DomainSpecs, PortSpec, UInt, Wire } from '@ip/hdl';
import type { Config, Port } from '../config.js';
import { analogPorts, type AnalogPorts } from './analog.js';

export const domains = (): DomainSpecs => ({
  main: { clock: 'clk', reset: { name: 'mreset_n', activeLow: true, async: true } },
  rx: { clock: 'rxclk' },
});

export const bundleOf = <Side extends 't' | 'r'>(side: Side, port: Port): Side | `${Side}h` =>
  port.name === 'priority' ? `${side}h` : side;

export function linkOf(c: Config, side: 't' | 'r', port: Port): AtlanticOptions {
  const isPriority = port.name === 'priority';
  return {
    prefix: bundleOf(side, port),
    width: 8 * c.bytes,
    packets: !port.isStream,
    addressWidth: clog2(port.channels),
    ...(isPriority && side === 't' && { flow: 'packet' }),
    ...(isPriority && side === 'r' && c.retry && { error: 'none' }),
  };
}

export type Ports = AnalogPorts &
  Record<'t' | 'th', PortSpec<SlaveSink, MasterSource> | undefined> &
  Record<'r' | 'rh', PortSpec<SlaveSource, MasterSink> | undefined> &
  Record<'status_port' | 'tx_bits', PortSpec<Wire<UInt>, UInt>> &
  Record<'rx_bits' | 'signal_detect', PortSpec<UInt, Wire<UInt>>> & {
    transceiver_locked: PortSpec<Bool, Wire<Bool>>;
    transceiver_reset: PortSpec<Wire<Bool>, Bool>;
  };

export function ports(c: Config): Ports {
  const { regular, priority, lanes } = c;
  return {
    t: regular && atlanticSlaveSink(linkOf(c, 't', regular)),
    r: regular && atlanticSlaveSource(linkOf(c, 'r', regular)),
    th: priority && atlanticSlaveSink(linkOf(c, 't', priority)),
    rh: priority && atlanticSlaveSource(linkOf(c, 'r', priority)),
    status_port: output(uint(16)),
    tx_bits: output(uint(20 * lanes)),
    rx_bits: inDomain('rx', input(uint(20 * lanes))),
    signal_detect: inDomain(null, input(uint(lanes))),
    transceiver_locked: inDomain(null, input(bool)),
    transceiver_reset: output(bool),
    ...analogPorts(c),
  };
}
