import type { Code } from '@ip/trellis';
import type { MetricStatus, ViterbiInput } from '../data.js';

export type Steps = Pick<ViterbiInput, 'symbols' | 'erased'>;

/** How the symbols of a step are read. */
export interface Reading {
  readonly code: Code;
  readonly rotation: number;
}

/** When bits leave before a packet's end. */
export interface Schedule {
  readonly traceback: number;
  readonly chunk: number;
}

export interface SearchStart extends Reading {
  /** This state starts with the metric `bias`, and the others with 0. */
  readonly state: number;
  readonly bias: number;
  /** Absent where only the final traceback gives bits. */
  readonly schedule?: Schedule;
}

/** The search for the best path through one packet after another. Bits are lent to `emit`. */
export interface Search {
  start(settings: SearchStart): void;
  /** Keeps the metrics and survivors, and restarts the count of normalisations. */
  switchTo(reading: Reading): void;
  /** Takes steps `from` up to `to`. No sliding traceback follows a step that ends its packet. */
  advance(steps: Steps, from: number, to: number, endsPacket: boolean): void;
  /** The final traceback. */
  finish(state: number): void;
  status(): MetricStatus;
}

export type Emit = (bits: Uint8Array) => void;

/** For each polynomial, the place of its symbol among the `fields` values of a step. */
export function placesOf({ code, rotation }: Reading, fields: number): number[] {
  const count = code.polynomials.length;
  return code.polynomials.map((_, index) => fields - 1 - ((count - 1 - index + rotation) % count));
}
