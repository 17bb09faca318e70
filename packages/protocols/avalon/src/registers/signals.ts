import type { Bool, Int, Reg, SInt, Signal, UInt, Wire } from '@ip/hdl';
import type { FieldSpec, RegisterSpec, RegisterSpecs } from './map.js';

type IntOf<F> = F extends { readonly signed: true }
  ? SInt
  : F extends { readonly signed: false }
    ? UInt
    : F extends { readonly signed: boolean }
      ? Int
      : UInt;

type SignalOf<F> = F extends { readonly width: number } ? IntOf<F> : Bool;

/** Bits that the core raises and the bus clears. Raising wins over clearing on the same clock. */
export type Flags<S extends Signal> = S & {
  /** The core must set it, to the bits to raise on this clock. */
  readonly raised: Wire<S>;
};

interface SignalsByAccess<S extends Signal> {
  /** The core may give it a `next` value too, which wins over the bus. */
  readWrite: Reg<S>;
  writeOnly: Reg<S>;
  /** The core must set it. */
  readOnly: Wire<S>;
  writeOneToClear: Flags<S>;
  /** What was written, for the one clock after the write. */
  pulse: S;
  constant: S;
}

export type FieldSignal<F extends FieldSpec> = SignalsByAccess<SignalOf<F>>[F['access']];

export interface RegisterStrobes {
  /** The address is this register's, with or without a command. */
  readonly isAddressed: Bool;
  /** A read of it is taken on this clock. */
  readonly isRead: Bool;
  /** A write to it is taken on this clock. Its fields change on the next. */
  readonly isWritten: Bool;
}

export type RegisterSignals<R extends RegisterSpec> = RegisterStrobes & {
  readonly [K in keyof R['fields']]: FieldSignal<R['fields'][K]>;
};

/** A map's registers as the core sees them. */
export type MapSignals<R extends RegisterSpecs> = {
  readonly [K in keyof R]: R[K] extends { readonly count: number }
    ? readonly RegisterSignals<R[K]>[]
    : RegisterSignals<R[K]>;
};
