import { range } from '@ip/common';
import { bool, mux, typeOf, vec, type Bool, type Builder, type UInt } from '@ip/hdl';
import { lookahead } from '../latency.js';
import { tapsBefore, type Scaling } from '../scaling.js';
import type { WeightedStep, Weights } from './weights.js';
import { slide, type Slide } from './window.js';

/** What one lane's filter works on. */
export interface Operands {
  readonly window: readonly UInt[];
  readonly weights: Weights;
}

export interface HorizontalBeat {
  readonly step: WeightedStep;
  readonly symbols: readonly UInt[];
  readonly moves: Bool;
  readonly isLastOfPixel: Bool;
}

/** A window in registers, as it is after this step. */
function sliding(m: Builder, name: string, length: number, step: Slide<UInt>, moves: Bool): UInt[] {
  const kept = m.reg(name, vec(step.sample.type, length));
  const window = slide(kept.items, length, step);
  m.when(moves, () => kept.next(window));
  return window;
}

/** Luma waits in a longer window, so that it is due on the same step as its chroma. */
function lumaOperands(
  m: Builder,
  scaling: Scaling,
  step: WeightedStep,
  sample: UInt,
  moves: Bool,
): Operands {
  const filter = scaling.method.horizontal;
  const { shifts, takes, isFirst } = step.action;
  const length = tapsBefore(filter) + 1 + lookahead(scaling, 'horizontal');
  const window = sliding(m, 'luma', length, { shifts, takes, sample, fills: isFirst }, moves);
  return { window: window.slice(0, filter.taps), weights: step.weights };
}

/** Both windows move when a Cr comes. An odd output uses the Cr of the even output before it. */
function chromaOperands(
  m: Builder,
  scaling: Scaling,
  step: WeightedStep,
  sample: UInt,
  moves: Bool,
): Operands {
  const { taps } = scaling.method.horizontal;
  const { action, chromaWeights } = step;
  const waitingCb = m.reg('waiting_cb', sample.type);
  m.when(moves.and(action.takes), () => waitingCb.next(sample));
  const pair = {
    shifts: action.shifts.and(action.isOddInput),
    takes: action.takes.and(action.isOddInput),
    fills: action.isSecond,
  };
  const cb = sliding(m, 'cb', taps, { ...pair, sample: waitingCb }, moves);
  const cr = sliding(m, 'cr', taps, { ...pair, sample }, moves);

  const [dueCr, dueWeights] = [
    m.reg('due_cr', vec(sample.type, taps)),
    m.reg('due_weights', typeOf(chromaWeights)),
  ];
  m.when(moves.and(action.emits), () => {
    dueCr.next(cr);
    dueWeights.next(chromaWeights);
  });
  return {
    window: range(taps).map((tap) => mux(action.isOddOutput, dueCr.at(tap), cb[tap]!)),
    weights: mux(action.isOddOutput, dueWeights, chromaWeights),
  };
}

/** The operands of each lane of 4:2:2, a clock of `stages` after their beat. */
export function operands422(
  m: Builder,
  stages: Builder,
  scaling: Scaling,
  beat: HorizontalBeat,
): Operands[] {
  const { step, symbols, moves } = beat;
  const isParallel = symbols.length === 2;
  const hasChroma = isParallel ? bool.of(true) : beat.isLastOfPixel.not();
  const chroma = chromaOperands(m, scaling, step, symbols[0]!, moves.and(hasChroma));
  const luma = lumaOperands(m, scaling, step, symbols.at(-1)!, moves.and(beat.isLastOfPixel));
  const inTurn = {
    window: luma.window.map((sample, tap) => mux(hasChroma, chroma.window[tap]!, sample)),
    weights: mux(hasChroma, chroma.weights, luma.weights),
  };
  return (isParallel ? [chroma, luma] : [inTurn]).map(({ window, weights }, lane) => ({
    window: window.map((sample, tap) => stages.delay(`lane${lane}_tap${tap}`, sample)),
    weights: stages.delay(`lane${lane}_weights`, weights),
  }));
}
