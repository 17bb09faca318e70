import { counted } from '@ip/common';
import { Encoder, stateAfter, uncodedBit, type BitOutput } from '@ip/trellis';
import type { ViterbiConfig } from '../config.js';
import type { ViterbiOutput } from '../data.js';
import { ByteQueue } from '../model/byte-queue.js';
import type { Owed } from './packets.js';
import type { FileSteps, Note } from './reading.js';

export type Decoded = BitOutput & Pick<FileSteps, 'sectors'>;

/** Cuts the decoder's bits into the blocks that went in. Those of a flush are left out. */
export async function* asBlocks(
  output: AsyncIterable<ViterbiOutput>,
  owed: Owed[],
): AsyncGenerator<Decoded> {
  for await (let { bits } of output) {
    while (bits.length > 0 && owed.length > 0) {
      const due = owed[0]!;
      const count = Math.min(due.steps, bits.length);
      const sectors = due.sectors?.subarray(0, count);
      due.sectors = due.sectors?.subarray(count);
      due.steps -= count;
      if (due.steps === 0) owed.shift();

      const last = due.last && due.steps === 0;
      yield { bits: bits.subarray(0, count), sectors, codeSet: due.codeSet, last };
      bits = bits.subarray(count);
    }
  }
}

/** Adds the uncoded bit of TCM to each step whose sector is known. */
export async function* withUncodedBits(
  config: ViterbiConfig,
  chunks: AsyncIterable<Decoded>,
): AsyncGenerator<BitOutput> {
  const encoders = config.codes.map((code) => new Encoder(code));
  const held = { bits: new ByteQueue(), sectors: new ByteQueue() };
  for await (const chunk of chunks) {
    if (chunk.sectors === undefined) {
      yield chunk;
      continue;
    }
    held.bits.append(chunk.bits.length).set(chunk.bits);
    held.sectors.append(chunk.sectors.length).set(chunk.sectors);
    // A tail-biting block starts in the state that its last bits give.
    if (config.isTailBiting && !chunk.last) continue;

    const [bits, sectors] = [held.bits.take(), held.sectors.take()];
    const encoder = encoders[chunk.codeSet ?? 0]!;
    if (config.isTailBiting) encoder.state = stateAfter(encoder.code, bits);
    const words = encoder.push(bits);
    if (chunk.last) encoder.state = 0;
    const pairs = bits.map((bit, step) => 2 * uncodedBit(words[step]!, sectors[step]!) + bit);
    yield { ...chunk, bits: pairs, paired: true };
  }
}

/** Tells what the estimator has counted, once the output ends. */
export async function* withEstimate(
  config: ViterbiConfig,
  output: AsyncIterable<ViterbiOutput>,
  note: Note,
): AsyncGenerator<ViterbiOutput> {
  const counts = { total: 0, largest: 0 };
  for await (const chunk of output) {
    if (!config.hasPackets) counts.total = counts.largest = chunk.numerr;
    for (const { numerr } of chunk.ends) {
      counts.total += numerr;
      counts.largest = Math.max(counts.largest, numerr);
    }
    yield chunk;
  }
  const found = `numerr counted ${counted(counts.total, 'symbol')} of the wrong sign`;
  const isFull = counts.largest === 2 ** config.errorCountBits - 1;
  note(isFull ? `${found} before it saturated; raise errorCountBits` : found);
}
