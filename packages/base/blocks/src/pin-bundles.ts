// Descriptions of ports that keep names of their own, from which a bus wrapper is built.
import { bool, inBundle, input, output } from '@ip/hdl';
import type { Bool, BundleDescription, PortSpec, Signal, Type, Wire } from '@ip/hdl';
import { requireCount } from './require.js';

/** Gives a port a role in one bundle. It keeps its own name and handle. */
export type Joiner<Role extends string> = <I, O>(
  role: Role,
  port: PortSpec<I, O>,
) => PortSpec<I, O>;

function joiner(bundle: string, description: BundleDescription): Joiner<string> {
  return (role, port) => inBundle({ bundle, role, description }, port);
}

/** `data` is a beat's payload, and `user` a flag or a setting that goes with it. */
export type HandshakeRole = 'valid' | 'ready' | 'data' | 'user' | 'channel';

/**
 * A beat enters when `valid` and `ready` are both high. With no `ready`, the sender must keep to
 * the core's throughput.
 */
export function handshakeIn(bundle: string): Joiner<HandshakeRole> {
  return joiner(bundle, { protocol: 'handshake', initiates: false, properties: {} });
}

/**
 * A beat leaves when `valid` and `ready` are both high. With no `ready` it cannot wait, and
 * `backlog` is the most beats that may leave from the clock of the last input on.
 */
export function handshakeOut(
  bundle: string,
  properties: { backlog?: number } = {},
): Joiner<HandshakeRole> {
  return joiner(bundle, { protocol: 'handshake', initiates: true, properties });
}

export interface LoadOptions {
  /** A load spoils results unless it starts this many clocks after the last input, or later. */
  readonly settleClocks: number;
  /** Given where the words must come on consecutive clocks: the most that count. */
  readonly gaplessWords?: number;
}

/** A set of words, such as taps, each with `valid`. `start` pulses on the clock before the set. */
export function loadPins(bundle: string, options: LoadOptions): Joiner<'start' | 'valid' | 'data'> {
  return joiner(bundle, { protocol: 'load', initiates: false, properties: { ...options } });
}

/** Declares the ports of the bundles `operands` and `results`. */
export interface FixedLatencyPorts {
  /** An input that is read on every clock. */
  operand<S extends Signal>(type: Type<S>): PortSpec<S, Wire<S>>;
  result<S extends Signal>(type: Type<S>): PortSpec<Wire<S>, S>;
  /** An output that qualifies the result, such as an overflow. */
  flag<S extends Signal>(type: Type<S>): PortSpec<Wire<S>, S>;
  /** The clock enable. */
  enable(): PortSpec<Bool, Wire<Bool>>;
}

/**
 * An operator with no handshake: it starts on every clock, and answers `latency` clocks later.
 * Between operations a wrapper gives it zeros, which must leave any state as it is. `isPure` says
 * that it has no state, and saves those gates.
 */
export function fixedLatency(latency: number, { isPure = false } = {}): FixedLatencyPorts {
  requireCount('a fixed latency', latency, 0);
  const shared = { protocol: 'fixed-latency', properties: { latency, isPure } };
  const operands = joiner('operands', { ...shared, initiates: false });
  const results = joiner('results', { ...shared, initiates: true });
  return {
    operand: (type) => operands('data', input(type)),
    result: (type) => results('data', output(type)),
    flag: (type) => results('user', output(type)),
    enable: () => operands('enable', input(bool)),
  };
}
