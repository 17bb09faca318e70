import type { SoftSteps } from './puncture.js';

/** A run of steps from one block. A block may come in any number of chunks. */
export interface Chunk {
  /** The block ends with this chunk. */
  readonly last: boolean;
  /** The block's code set; by default 0. */
  readonly codeSet?: number;
}

export interface BitChunk extends Chunk {
  /** One for each step. In TCM, bit 0 is the coded bit and bit 1 the uncoded one. */
  readonly bits: Uint8Array;
}

export interface WordChunk extends Chunk {
  /** The coded bits of each step, the first at the top. In TCM these are c2, c1 and c0. */
  readonly words: Uint8Array;
  /** For each step, which bits of its word are sent. */
  readonly keep: Uint8Array;
}

/** In TCM `symbols` has four unsigned metrics a step, number 0 first; read them `& 0xffff`. */
export interface SoftChunk extends Chunk, SoftSteps {
  /** In TCM, the sector of each step, where it is known. */
  readonly sectors?: Uint8Array;
}
