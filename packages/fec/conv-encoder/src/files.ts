import { counted, Refusal, type ByteSource } from '@ip/common';
import type { CoreFiles } from '@ip/core';
import { readBits, refusalIn, writeWords, type BitChunk } from '@ip/trellis';
import type { CodedChunk, EncoderInput, EncoderOutput } from './data.js';
import { allowsLength, type EncoderConfig } from './params.js';

/** The core would drop a block of a bad length, but from a file nothing may go missing. */
async function* checkedBlocks(source: ByteSource, config: EncoderConfig): AsyncGenerator<BitChunk> {
  let [block, steps] = [1, 0];
  for await (const chunk of readBits(source, config.codes)) {
    const code = config.codes[chunk.codeSet ?? 0]!;
    steps += chunk.bits.length;
    const isLong = steps > config.maxBlock;
    if ((chunk.last || isLong) && !allowsLength(config, code, steps)) {
      const reason = isLong
        ? `it has more steps than maxBlock, ${config.maxBlock}; raise that, or split the block`
        : `it has ${counted(steps, 'step')}, but tail-biting needs ${code.constraintLength - 1}`;
      throw refusalIn(source.name, reason, `block ${block}`);
    }
    if (chunk.last) [block, steps] = [block + 1, 0];
    yield chunk;
  }
}

async function* chunksIn(output: AsyncIterable<EncoderOutput>): AsyncGenerator<CodedChunk> {
  for await (const { chunks } of output) yield* chunks;
}

/** A decoder would take the fill for steps, and wrap the block round them. */
function refuseFill(message: string): never {
  throw new Refusal(`${message}, which would spoil a tail-biting block; write .u8 instead`);
}

export const files: CoreFiles<EncoderConfig, EncoderInput, EncoderOutput> = {
  doc: 'Bits as .txt or .csv (a row a step; a blank line ends a block), .u8 or .bin; also writes .s8 and .f32',

  open(sources) {
    const [source] = sources;
    if (source === undefined || sources.length > 1) {
      throw new Refusal(`the encoder takes one input file, not ${sources.length}`);
    }
    return Promise.resolve({
      implied: {},
      read: (config) => checkedBlocks(source, config),
      write({ codes, termination }, sink, output, note) {
        const onFill = termination === 'tailBiting' ? refuseFill : note;
        return writeWords(sink, codes, chunksIn(output), onFill);
      },
    });
  },
};
