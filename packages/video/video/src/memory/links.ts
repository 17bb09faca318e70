import { avalonMaster, burstPortOptions } from '@ip/avalon';
import type { AvalonMaster, BurstMasterOptions, BurstOptions } from '@ip/avalon';
import { inDomain, type Builder, type DomainSpecs, type PortSpec } from '@ip/hdl';

/** A bursting Avalon-MM master. */
export interface MasterLink extends BurstOptions {
  /** The start of its ports' names. */
  readonly name: string;
  readonly direction: 'read' | 'write';
  readonly dataWidth: number;
  /** The start of the names of its own clock and reset, which other masters may share. */
  readonly domain?: string;
}

/** The memory behind all of a core's masters. */
export interface MemoryLink {
  readonly base: number;
  readonly bytes: number;
  /** For a memory that `load` events fill, anywhere: the bytes that a simulation must hold. */
  readonly capacity?: number;
}

export interface VideoMaster extends MasterLink {
  readonly port: AvalonMaster;
}

export function masterDomains(masters: readonly MasterLink[] = []): DomainSpecs {
  const pinsOf = (name: string): DomainSpecs[string] => ({
    clock: `${name}_clock`,
    reset: { name: `${name}_reset`, async: true },
  });
  return Object.fromEntries(
    masters.flatMap(({ domain }) => (domain === undefined ? [] : [[domain, pinsOf(domain)]])),
  );
}

export function masterPort(link: MasterLink): PortSpec {
  const port: PortSpec = avalonMaster(burstPortOptions(link.direction, link.dataWidth, link));
  return link.domain === undefined ? port : inDomain(link.domain, port);
}

/** What `burstReader` and `burstWriter` take for a master. */
export function burstOptions(m: Builder, link: MasterLink): BurstMasterOptions {
  const { fifoDepth, burstTarget, boundary, domain } = link;
  const own = domain === undefined ? undefined : m.in(domain).domain;
  return { fifoDepth, burstTarget, boundary, domain: own };
}
