import { i32, type I32, type Local, type NewLocal, type Statement, type V128 } from '@ip/wasm';

/** Lanes summed at once: as many as keep the accumulators within 16 vector registers. */
export const tileLanes = 12;

/** Sums are handed on as doubles. */
export const sumBytes = 8;

/** A way to multiply and add exactly. Taps are data, so the code is small at any length. */
export interface Scheme {
  /** How samples are held before they are dealt out to the planes. */
  readonly Samples: Int16ArrayConstructor | Float64ArrayConstructor;
  readonly elementBytes: number;
  /** Taps are cut into this many limbs, each with a sum of its own. */
  readonly limbs: number;
  /** Limb k weighs 2^(k * limbBits). */
  readonly limbBits: number;
  /** A vector of plane elements, for the samples that start at `source`. */
  elements(source: I32, rowBytes: number): V128;
  /** The 32-bit words that describe one limb of an arm. `offsetOf` finds a sample in the planes. */
  table(taps: readonly number[], limb: number, offsetOf: (age: number) => number): number[];
  /** Sums a tile by the table from `entry` to `end`. It may move `entry`. */
  sumTile(at: TileAddresses, local: NewLocal): Statement;
}

export interface TileAddresses {
  readonly entry: Local<'i32'>;
  readonly end: I32;
  readonly planes: I32;
  readonly target: I32;
}

export function advance(variable: Local<'i32'>, step: number): Statement {
  return variable.set(i32.add(variable, i32.const(step)));
}
