import {
  bool,
  inDomain,
  output,
  typeOf,
  type Bool,
  type Builder,
  type DomainSpecs,
  type Inside,
  type Outside,
  type PortSpec,
  type Signal,
  type Type,
  type Wire,
} from '@ip/hdl';
import { linkResets, type LinkedSide } from './linked-reset.js';
import { sink, source, type Stream, type StreamTarget } from './stream.js';

/** A stream on another clock. A reset of either side empties the crossing. */
export interface CrossedStream<S extends Signal> {
  readonly output: Stream<S>;
  /** On the sending side: a reset is crossing, and `ready` is low. */
  readonly inputClearing: Bool;
  /** On the receiving side: a reset is crossing, and `valid` is low even if a beat was waiting. */
  readonly outputClearing: Bool;
}

export const crossingDomains: DomainSpecs = { write: 'inherited', read: 'inherited' };

export type CrossingPorts = {
  push: PortSpec<Stream<Signal>, StreamTarget<Signal>>;
  pop: PortSpec<StreamTarget<Signal>, Stream<Signal>>;
  write_clearing: PortSpec<Wire<Bool>, Bool>;
  read_clearing: PortSpec<Wire<Bool>, Bool>;
};

export function crossingPorts(type: Type): CrossingPorts {
  return {
    push: inDomain('write', sink(type)),
    pop: inDomain('read', source(type)),
    write_clearing: inDomain('write', output(bool)),
    read_clearing: inDomain('read', output(bool)),
  };
}

/** The write and the read side of a crossing, cleared together, with their `clearing` ports set. */
export function linkSides(
  m: Builder,
  io: Inside<CrossingPorts>,
  stages: number,
): [LinkedSide, LinkedSide] {
  const [write, read] = linkResets(
    m.in('write').scope('write'),
    m.in('read').scope('read'),
    stages,
  );
  io.write_clearing.set(write.clearing);
  io.read_clearing.set(read.clearing);
  return [write, read];
}

/** Sends `input` through an instance with those ports. */
export function crossThrough<S extends Signal>(
  pins: Outside<CrossingPorts>,
  input: Stream<S>,
): CrossedStream<S> {
  pins.push.connect(input);
  return {
    output: pins.pop.map((payload) => payload.as(typeOf(input.payload))),
    inputClearing: pins.write_clearing,
    outputClearing: pins.read_clearing,
  };
}
