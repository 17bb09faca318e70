import { bool, flipped } from '@ip/hdl';
import type {
  Bool,
  BundleMember,
  PortDeclarer,
  PortSpec,
  Signal,
  Type,
  Value,
  Wire,
} from '@ip/hdl';
import { dropped, tied } from '../absent.js';
import { startingAt } from '../start.js';
import {
  avalonBeat,
  lastChannel,
  type AvalonBeat,
  type AvalonStOptions,
  type AvalonStRole,
} from './options.js';

/** The lines of a link, as either end sees them. */
export interface AvalonLink<S extends Signal> {
  readonly options: AvalonStOptions<S>;
  readonly valid: Bool;
  readonly beat: AvalonBeat<S>;
  readonly ready: Bool;
  /** A beat may move on this clock: `ready`, delayed by the ready latency. */
  readonly accepts: Bool;
  /** A beat moves on this clock. */
  readonly fire: Bool;
}

export interface AvalonReceiver<S extends Signal> extends AvalonLink<S> {
  /** Without a ready port, it can only be set to true, and need not be. */
  readonly ready: Wire<Bool>;
}

export interface AvalonSender<S extends Signal> extends AvalonLink<S> {
  drive(lines: { valid: Value<Bool>; beat: Value<AvalonBeat<S>> }): void;
}

const defaultNames: Partial<Record<AvalonStRole, string>> = {
  sop: 'startofpacket',
  eop: 'endofpacket',
};

function portName(options: AvalonStOptions<Signal>, name: string, role: AvalonStRole): string {
  return `${name}_${options.names?.[role] ?? defaultNames[role] ?? role}`;
}

function membership(
  options: AvalonStOptions<Signal>,
  bundle: string,
  initiates: boolean,
): (role: AvalonStRole) => BundleMember {
  const { readyLatency = 0, symbolsPerBeat = 1, firstSymbol = 'high' } = options;
  const { packetChannel = 'free', looseFraming = false, backlog } = options;
  const properties = {
    readyLatency,
    symbolsPerBeat,
    firstSymbol,
    maxChannel: lastChannel(options),
    packetChannel,
    looseFraming,
    ...(backlog !== undefined && { backlog }),
  };
  const description = { protocol: 'avalon-st', initiates, properties };
  return (role) => ({ bundle, role: defaultNames[role] ?? role, description });
}

function acceptance(ports: PortDeclarer, name: string, ready: Bool, latency = 0): Bool {
  if (latency === 0) return ready;
  const m = ports.builder();
  return m.delay(`${name}_was_ready`, ready, startingAt(m, false));
}

function receiver<S extends Signal>(
  options: AvalonStOptions<S>,
  ports: PortDeclarer,
  name: string,
): AvalonReceiver<S> {
  const type = avalonBeat(options);
  const member = membership(options, name, false);
  const line = <T extends Signal>(role: AvalonStRole, lineType: Type<T>): T =>
    ports.incoming(portName(options, name, role), lineType, member(role));
  const marker = (role: 'sop' | 'eop'): Value<Bool> => options.packets !== true || line(role, bool);
  const readyName = portName(options, name, 'ready');

  const data = line('data', options.data);
  const valid = line('valid', bool);
  const ready =
    options.ready === false
      ? tied(readyName, bool, true)
      : ports.outgoing(readyName, bool, member('ready'));
  const beat = type.of({
    data,
    sop: marker('sop'),
    eop: marker('eop'),
    channel: line('channel', type.fields.channel),
    error: line('error', type.fields.error),
    empty: line('empty', type.fields.empty),
  });
  const accepts = acceptance(ports, name, ready, options.readyLatency);
  return { options, valid, beat, ready, accepts, fire: valid.and(accepts) };
}

function sender<S extends Signal>(
  options: AvalonStOptions<S>,
  ports: PortDeclarer,
  name: string,
): AvalonSender<S> {
  const type = avalonBeat(options);
  const member = membership(options, name, true);
  const line = <T extends Signal>(role: AvalonStRole, lineType: Type<T>): Wire<T> =>
    ports.outgoing(portName(options, name, role), lineType, member(role));
  const marker = (role: 'sop' | 'eop'): Wire<Bool> =>
    options.packets === true ? line(role, bool) : dropped(bool, true);
  const readyName = portName(options, name, 'ready');

  const data = line('data', options.data);
  const valid = line('valid', bool);
  const ready =
    options.ready === false ? bool.of(true) : ports.incoming(readyName, bool, member('ready'));
  const markers = { sop: marker('sop'), eop: marker('eop') };
  const sidebands = {
    channel: line('channel', type.fields.channel),
    error: line('error', type.fields.error),
    empty: line('empty', type.fields.empty),
  };

  const drive: AvalonSender<S>['drive'] = (lines) => {
    const given = type.of(lines.beat);
    valid.set(lines.valid);
    data.set(given.data);
    for (const role of ['sop', 'eop'] as const) markers[role].set(given[role]);
    for (const role of ['channel', 'error', 'empty'] as const) sidebands[role].set(given[role]);
  };
  const beat = type.of({ data, ...markers, ...sidebands });
  const accepts = acceptance(ports, name, ready, options.readyLatency);
  return { options, valid, beat, ready, accepts, fire: valid.and(accepts), drive };
}

/** The ports of an Avalon-ST link into a module. */
export function avalonSink<S extends Signal>(
  options: AvalonStOptions<S>,
): PortSpec<AvalonReceiver<S>, AvalonSender<S>> {
  return {
    inside: (ports, name) => receiver(options, ports, name),
    outside: (ports, name) => sender(options, ports, name),
  };
}

/** The ports of an Avalon-ST link out of a module. */
export function avalonSource<S extends Signal>(
  options: AvalonStOptions<S>,
): PortSpec<AvalonSender<S>, AvalonReceiver<S>> {
  return flipped(avalonSink(options));
}
