import { range } from '@ip/common';
import { IntType, uint, type Signal } from '@ip/hdl';
import type { AvalonStOptions } from './options.js';

export interface SymbolLayout {
  /** Signed only if the symbol is the whole of a signed `data`. */
  readonly format: IntType;
  /** The lowest bit of each symbol of a beat, in the order of the packet. */
  readonly positions: readonly number[];
}

export function symbolLayout(options: AvalonStOptions<Signal>): SymbolLayout {
  const { data, symbolsPerBeat = 1, firstSymbol = 'high' } = options;
  const width = data.width / symbolsPerBeat;
  const isNumber = symbolsPerBeat === 1 && data instanceof IntType;
  const positions = range(symbolsPerBeat).map((index) => index * width);
  return {
    format: isNumber ? new IntType(width, data.signed === true) : uint(width),
    positions: firstSymbol === 'high' ? positions.toReversed() : positions,
  };
}
