// Branch metrics: the score of a received step for each word that a branch might have sent.
import { delayLine } from '@ip/blocks';
import { clog2 } from '@ip/common';
import { concat, mux, select, uint, uintUpTo, type Builder, type UInt } from '@ip/hdl';
import { countOnes, wordOf, type Code } from '@ip/trellis';
import { byCode, encodedWord } from './code-sets.js';
import type { Plan } from './plan.js';
import type { Received } from './step.js';

export interface BranchInputs {
  readonly received: Received;
  readonly code: UInt;
  /** Bits of the encoder's register that all the branches share on this clock. */
  readonly shared: UInt;
}

/** Clocks from a received step to its branch metrics: scores, rounds of sums, and a choice. */
export function branchLatency(plan: Plan): number {
  return 2 + clog2(plan.lanes);
}

/** Builds each named value once, when it is first wanted. */
function onDemand(): (name: string, build: (name: string) => UInt) => UInt {
  const built = new Map<string, UInt>();
  return (name, build) => {
    if (!built.has(name)) built.set(name, build(name));
    return built.get(name)!;
  };
}

/** The sum of the lanes' scores for a word. Words that agree in some lanes share those adders. */
function softScores(m: Builder, plan: Plan, received: Received, flips: UInt) {
  const once = onDemand();
  const largest = 2 ** plan.softBits - 1;

  function laneScore(lane: number, expected: number): UInt {
    const symbol = received.symbols.at(lane);
    const forZero = concat(symbol.msb.not(), symbol.truncate(plan.softBits - 1));
    const expectsOne = flips.bit(lane).xor(expected === 1);
    return mux(received.erased.bit(lane), 0, mux(expectsOne, forZero.not(), forZero));
  }

  function sum(round: number, low: number, word: number): UInt {
    const count = Math.min(2 ** round, plan.lanes - low);
    const part = (word >> low) % 2 ** count;
    return once(`sum${round}_lane${low}_for${part}`, (name) => {
      if (round === 0) return m.delay(name, laneScore(low, part));
      const half = 2 ** (round - 1);
      const lower = sum(round - 1, low, word);
      const total = count > half ? lower.add(sum(round - 1, low + half, word)) : lower;
      return m.delay(name, total.resize(uintUpTo(count * largest)));
    });
  }
  return (word: number): UInt => sum(clog2(plan.lanes), 0, word);
}

/** In TCM the four metrics arrive ready made. */
function givenScores(m: Builder, plan: Plan, received: Received, flips: UInt) {
  const once = onDemand();
  return (word: number): UInt =>
    once(`given${word}`, (name) => {
      const metric = select(flips.truncate(2).xor(word), received.symbols.items.slice(0, 4));
      return delayLine(m, name, metric, { depth: branchLatency(plan) - 1 });
    });
}

function parityWord(code: Code, register: number): number {
  return wordOf(code.polynomials.map((polynomial) => countOnes(register & polynomial) % 2));
}

/**
 * Gives the metric of the branch on which the encoder's register is `register` XOR `shared`,
 * negated if that is even. The code is linear, so `shared` and the inversions only flip lanes.
 */
export function branchMetrics(
  m: Builder,
  plan: Plan,
  { received, code, shared }: BranchInputs,
): (register: number) => UInt {
  const flips = m.name(
    'flips',
    byCode(plan, code, (set) => encodedWord(plan, set, shared)),
  );
  const scores = {
    viterbi: softScores(m, plan, received, flips),
    tcm: givenScores(m, plan, received, flips),
  };
  const laterCode = delayLine(m, 'code', code, { depth: branchLatency(plan) - 1 });
  const scoreType = uintUpTo(plan.lanes * (2 ** plan.softBits - 1));
  const once = onDemand();

  return (register) => {
    const isNegated = register % 2 === 0;
    const words = plan.codes.map((set) => parityWord(set, register));
    const held = once(`${isNegated ? 'minus' : 'plus'}${words.join('_')}`, (name) => {
      const score = byCode(plan, laterCode, (set) =>
        scores[set.mode](parityWord(set, register)).extend(scoreType),
      );
      return m.delay(name, isNegated ? score.neg().bits : score);
    });
    return (isNegated ? held.asSigned() : held).resize(plan.metricBits).as(uint(plan.metricBits));
  };
}
