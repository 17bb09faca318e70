import { counted, Refusal, type Random } from '@ip/common';
import { flowName, type Flow, type Packet } from './packet.js';

/** A user's port at either end of the whole link, through which packets enter or leave. */
export interface Lane {
  /** In a word. */
  readonly bytes: number;
  readonly domain: string;
  /** The one port that it serves. With none it serves all, and `adr` tells them apart. */
  readonly port?: number;
  /** The one priority that it serves. */
  readonly priority?: number;
  /** Its packets go from the far end to the core. */
  readonly reverse?: boolean;
  /** A source that changes between two ports in mid-packet, each time after this many bytes. */
  readonly interleave?: number;
  /** A sink with no `sop` or `eop`. Its words are cut into packets of the lengths that were sent. */
  readonly isStream?: boolean;
}

/** A fault applies, or else this is the reason why not. */
export interface FaultSupport {
  readonly bitErrors: true | string;
  readonly pull: true | string;
  readonly skew: true | string;
  /** The domains whose clocks an offset moves. */
  readonly clockOffset: readonly string[] | string;
}

/** A whole link: the core, a far end that matches it, and the wire. */
export interface LinkShape {
  readonly sources: readonly Lane[];
  readonly sinks: readonly Lane[];
  readonly ports: number;
  readonly priorities?: number;
  /** Where some priorities have fewer ports than others. */
  readonly portsByPriority?: readonly number[];
  /** Bytes in a packet, in multiples of `step`. */
  readonly lengths: { readonly min: number; readonly max: number; readonly step?: number };
  /** Clocks that only the bench has. */
  readonly benchDomains?: readonly string[];
  /** For every domain, as small whole numbers. */
  readonly periods: Readonly<Record<string, number>>;
  /** Of the core's first domain, as are the three figures below. */
  readonly clockMhz: number;
  readonly wireBytesPerClock: number;
  /** The longest that the link takes to come up. */
  readonly startClocks: number;
  /** The longest that it may then work with no word moving, time-outs included. */
  readonly quietClocks: number;
  readonly faults: FaultSupport;
  /** Faults that only this kind of link has, each with a line about its value. */
  readonly ownFaults?: Readonly<Record<string, string>>;
  /** Why a writer cannot mark a packet as bad, if it cannot. */
  readonly noAborts?: string;
  /** A flagged arrival is sent again, so `run` leaves it out. */
  readonly resends?: boolean;
  /** Completes an input packet, or throws a `Refusal`. It may see a packet twice. */
  admit?(packet: Packet): Packet;
  /** Makes a random packet legal. */
  format?(packet: Packet, random: Random): Packet;
  /** How a packet arrives, if not as it was sent; undefined if it is dropped by design. */
  expected?(packet: Packet): Packet | undefined;
  /** Clears what depends on timing from an arrival, and completes it from its bytes. */
  tidy?(arrived: Packet): Packet;
}

/** The index of the first lane that serves a flow, or -1. */
export function laneOf(lanes: readonly Lane[], flow: Flow): number {
  const { port, priority = 0, reverse = false } = flow;
  return lanes.findIndex(
    (lane) =>
      (lane.port ?? port) === port &&
      (lane.priority ?? priority) === priority &&
      (lane.reverse ?? false) === reverse,
  );
}

export function carries(shape: LinkShape, flow: Flow): boolean {
  const ports = shape.portsByPriority?.[flow.priority ?? 0] ?? shape.ports;
  return flow.port < ports && laneOf(shape.sources, flow) >= 0;
}

export const isTwoWay = ({ sources }: LinkShape): boolean =>
  sources.some(({ reverse }) => reverse === true);

export function requireAmong(what: string, value: number, count: number): void {
  if (Number.isInteger(value) && value >= 0 && value < count) return;
  const allowed = count === 1 ? `only ${what} 0` : `${what} 0 to ${count - 1}`;
  throw new Refusal(`there is no ${what} ${value}; this link has ${allowed}`);
}

export function lengthRule({ min, max, step = 1 }: LinkShape['lengths']): string {
  return `this link takes ${min} to ${max} bytes${step > 1 ? `, in multiples of ${step}` : ''}`;
}

function checked(shape: LinkShape, given: Packet): Packet {
  const { min, max, step = 1 } = shape.lengths;
  const { length } = given.data;
  if (length < min || length > max || length % step !== 0) {
    throw new Refusal(`it has ${counted(length, 'byte')}; ${lengthRule(shape.lengths)}`);
  }
  const packet = shape.admit?.(given) ?? given;
  requireAmong('port', packet.port, shape.ports);
  requireAmong('priority', packet.priority ?? 0, shape.priorities ?? 1);
  if (!carries(shape, packet)) {
    throw new Refusal(`this link carries nothing for ${flowName(packet)}`);
  }
  if (packet.error === true && shape.noAborts !== undefined) {
    throw new Refusal(`it is marked as bad, but ${shape.noAborts}`);
  }
  return packet;
}

/** The packet as the link takes it. A refusal starts with `where`, such as `packet 7`. */
export function admitted(shape: LinkShape, packet: Packet, where: () => string): Packet {
  try {
    return checked(shape, packet);
  } catch (error) {
    throw error instanceof Refusal ? new Refusal(`${where()}: ${error.message}`) : error;
  }
}

export const tidied = (shape: LinkShape, packet: Packet): Packet => shape.tidy?.(packet) ?? packet;

export function expectedOf(shape: LinkShape, packet: Packet): Packet | undefined {
  const expected = shape.expected === undefined ? packet : shape.expected(packet);
  return expected && tidied(shape, expected);
}
