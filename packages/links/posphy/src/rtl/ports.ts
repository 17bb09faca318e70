import { atlanticMasterSink, atlanticMasterSource } from '@ip/atlantic';
import { atlanticSlaveSink, atlanticSlaveSource, type AtlanticPort } from '@ip/atlantic';
import { bool, inDomain, input, output, uint } from '@ip/hdl';
import type { Bool, DomainPorts, DomainSpecs, Outside, PortSpec, UInt, Wire } from '@ip/hdl';
import { isTransmit, type Bus } from '../bus.js';
import { isBus, type Path, type Structure } from '../structure.js';
import { faultNames, type FaultName } from './path.js';
import { busPorts, type Pins } from './pins.js';

export type BPort = Pins | AtlanticPort;

type ResetPin = `${string}reset_n`;

export type Ports = Readonly<
  Record<ResetPin, PortSpec<Bool, Wire<Bool>> | undefined> &
    Record<'a', PortSpec<Pins, Pins>> &
    Record<`b${number}`, PortSpec<BPort, BPort>> &
    Record<`${string}_${FaultName}`, PortSpec<Wire<UInt>, UInt> | undefined>
>;

function clockPins(prefix: string, bus?: Bus): DomainPorts {
  const letter = bus === undefined ? '' : isTransmit(bus) ? 't' : 'r';
  const clock = bus === undefined ? `${prefix}_clk` : `${prefix}_${letter}fclk`;
  return { clock, reset: { name: `${prefix}_${letter}reset_n`, activeLow: true, async: true } };
}

export function domainsOf({ a, paths }: Structure): DomainSpecs {
  const own = paths
    .filter(({ domain }) => domain !== 'a')
    .map(
      ({ domain, b }) =>
        [domain, clockPins(domain, domain !== 'b' && isBus(b) ? b : undefined)] as const,
    );
  return { a: clockPins('a', a), ...Object.fromEntries(own) };
}

/** The reset pins of B ports on A's clock. A clock has one domain, so they are plain inputs. */
export function ownResetsOf({ paths }: Structure): ResetPin[] {
  return paths
    .filter(({ hasOwnReset }) => hasOwnReset === true)
    .map(({ name, b }) => clockPins(name, isBus(b) ? b : undefined).reset!.name as ResetPin);
}

/** Drives those pins of an instance. While they are high, A's reset alone rules. */
export function releaseOwnResets(
  ports: Outside<Ports>,
  structure: Structure,
  isReleased: Bool = bool.of(true),
): void {
  for (const pin of ownResetsOf(structure)) ports[pin]!.set(isReleased);
}

function portsOfB({ a }: Structure, { b }: Path): PortSpec<BPort, BPort> {
  if (isBus(b)) return busPorts(b);
  if (a.direction === 'source') {
    return b.role === 'slave' ? atlanticSlaveSink(b.options) : atlanticMasterSink(b.options);
  }
  return b.role === 'slave' ? atlanticSlaveSource(b.options) : atlanticMasterSource(b.options);
}

/** An interface by which packets enter. Each of its faults has an output, with a bit a channel. */
export interface SinkInterface {
  readonly name: string;
  readonly domain: string;
  readonly channels: number;
  readonly faults: readonly FaultName[];
}

export function sinksOf({ a, paths }: Structure): SinkInterface[] {
  const faultsOf = (parity: string | undefined, canOverflow: boolean): FaultName[] =>
    faultNames.filter((name) =>
      name === 'parity_error' ? parity !== 'none' : name !== 'overflow' || canOverflow,
    );
  if (a.direction === 'sink') {
    const faults = faultsOf(
      a.parity,
      paths.some(({ fifo }) => fifo !== undefined),
    );
    return [{ name: 'a', domain: 'a', channels: paths.length, faults }];
  }
  return paths.map(({ name, domain, b, fifo }) => {
    const faults = faultsOf(isBus(b) ? b.parity : b.options.parity, fifo?.bMarks !== undefined);
    return { name, domain, channels: 1, faults };
  });
}

export function portsOf(structure: Structure): Ports {
  const bPorts = structure.paths.map(
    (path) => [path.name, inDomain(path.domain, portsOfB(structure, path))] as const,
  );
  const faults = sinksOf(structure).flatMap(({ name, domain, channels, faults: names }) =>
    names.map((fault) => [`${name}_${fault}`, inDomain(domain, output(uint(channels)))] as const),
  );
  const resets = ownResetsOf(structure).map((pin) => [pin, input(bool)] as const);
  return {
    a: busPorts(structure.a),
    ...Object.fromEntries(resets),
    ...Object.fromEntries(bPorts),
    ...Object.fromEntries(faults),
  };
}
