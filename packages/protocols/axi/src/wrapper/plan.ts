// What becomes of each of a core's ports.
import { avalonMmProperties, type AvalonMmOptions, type AvalonMmProperties } from '@ip/avalon';
import { ceilDiv, clog2, Refusal } from '@ip/common';
import type { ConfiguredCore } from '@ip/core';
import { domainSpecsOf, type BundleDescription, type DomainPorts } from '@ip/hdl';
import type { AxiLiteOptions } from '../lite/ports.js';
import { linesOf, onlyDomain, piecesOf, wholeLine, type Line, type Piece } from './lines.js';
import { planStream, streamProtocols, type StreamPlan } from './stream-plan.js';

export interface Bundle extends BundleDescription {
  readonly name: string;
  readonly domain: string;
  readonly lines: readonly Line[];
}

/** An Avalon-MM slave, behind AXI4-Lite. */
export interface BusPlan {
  readonly bundle: string;
  /** The prefix of its AXI ports. */
  readonly name: string;
  readonly domain: string;
  readonly avalon: AvalonMmProperties;
  readonly options: AxiLiteOptions;
  /** By role. */
  readonly pieces: ReadonlyMap<string, Piece>;
}

export interface DomainPlan {
  readonly pins: DomainPorts;
  /** Whether the reset reaches the core. */
  readonly resetsCore: boolean;
}

export interface Plan {
  readonly core: ConfiguredCore;
  readonly lines: readonly Line[];
  readonly domains: Readonly<Record<string, DomainPlan>>;
  readonly streams: readonly StreamPlan[];
  readonly buses: readonly BusPlan[];
  /** What passes through under its own name. */
  readonly pins: readonly Piece[];
  /** The bundles among those pins, each with the reason. */
  readonly unwrapped: Readonly<Record<string, string>>;
}

function bundlesAmong(lines: readonly Line[]): Bundle[] {
  const bundles = new Map<string, Bundle>();
  for (const { member, domain } of lines) {
    if (member?.description === undefined || domain === null || bundles.has(member.bundle))
      continue;
    const own = lines.filter((line) => line.member?.bundle === member.bundle);
    bundles.set(member.bundle, { ...member.description, name: member.bundle, domain, lines: own });
  }
  return [...bundles.values()];
}

const avalonOf = ({ properties }: Bundle): AvalonMmProperties =>
  avalonMmProperties(properties as unknown as AvalonMmOptions);

function whyUnwrapped(bundle: Bundle): string | undefined {
  const { protocol, initiates } = bundle;
  if (streamProtocols.includes(protocol)) return undefined;
  if (protocol !== 'avalon-mm') return `its protocol is ${protocol}`;
  if (initiates) return 'it is an Avalon-MM master';

  const { maxBurst, dataWidth, byteEnable, symbolWidth, addressWidth } = avalonOf(bundle);
  if (maxBurst > 1) return 'it is an Avalon-MM slave with bursts';
  if (dataWidth > 64) return 'it is an Avalon-MM slave of more than 64 bits';
  if (addressWidth > 61) return 'it is an Avalon-MM slave of more than 61 address bits';
  if (byteEnable && symbolWidth !== 8) return 'it is an Avalon-MM slave whose lanes are not bytes';
  return undefined;
}

function planBus(bundle: Bundle, name: string): BusPlan {
  const avalon = avalonOf(bundle);
  const dataWidth = avalon.dataWidth > 32 ? 64 : 32;
  const addressWidth = avalon.addressWidth - avalon.wordShift + clog2(ceilDiv(dataWidth, 8));
  const pieces = new Map(bundle.lines.map((line) => [line.member!.role, wholeLine(line)]));
  const { domain } = bundle;
  return {
    bundle: bundle.name,
    name,
    domain,
    avalon,
    options: { addressWidth, dataWidth },
    pieces,
  };
}

function prefixOf({ protocol, initiates }: Bundle): string {
  if (protocol === 'avalon-mm') return 's_axil';
  return initiates ? 'm_axis' : 's_axis';
}

/** The only one of its kind has the bare prefix. A load never does, so options rename nothing. */
function nameOf(bundle: Bundle, all: readonly Bundle[]): string {
  const prefix = prefixOf(bundle);
  const peers = all.filter((other) => other.protocol !== 'load' && prefixOf(other) === prefix);
  return peers.length === 1 && peers[0] === bundle ? prefix : `${prefix}_${bundle.name}`;
}

function planDomains(core: ConfiguredCore): Plan['domains'] {
  const own = Object.entries(domainSpecsOf(core.module(), undefined));
  const specs = own.length > 0 ? own : [[onlyDomain, { clock: 'clk' }] as [string, DomainPorts]];
  const entries = specs.map(([domain, spec], index) => {
    const prefix = index === 0 ? '' : `${domain}_`;
    const async = spec !== 'inherited' && spec.reset?.async === true;
    const reset = { name: `${prefix}aresetn`, activeLow: true, async };
    const resetsCore = spec === 'inherited' || spec.reset !== undefined;
    return [domain, { pins: { clock: `${prefix}aclk`, reset }, resetsCore }] as const;
  });
  return Object.fromEntries(entries);
}

export function planOf(core: ConfiguredCore): Plan {
  const lines = linesOf(core.module());
  const bundles = bundlesAmong(lines);
  const wrapped = bundles.filter((bundle) => whyUnwrapped(bundle) === undefined);
  if (wrapped.length === 0) {
    const reasons = bundles.map((bundle) => `; ${bundle.name}: ${whyUnwrapped(bundle)}`).join('');
    throw new Refusal(
      `${core.declaration.id} has no stream or register bus to put on AXI${reasons}`,
    );
  }

  const streams = wrapped.filter(({ protocol }) => protocol !== 'avalon-mm');
  const buses = wrapped.filter(({ protocol }) => protocol === 'avalon-mm');
  const isWrapped = new Set(wrapped.flatMap((bundle) => bundle.lines));
  const pins = lines.flatMap((line) =>
    isWrapped.has(line) ? piecesOf(line).filter(({ role }) => role === undefined) : wholeLine(line),
  );
  const others = bundles.filter((bundle) => !wrapped.includes(bundle));
  return {
    core,
    lines,
    domains: planDomains(core),
    streams: streams.map((bundle) => planStream(bundle, nameOf(bundle, wrapped), streams)),
    buses: buses.map((bundle) => planBus(bundle, nameOf(bundle, wrapped))),
    pins,
    unwrapped: Object.fromEntries(others.map((bundle) => [bundle.name, whyUnwrapped(bundle)!])),
  };
}
