import {
  bool,
  flipped,
  type Bool,
  type Builder,
  type Membership,
  type PortSpec,
  type Signal,
  type Type,
  type Value,
  type Wire,
} from '@ip/hdl';

/**
 * The receiving end of a stream: whoever takes it sets `ready`. A beat moves when valid and ready
 * are both high. Valid never waits for ready, and it holds, with its payload, until the beat moves.
 */
export class Stream<S extends Signal> {
  constructor(
    readonly valid: Bool,
    readonly ready: Wire<Bool>,
    readonly payload: S,
  ) {}

  /** A beat moves on this clock. */
  get fire(): Bool {
    return this.valid.and(this.ready);
  }

  /** The same beats with another payload. It costs no register. */
  map<T extends Signal>(change: (payload: S) => T): Stream<T> {
    return new Stream(this.valid, this.ready, change(this.payload));
  }
}

/** The sending end of a stream. */
export class StreamTarget<S extends Signal> {
  constructor(
    readonly valid: Wire<Bool>,
    readonly ready: Bool,
    readonly payload: Wire<S>,
  ) {}

  get fire(): Bool {
    return this.valid.and(this.ready);
  }

  drive(beat: { valid: Value<Bool>; payload: Value<S> }): void {
    this.valid.set(beat.valid);
    this.payload.set(beat.payload);
  }

  /** Sends every beat of `source` here. */
  connect(source: Stream<S>): void {
    this.drive(source);
    source.ready.set(this.ready);
  }
}

function rolesIn(bundle: string, initiates: boolean): (role: string) => Membership {
  const description = { protocol: 'handshake', initiates, properties: {} };
  return (role) => ({ bundle, role, description });
}

/** The ports `name_valid`, `name_ready` and `name_data` of a stream into a module. */
export function sink<S extends Signal>(type: Type<S>): PortSpec<Stream<S>, StreamTarget<S>> {
  return {
    inside(ports, name) {
      const member = rolesIn(name, false);
      return new Stream(
        ports.incoming(`${name}_valid`, bool, member('valid')),
        ports.outgoing(`${name}_ready`, bool, member('ready')),
        ports.incoming(`${name}_data`, type, member('data')),
      );
    },
    outside(ports, name) {
      const member = rolesIn(name, true);
      return new StreamTarget(
        ports.outgoing(`${name}_valid`, bool, member('valid')),
        ports.incoming(`${name}_ready`, bool, member('ready')),
        ports.outgoing(`${name}_data`, type, member('data')),
      );
    },
  };
}

/** The ports of a stream out of a module. */
export function source<S extends Signal>(type: Type<S>): PortSpec<StreamTarget<S>, Stream<S>> {
  return flipped(sink(type));
}

/** A stream within a module. Its `ready` is a new wire called `name_ready`. */
export function streamOf<S extends Signal>(
  m: Builder,
  name: string,
  beat: { valid: Bool; payload: S },
): Stream<S> {
  return new Stream(beat.valid, m.wire(`${name}_ready`, bool), beat.payload);
}
