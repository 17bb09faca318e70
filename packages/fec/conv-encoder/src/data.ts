import { Refusal } from '@ip/common';
import type { BitChunk, WordChunk } from '@ip/trellis';
import type { EncoderConfig } from './params.js';

/** One chunk or several. A block takes the code set of its first chunk that has any bits. */
export type EncoderInput = BitChunk | readonly BitChunk[];

/** Steps of one block. A bit that `keep` leaves out is 0 in `words`. */
export interface CodedChunk extends WordChunk {
  readonly codeSet: number;
  /** In TCM, the 8-PSK point of each step. */
  readonly points?: Uint8Array;
  /** With `last`, the state in which the block ends. */
  readonly endState?: number;
}

export interface EncoderOutput {
  readonly chunks: readonly CodedChunk[];
  /** The bits of `misuse` so far. */
  readonly error: number;
}

/** The bits of the `error` port. Only the pins can start a block inside another. */
export const misuse = { badLength: 1, startInBlock: 2, badCodeSet: 4 } as const;

/** The chunks of an input, refusing a code set that `sel_code` cannot carry. */
export function chunksOf(config: EncoderConfig, input: EncoderInput): readonly BitChunk[] {
  const chunks = 'bits' in input ? [input] : input;
  for (const { codeSet = 0 } of chunks) {
    if (Number.isInteger(codeSet) && codeSet >= 0 && codeSet < 2 ** config.selectWidth) continue;
    throw new Refusal(`codeSet is ${codeSet}, but it must be from 0 to ${config.codes.length - 1}`);
  }
  return chunks;
}
