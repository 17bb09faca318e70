import type { Stream } from '@ip/blocks';
import { bool, flipped, struct, uint } from '@ip/hdl';
import type { Bool, Membership, PortDeclarer, PortSpec, Struct, StructType } from '@ip/hdl';
import type { UInt, Value, Wire } from '@ip/hdl';

/** A signal of no width, or that is not asked for, has no port. */
export interface AxiStreamOptions {
  readonly dataBytes: number;
  /** By default true. Without `tready`, the receiver must take every beat. */
  readonly ready?: boolean;
  readonly last?: boolean;
  readonly keep?: boolean;
  readonly idWidth?: number;
  readonly destWidth?: number;
  readonly userWidth?: number;
}

type BeatFields = Record<'data' | 'keep' | 'id' | 'dest' | 'user', UInt> & Record<'last', Bool>;

/** Without a port, `last` reads as true and the others have no bits. */
export type AxiBeat = Struct<BeatFields>;

/** The lines of a stream, as either end sees them. */
export interface AxiStreamLink {
  readonly options: AxiStreamOptions;
  readonly valid: Bool;
  readonly ready: Bool;
  readonly beat: AxiBeat;
  /** A beat moves on this clock. */
  readonly fire: Bool;
}

export interface AxiStreamReceiver extends AxiStreamLink {
  /** Sets `tready`. Without that port, it can only be set to true. */
  accept(ready: Value<Bool>): void;
}

export interface AxiStreamSender extends AxiStreamLink {
  drive(lines: { valid: Value<Bool>; beat: Value<AxiBeat> }): void;
  /** Sends every beat of a stream, with no latency and at full rate. */
  connect(beats: Stream<AxiBeat>): void;
}

const buses = ['data', 'keep', 'id', 'dest', 'user'] as const;

export function axiBeat(options: AxiStreamOptions): StructType<BeatFields> {
  const { dataBytes, keep = false, idWidth = 0, destWidth = 0, userWidth = 0 } = options;
  for (const [key, value] of Object.entries({ dataBytes, idWidth, destWidth, userWidth })) {
    if (Number.isInteger(value) && value >= 0) continue;
    throw new RangeError(`AXI4-Stream: ${key} is ${value}; it must be a whole number from 0`);
  }
  return struct<BeatFields>({
    data: uint(8 * dataBytes),
    keep: uint(keep ? dataBytes : 0),
    id: uint(idWidth),
    dest: uint(destWidth),
    user: uint(userWidth),
    last: bool,
  });
}

/** The name and the membership of the port for a signal. */
function naming(bundle: string, initiates: boolean) {
  const description = { protocol: 'axi4-stream', initiates, properties: {} };
  return (signal: string): [string, Membership] => [
    `${bundle}_t${signal}`,
    { bundle, role: `t${signal}`, description },
  ];
}

function receiver(options: AxiStreamOptions, ports: PortDeclarer, name: string): AxiStreamReceiver {
  const type = axiBeat(options);
  const named = naming(name, false);
  const flag = (signal: string): Bool => ports.incoming(named(signal)[0], bool, named(signal)[1]);

  const valid = flag('valid');
  const [readyName, readyMember] = named('ready');
  const pin = options.ready === false ? undefined : ports.outgoing(readyName, bool, readyMember);
  const lines = buses.map((signal) => {
    const [port, member] = named(signal);
    return [signal, ports.incoming(port, type.fields[signal], member)];
  });
  const values = Object.fromEntries(lines) as Record<(typeof buses)[number], UInt>;
  const beat = type.of({ ...values, last: options.last !== true || flag('last') });

  const accept = (ready: Value<Bool>): void => {
    if (pin !== undefined) pin.set(ready);
    else if (bool.of(ready).constant !== 1n) throw new RangeError(`there is no port ${readyName}`);
  };
  const ready = pin ?? bool.of(true);
  return { options, valid, ready, beat, fire: valid.and(ready), accept };
}

function sender(options: AxiStreamOptions, ports: PortDeclarer, name: string): AxiStreamSender {
  const type = axiBeat(options);
  const named = naming(name, true);
  const flag = (signal: string): Wire<Bool> =>
    ports.outgoing(named(signal)[0], bool, named(signal)[1]);

  const valid = flag('valid');
  const [readyName, readyMember] = named('ready');
  const ready =
    options.ready === false ? bool.of(true) : ports.incoming(readyName, bool, readyMember);
  const lines = buses.map((signal) => {
    const [port, member] = named(signal);
    return [signal, ports.outgoing(port, type.fields[signal], member)] as const;
  });
  const last = options.last === true ? flag('last') : undefined;

  const drive: AxiStreamSender['drive'] = (given) => {
    const beat = type.of(given.beat);
    valid.set(given.valid);
    for (const [signal, wire] of lines) wire.set(beat[signal]);
    last?.set(beat.last);
  };
  const connect = (beats: Stream<AxiBeat>): void => {
    drive({ valid: beats.valid, beat: beats.payload });
    beats.ready.set(ready);
  };
  const values = Object.fromEntries<UInt>(lines) as Record<(typeof buses)[number], UInt>;
  const beat = type.of({ ...values, last: last ?? true });
  return { options, valid, ready, beat, fire: valid.and(ready), drive, connect };
}

/** The ports `name_tvalid`, `name_tdata` and so on of a stream into a module. */
export function axiStreamSink(
  options: AxiStreamOptions,
): PortSpec<AxiStreamReceiver, AxiStreamSender> {
  return {
    inside: (ports, name) => receiver(options, ports, name),
    outside: (ports, name) => sender(options, ports, name),
  };
}

/** The ports of a stream out of a module. */
export function axiStreamSource(
  options: AxiStreamOptions,
): PortSpec<AxiStreamSender, AxiStreamReceiver> {
  return flipped(axiStreamSink(options));
}
