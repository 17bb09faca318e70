import { quantiser } from '@ip/trellis';
import type { ViterbiConfig } from '../config.js';

/** To an exclusive or with this, a symbol s becomes -1 - s: the same sureness of the other bit. */
export function signMask({ inputPositive }: ViterbiConfig): number {
  return inputPositive === 'one' ? -1 : 0;
}

/** The size of one soft level, in the file's own units. */
export function levelSize({ softStep, inputAmplitude = 1 }: ViterbiConfig): number {
  return softStep * inputAmplitude;
}

/** The symbol for each whole number of `bits` bits in a file, by its bit pattern. */
export function symbolTable(config: ViterbiConfig, bits: number): Int16Array {
  const quantise = quantiser({ softBits: config.softBits, softStep: levelSize(config) });
  const symbolOf = (value: number): number =>
    config.inputAmplitude === undefined ? value : quantise(value + 0.5);
  return new Int16Array(2 ** bits).map(
    (_, pattern) => symbolOf((pattern << (32 - bits)) >> (32 - bits)) ^ signMask(config),
  );
}

/** The mean size of some values, to two figures. */
export function typicalSize(values: ArrayLike<number>): number {
  const sizes = Array.from(values, Math.abs);
  return Number((sizes.reduce((sum, size) => sum + size, 0) / sizes.length).toPrecision(2));
}
