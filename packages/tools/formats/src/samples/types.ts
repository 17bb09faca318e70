import type { IntFormat, SampleBlock } from '@ip/common';

/** What one column may hold. */
export interface SampleColumn {
  readonly format: IntFormat;
  /** Ends the refusal of a value that lies outside the format. */
  readonly cure: (value: bigint) => string;
}

export interface SampleReader {
  readonly kind: 'text' | 'wav' | 'npy' | 'raw';
  /** What the file says; undefined for raw and for empty text. */
  readonly channels?: number;
  /** Bits in a sample, for WAV and raw. */
  readonly width?: number;
  readonly sampleRate?: number;
  /** The names in a text file's header. */
  readonly names?: readonly string[];
  /** A doubt that only the user can settle. Show it, unless they stated the number of channels. */
  readonly warning?: string;
  /**
   * Whole sample times, in blocks of bounded size; call it once. A block may be any kind of
   * `IntArray`, and its memory may be reused as soon as the next is asked for.
   */
  blocks(columns: readonly SampleColumn[]): AsyncIterable<SampleBlock>;
}

export interface SampleLayout {
  readonly channels: number;
  readonly format: IntFormat;
  /** In Hz. Only WAV stores it. */
  readonly sampleRate?: number;
}
