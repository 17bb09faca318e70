import { bool, mux, type Bool, type Builder, type Int } from '@ip/hdl';
import { coefficientOperand, sampleOperand } from './operands.js';
import type { Plan } from './plan.js';
import type { Sequencer } from './sequencer.js';
import { serialAdder, serialAdderTree, serialMultiplier } from './serial-arithmetic.js';

/** Each by part, real first. */
export interface Sources {
  /** The bit that leaves each tap. */
  readonly bits: readonly (readonly Bool[])[];
  readonly coefficients: readonly (readonly Int[])[];
}

/** A builder for the real or the imaginary one of two like things. */
export function partScope(m: Builder, part: number, parts: number): Builder {
  return parts === 1 ? m : m.scope(part === 0 ? 're' : 'im');
}

/** The serial sums of a pass, at `sumStage`: one for each part that the output bus carries. */
export function datapath(m: Builder, plan: Plan, sequencer: Sequencer, sources: Sources): Bool[] {
  const { parts, complex, complexIo } = plan.config;
  const { stages } = sequencer;
  const slots = plan.schedule.map((terms) => ({ plan, sequencer, terms }));
  const slotScope = (index: number, part: number): Builder =>
    partScope(m.scope(`slot${index}`), part, parts);
  const [xRe, xIm] = sources.bits.map((bits, part) =>
    slots.map((slot, index) => sampleOperand(slotScope(index, part), slot, bits)),
  );
  const [hRe, hIm] = sources.coefficients.map((words, part) =>
    slots.map((slot, index) => coefficientOperand(slotScope(index, part), slot, words)),
  );

  const gaps = stages.map(({ isGap }) => isGap);
  const dot = (name: string, samples: readonly Bool[], words: readonly Int[]): Bool => {
    const bank = m.scope(name);
    const products = samples.map((bit, index) =>
      serialMultiplier(bank.scope(`multiplier${index}`), bit, words[index]!, gaps[1]!),
    );
    return serialAdderTree(bank, products, gaps.slice(2));
  };
  if (!complex) return [dot('bank', xRe!, hRe!)];

  // re = xRe·hRe - xIm·hIm and im = xIm·hRe + xRe·hIm: the samples swap, and the sign changes.
  const resultPart = (name: string, isImaginary: (stage: number) => Bool): Bool => {
    const own = xRe!.map((re, index) => mux(isImaginary(1), xIm![index]!, re));
    const other = xRe!.map((re, index) => mux(isImaginary(1), re, xIm![index]!));
    const pair = [dot(`${name}_direct`, own, hRe!), dot(`${name}_cross`, other, hIm!)] as const;
    const stage = plan.sumStage - 1;
    return serialAdder(m.scope(name), pair, gaps[stage]!, isImaginary(stage).not());
  };
  if (complexIo === 'serial') return [resultPart('part', (stage) => stages[stage]!.isImaginary)];
  return [resultPart('re', () => bool.of(false)), resultPart('im', () => bool.of(true))];
}
