import type { Values } from './resolve.js';

/** Symbols that crossed a channel, and how many of them were wrong. */
export interface SymbolErrors {
  readonly symbols: number;
  readonly errors: number;
}

/** What became of one block. Its arrays are lent until the next is sent. */
export interface BlockOutcome {
  /** The data, a bit a byte. */
  readonly sent: Uint8Array;
  readonly decoded: Uint8Array;
  readonly channel: SymbolErrors;
  /** The decoder's own estimate of `channel`, where it makes one. */
  readonly estimated?: SymbolErrors;
}

/** An encoder, a noisy channel and a decoder's model, end to end. */
export interface Link {
  /** As in `3/4`. */
  readonly rate: string;
  /** The code and the decoder, in a few words. */
  readonly summary: string;
  /** Data bits in a block. */
  readonly blockBits: number;
  /** Sends a random block. The outcome follows from the arguments alone, whatever went before. */
  send(ebN0Db: number, seed: number, stream: readonly number[]): BlockOutcome;
}

export interface ErrorRate<Config> {
  /** Parameters that have no effect on a link. */
  readonly unusedParams: readonly string[];
  /** The parameters that give the code a rate such as `3/4`. */
  paramsForRate(rate: string): Values;
  /** One for each code set. Without `blockBits`, blocks are as long as suits the core. */
  links(config: Config, blockBits?: number): Link[];
}
