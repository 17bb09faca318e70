import type { Model } from '@ip/core';
import { Encoder, pskPoint, stateAfter, type BitChunk } from '@ip/trellis';
import { chunksOf, misuse } from './data.js';
import type { CodedChunk, EncoderInput, EncoderOutput } from './data.js';
import { allowsLength, type EncoderConfig } from './params.js';

interface OpenBlock {
  readonly codeSet: number;
  readonly encoder: Encoder;
  /** Taken so far. */
  steps: number;
}

export class EncoderModel implements Model<EncoderInput, EncoderOutput> {
  private readonly encoders: readonly Encoder[];
  /** A tail-biting block, until it ends. */
  private readonly stored: Uint8Array;
  private block: OpenBlock | undefined;
  private error = 0;

  constructor(private readonly config: EncoderConfig) {
    this.encoders = config.codes.map((code) => new Encoder(code));
    this.stored = new Uint8Array(config.termination === 'tailBiting' ? config.maxBlock : 0);
  }

  push(input: EncoderInput): EncoderOutput {
    const chunks = chunksOf(this.config, input).flatMap((chunk) => this.take(chunk) ?? []);
    return { chunks, error: this.error };
  }

  private take({ bits, last, codeSet = 0 }: BitChunk): CodedChunk | undefined {
    if (this.block === undefined && bits.length === 0) return undefined;
    const block = this.block ?? this.open(codeSet);
    const firstStep = block.steps;
    block.steps += bits.length;
    this.block = last ? undefined : block;

    const { termination } = this.config;
    if (termination === 'tailBiting') return this.store(block, bits, last);
    if (termination === 'truncated' || !last) return encode(block, bits, firstStep, last);
    const withTail = new Uint8Array(bits.length + block.encoder.code.constraintLength - 1);
    withTail.set(bits);
    return encode(block, withTail, firstStep, last);
  }

  private open(asked: number): OpenBlock {
    const codeSet = asked < this.encoders.length ? asked : 0;
    if (codeSet !== asked) this.error |= misuse.badCodeSet;
    const encoder = this.encoders[codeSet]!;
    encoder.state = 0;
    return { codeSet, encoder, steps: 0 };
  }

  private store(block: OpenBlock, bits: Uint8Array, last: boolean): CodedChunk | undefined {
    const { steps, encoder } = block;
    if (steps > this.config.maxBlock || (last && !allowsLength(this.config, encoder.code, steps))) {
      this.error |= misuse.badLength;
      return undefined;
    }
    this.stored.set(bits, steps - bits.length);
    if (!last) return undefined;
    const whole = this.stored.subarray(0, steps);
    encoder.state = stateAfter(encoder.code, whole);
    return encode(block, whole, 0, last);
  }
}

function encode(block: OpenBlock, bits: Uint8Array, firstStep: number, last: boolean): CodedChunk {
  const { codeSet, encoder } = block;
  const words = encoder.push(bits);
  const chunk = { codeSet, last, ...(last ? { endState: encoder.state } : {}) };
  const keep = new Uint8Array(words.length);

  if (encoder.code.mode === 'tcm') {
    const withUncoded = words.map((word, step) => word | ((bits[step]! & 2) << 1));
    const points = withUncoded.map((word) => pskPoint(word & 3, word >> 2));
    return { ...chunk, words: withUncoded, keep: keep.fill(0b111), points };
  }
  const columns = encoder.code.keep;
  let column = firstStep % columns.length;
  for (let step = 0; step < words.length; step++) {
    words[step]! &= keep[step] = columns[column]!;
    if (++column === columns.length) column = 0;
  }
  return { ...chunk, words, keep };
}
