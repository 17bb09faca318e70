// The hardware of either direction.
import type { Builder, DomainSpecs, Inside, ModuleDefinition, PortSpecs } from '@ip/hdl';
import type { Config } from './config.js';
import { rxDomains, rxPorts, rxRtl } from './rtl/rx/index.js';
import { txDomains, txPorts, txRtl } from './rtl/tx/index.js';

export const domains = (c: Config): DomainSpecs =>
  (c.direction === 'rx' ? rxDomains : txDomains)(c);

export const ports = (c: Config): PortSpecs => (c.direction === 'rx' ? rxPorts : txPorts)(c);

export function rtl(m: Builder, io: Inside<PortSpecs>, c: Config): void {
  (c.direction === 'rx' ? rxRtl : txRtl)(m, io, c);
}

export const endModule: ModuleDefinition<Config> = { name: 'far_end', domains, ports, rtl };
