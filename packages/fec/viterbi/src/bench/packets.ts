// Blocks from the channel, as the decoder's pins carry them.
import type { Random } from '@ip/common';
import { Channel, encodeBlock, Noise, randomData, type Code, type SoftSteps } from '@ip/trellis';
import type { ViterbiConfig } from '../config.js';
import { inFields } from '../fields.js';

export interface PinSteps {
  readonly symbols: Int32Array;
  readonly erased: Uint8Array;
}

/** Turns each step's symbols so that `state_node_sync = rotation` turns them back. */
function rotated(config: ViterbiConfig, code: Code, received: SoftSteps, rotation = 0): PinSteps {
  const lanes = code.polynomials.length;
  const by = code.mode === 'tcm' ? 0 : rotation;
  const from = (index: number): number => index - (index % lanes) + ((index + by) % lanes);
  const { symbols, erased } = inFields(config, code, {
    symbols: received.symbols.map((_, index) => received.symbols[from(index)]!),
    erased: received.erased?.map((_, index) => received.erased![from(index)]!),
  });
  return { symbols: Int32Array.from(symbols), erased: erased ?? new Uint8Array(symbols.length) };
}

export interface Transmission {
  readonly codeSet: number;
  readonly steps: number;
  /** Undefined means no noise. */
  readonly ebN0Db?: number;
  readonly rotation?: number;
  readonly isTailBiting?: boolean;
}

/** Random data with no tail, of any length, through the channel. */
export function transmit(
  config: ViterbiConfig,
  random: Random,
  { codeSet, steps, ebN0Db, rotation, isTailBiting = config.isTailBiting }: Transmission,
): PinSteps & { bits: Uint8Array; endState: number } {
  const code = config.codes[codeSet]!;
  const noise = new Noise(random.uint32(), 0);
  const wraps = isTailBiting && steps >= code.constraintLength - 1;
  const block = encodeBlock(
    code,
    randomData(code, steps, noise),
    wraps ? 'tailBiting' : 'truncated',
  );
  const received = new Channel(code, { softBits: config.softBits, ebN0Db }).transmit(block, noise);
  return {
    ...rotated(config, code, received, rotation),
    bits: block.bits,
    endState: block.endState,
  };
}
