import type { Net } from '@ip/hdl';

/** What moves a design's `State` through time. */
export interface Engine {
  /** The settled bit pattern on a net. */
  value(net: Net): bigint;

  /** Takes note that an input or a memory was written, and applies asynchronous resets. */
  settle(): void;

  /**
   * Takes the instants after `time`, up to and including `end`, and returns the time of the last
   * one taken. It stops before an instant at which `until` is high or an assertion would break.
   */
  advance(time: number, end: number, until?: Net): number;
}
