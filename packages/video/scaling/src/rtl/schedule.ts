import { streamOf, type Stream } from '@ip/blocks';
import { clog2 } from '@ip/common';
import { allOf, bool, mux, reg, struct, uint, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, Struct, UInt } from '@ip/hdl';
import { countUpTo, delayed, stallable } from '@ip/video';
import type { Filter } from '../scaling.js';
import { countOf, quotient, times } from './numbers.js';
import type { Lengths, Ratio } from './ratio.js';

const actionType = struct({
  /** The window moves on by one input. */
  shifts: bool,
  /** That input is in the picture. Past its end, the last one is repeated. */
  takes: bool,
  /** The window gives an output. */
  emits: bool,
  isLastOutput: bool,
  isFirst: bool,
  isSecond: bool,
  /** It is one of the first `lookahead` steps. */
  isLeading: bool,
  /** Of the newest input in the window, after the shift. */
  isOddInput: bool,
  isOddOutput: bool,
});

/** What happens in one step: for a row, or for a pixel. */
export type Action = typeof actionType.zero;

/** The phases mean something only where the action emits. */
export type Step = Struct<{ action: Action; phase: UInt; chromaPhase: UInt }>;

export interface ScheduleOptions {
  readonly filter: Filter;
  readonly lengths: Lengths;
  readonly ratio: Ratio;
  /** How far the newest input of an output's window is past its base. */
  readonly lookahead: number;
  /** Starts again when all inputs are taken and all outputs given. */
  readonly repeats: boolean;
  /** Also gives the phase in a plane of half the width. The lookahead must then be odd. */
  readonly hasChroma: boolean;
  /** Holds it at its start. It must be the reset of the builder, too. */
  readonly clear: Bool;
}

/** Steps through the inputs and outputs, and tells how far each output is past its base. */
function walk(
  m: Builder,
  options: ScheduleOptions,
  moves: Bool,
): { action: Action; fraction: UInt } {
  const { lengths, ratio, lookahead } = options;
  const restarts = m.wire('restarts', bool);
  const oldest = Math.max(lookahead, 1);
  const { lead, age, shifts, wasOdd, hasInputs, hasOutputs } = m.regs({
    /** From the pixel after the window's base to the next output, which is due if negative. */
    lead: reg(ratio.start.type),
    age: reg(uintUpTo(oldest)),
    shifts: reg(bool),
    wasOdd: reg(bool),
    hasInputs: reg(bool),
    hasOutputs: reg(bool),
  });
  const isFilling = m.name('is_filling', age.lt(lookahead - Number(ratio.startsEarly)));
  const { takes, emits, isOddInput } = m.named({
    takes: shifts.and(hasInputs),
    emits: allOf([lead.msb, hasOutputs, isFilling.not()]),
    isOddInput: wasOdd.xor(shifts),
  });
  const inputs = countUpTo(m, 'inputs', countOf(lengths.from), {
    clear: options.clear,
    step: moves.and(takes),
  });
  const outputs = countUpTo(m, 'outputs', countOf(lengths.to), {
    clear: options.clear,
    step: moves.and(emits),
  });
  const { keepsInputs, keepsOutputs, inPlace, shifted } = m.named({
    keepsInputs: hasInputs.and(takes.and(inputs.isLast).not()),
    keepsOutputs: hasOutputs.and(emits.and(outputs.isLast).not()),
    inPlace: lead.addWrap(ratio.stride),
    shifted: lead.addWrap(mux(emits, ratio.strideLessPixel, ratio.lessPixel)),
  });
  const stays = m.name('stays', emits.and(inPlace.msb));
  const ends = allOf([bool.of(options.repeats), moves, keepsInputs.or(keepsOutputs).not()]);
  restarts.set(options.clear.or(ends));

  m.when(restarts, () => {
    lead.next(ratio.start);
    age.next(0);
    for (const flag of [shifts, wasOdd, hasInputs, hasOutputs]) flag.next(true);
  }).elseWhen(moves, () => {
    m.when(isFilling.not(), () => lead.next(mux(stays, inPlace, shifted)));
    m.when(age.ne(oldest), () => age.next(age.addWrap(1)));
    shifts.next(stays.not());
    wasOdd.next(isOddInput);
    hasInputs.next(keepsInputs);
    hasOutputs.next(keepsOutputs);
  });

  const action = actionType.of({
    shifts,
    takes,
    emits,
    isLastOutput: outputs.isLast,
    isFirst: age.eq(0),
    isSecond: age.eq(1),
    isLeading: age.lt(lookahead),
    isOddInput,
    isOddOutput: outputs.value.resize(1).bit(0),
  });
  return { action, fraction: lead.bits.truncate(ratio.pixel).addWrap(ratio.pixel) };
}

/** An endless stream of steps, one a clock, which runs ahead of the samples. */
export function schedule(m: Builder, options: ScheduleOptions): Stream<Step> {
  const { ratio, filter, hasChroma } = options;
  const moves = m.wire('moves', bool);
  const { action, fraction } = walk(m, options, moves);
  const walked = streamOf(m, 'walked', { valid: bool.of(true), payload: action });
  moves.set(walked.ready);

  const bits = clog2(filter.phases);
  const phaseType = uint(bits);
  const type = struct({
    action: actionType,
    phase: phaseType,
    chromaPhase: uint(hasChroma ? bits : 0),
  });
  const latency = bits + 1;
  return stallable(m, 'phases', { input: walked, latency }, (stages) => {
    const phaseOf = (name: string, dividend: UInt): UInt => {
      const scope = stages.scope(name);
      return bits === 0
        ? phaseType.zero
        : quotient(scope, scope.delay('dividend', dividend), ratio.divisor, bits);
    };
    // Where the base is an odd pixel, the chroma sample before the output lies a pixel earlier.
    const pastChroma = fraction.add(mux(action.isOddInput, 0, ratio.pixel));
    return type.of({
      action: delayed(stages, 'action', action, latency),
      phase: phaseOf('luma', times(fraction, ratio.gain)),
      chromaPhase: hasChroma ? phaseOf('chroma', times(pastChroma, ratio.gain).shr(1)) : 0,
    });
  });
}
