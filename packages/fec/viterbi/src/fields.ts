import { symbolsPerStep, type Code } from '@ip/trellis';
import type { ViterbiConfig } from './config.js';
import type { Steps } from './model/search.js';

/** Lays steps as `@ip/trellis` gives them, with only their code's values, into the fields of `rr`. */
export function inFields({ fields }: ViterbiConfig, code: Code, steps: Steps): Steps {
  const width = symbolsPerStep(code);
  const isTcm = code.mode === 'tcm';
  if (width === fields && !isTcm) return { symbols: steps.symbols, erased: steps.erased };

  const count = steps.symbols.length / width;
  const symbols = new Int32Array(count * fields);
  const erased = new Uint8Array(count * fields);
  for (let index = 0; index < steps.symbols.length; index++) {
    const column = index % width;
    const fromEnd = isTcm ? column : width - 1 - column;
    const place = (Math.floor(index / width) + 1) * fields - 1 - fromEnd;
    symbols[place] = isTcm ? steps.symbols[index]! & 0xffff : steps.symbols[index]!;
    erased[place] = steps.erased?.[index] ?? 0;
  }
  return { symbols, erased };
}
