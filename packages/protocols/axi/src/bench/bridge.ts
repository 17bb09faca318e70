// The harness of a wrapped core undoes the wrapper: the core's own bench drives wires that stand
// for the core's pins, and a bridge for each bundle carries their traffic over the real AXI pins.
import type { Bool } from '@ip/hdl';
import type { Entry } from '@ip/core';

export interface Bridge {
  readonly domain: string;
  /** For an input: a beat or an access that is offered on this clock is taken. */
  readonly accepts?: Bool;
  /** For an output: the pins hold a new beat. */
  readonly fire?: Bool;
  readonly entry?: Entry;
  /** A beat waits in the bridge or on its AXI pins. */
  readonly isBusy?: Bool;
  /** What the bench gets in place of the bundle's own handle. */
  adapt?(handle: unknown): unknown;
  /** Builds what depends on the bench. Returns whether a beat that it marked enters the wrapper. */
  finish(bench: BenchSide): Bool | undefined;
}

export interface BenchSide {
  /** What the bench gave to `send`, if it did. */
  readonly offered: Bool | undefined;
  /** What the bench marked as its input. */
  readonly marked: Bool;
  /** No load may overtake a beat, nor a beat a load. */
  readonly isInTurn: Bool;
}
