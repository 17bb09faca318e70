import type { Bool } from '@ip/hdl';

/** A beat, as it moves on a wrapper's own pins. */
export interface Entry {
  readonly fire: Bool;
  readonly sop: Bool;
  readonly eop: Bool;
}

/**
 * What a bench is told when its core is inside a bus wrapper. It still drives and reads pins like
 * the core's own, but beats take longer and may be held up. Bundles with a handshake of their own,
 * such as Avalon's, need none of this.
 */
export interface Wrapper {
  /**
   * Offers what is on the pins of an input bundle, in place of its strobes. High when it is taken.
   * Words that are offered to a load with no gap are one set. A bus access is taken once it is
   * over, and what it read is then on the pins.
   */
  send(bundle: string, valid: Bool): Bool;
  /** High when the pins of an output bundle hold a new beat. */
  received(bundle: string): Bool;
  /** The beat that enters the core on this clock, for timing pins that pass through. */
  entering(bundle: string): Entry;
  /** A beat waits on one of the wrapper's streams in this clock domain, by default the first. */
  isBusy(domain?: string): Bool;
}
