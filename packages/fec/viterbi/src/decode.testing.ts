import { range, type Random } from '@ip/common';
import { outputsOf, nextState, testBlocks, type Code, type TestBlock } from '@ip/trellis';
import type { ViterbiConfig } from './config.js';
import { asPacket, type Mark, type PacketEnd, type PacketStart } from './data.js';
import type { ViterbiInput, ViterbiOutput } from './data.js';
import { inFields } from './fields.js';
import { ViterbiModel } from './model/model.js';
import type { Steps } from './model/search.js';

export function blocksOf(config: ViterbiConfig): TestBlock[] {
  return [...testBlocks(config)];
}

export function packetOf(
  config: ViterbiConfig,
  block: TestBlock,
  start: PacketStart = {},
  end: PacketEnd = {},
): ViterbiInput {
  const steps = inFields(config, block.code, block);
  return asPacket(steps, config.fields, { codeSet: block.codeSet, ...start }, end);
}

export function decode(config: ViterbiConfig, input: ViterbiInput): ViterbiOutput {
  return new ViterbiModel(config).push(input);
}

/** Only bit 0 counts, which in TCM is the coded one. */
export function differences(a: Uint8Array, b: Uint8Array): number {
  if (a.length !== b.length) throw new Error(`${a.length} bits against ${b.length}`);
  let count = 0;
  for (let index = 0; index < a.length; index++) count += (a[index]! ^ b[index]!) & 1;
  return count;
}

/** Steps `from` up to `to` of an input, with their marks. */
export function part(input: ViterbiInput, fields: number, from: number, to: number): ViterbiInput {
  const within = (input.marks ?? []).filter(({ step }) => step >= from && step < to);
  return {
    symbols: input.symbols.subarray(from * fields, to * fields),
    erased: input.erased?.subarray(from * fields, to * fields),
    marks: within.map((mark): Mark => ({ ...mark, step: mark.step - from })),
  };
}

/** Symbols that no encoder sent, so that ties and wrong turns abound. */
export function junk({ fields, softBits }: ViterbiConfig, steps: number, random: Random): Steps {
  const format = { width: softBits, signed: true };
  return {
    symbols: Int16Array.from(range(steps * fields), () => Number(random.value(format))),
    erased: Uint8Array.from(range(steps * fields), () => Number(random.chance(0.15))),
  };
}

/** The score of the path that these bits take, from steps as `@ip/trellis` lays them out. */
export function pathMetric(
  code: Code,
  softBits: number,
  { symbols, erased }: Steps,
  bits: ArrayLike<number>,
): number {
  const count = code.polynomials.length;
  const half = 2 ** (softBits - 1);
  let state = 0;
  let total = 0;
  for (let step = 0; step < bits.length; step++) {
    const word = outputsOf(code, state, bits[step]!);
    state = nextState(code, state, bits[step]!);
    if (code.mode === 'tcm') total += symbols[4 * step + word]!;
    for (let index = 0; index < count && code.mode !== 'tcm'; index++) {
      const symbol = symbols[step * count + index]!;
      const isOne = ((word >> (count - 1 - index)) & 1) === 1;
      if (erased?.[step * count + index] !== 1) total += isOne ? half - 1 - symbol : half + symbol;
    }
  }
  return total;
}
