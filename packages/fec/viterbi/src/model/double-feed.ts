import { asPacket, type PacketStart, type ViterbiInput } from '../data.js';
import type { Steps } from './search.js';

/**
 * A tail-biting block twice over, as one packet, for a core that does not wrap blocks itself. The
 * start state is unknown, which only a hybrid core can be told.
 */
export function doubleFeed(block: Steps, fields: number, start: PacketStart = {}): ViterbiInput {
  const { length } = block.symbols;
  const twice = { symbols: new Int32Array(2 * length), erased: new Uint8Array(2 * length) };
  for (const at of [0, length]) {
    twice.symbols.set(block.symbols, at);
    twice.erased.set(block.erased ?? [], at);
  }
  return asPacket(twice, fields, { bias: 0, ...start });
}

/** The block's bits from the output of `doubleFeed`: those that lie furthest from either end. */
export function doubleFedBits(bits: Uint8Array): Uint8Array {
  const steps = bits.length / 2;
  const half = steps >> 1;
  const block = bits.slice(0, steps);
  block.set(bits.subarray(steps, steps + half));
  return block;
}
