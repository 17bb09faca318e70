import type { Model } from '@ip/core';
import { arithmeticOf, checkedOperands, floatAdd, floatMultiply, isNegative } from '@ip/float';
import { mapPorts, withSign, type Arithmetic, type Patterns, type Signature } from '@ip/float';
import { hasGuideCases, isElementary, isRunningSum, type RunningSumName } from '../functions.js';
import { elementaryOf, type Computation } from '../params.js';
import { operandNames } from '../ports.js';
import { guideResults } from './guide.js';
import { chained, exact, operations, type Outcome, type Values } from './operations.js';

/** Works out operations one after another, each by its own rules. */
export type Evaluator = (rules: Arithmetic, operands: Values) => Outcome;

/** It starts as after a reset, from +0. */
function runningSum(name: RunningSumName): Evaluator {
  let sum = 0n;
  return (rules, { a, b, acc }) => {
    const term = name === 'accumulate' ? exact(a!) : floatMultiply(rules, a!, b!);
    // A zero of the term's own sign changes no term, in any mode.
    const start = withSign(rules.format, isNegative(rules.format, term.bits), 0n);
    const q = chained(floatAdd, rules, exact(acc === 1n ? sum : start), term);
    sum = q.bits;
    return { q };
  };
}

/** The function by IEEE 754's special cases. */
export function evaluatorOf(computation: Computation): Evaluator {
  const name = computation.function;
  if (isRunningSum(name)) return runningSum(name);
  if (!isElementary(name))
    return (rules, operands) => operations[name](rules, operands, computation);

  const [subject, ports] = [elementaryOf(computation)!, operandNames(computation)];
  return (rules, operands) => ({
    q: subject.model(rules, ...ports.map((port) => operands[port]!)),
  });
}

export function functionModel(
  config: Computation & { readonly signature: Signature },
): Model<readonly Patterns[], Patterns[]> {
  const { function: name, specialCases, format, signature } = config;
  const evaluate = evaluatorOf(config);
  const guideResult =
    specialCases === 'guide' && hasGuideCases(name) ? guideResults[name] : undefined;

  const compute = (given: Patterns): Patterns => {
    const operands = checkedOperands(signature.inputs, given);
    const { q, r, s } = evaluate(arithmeticOf(config.rules, operands.rm), operands);
    const all: Patterns = {
      q: guideResult?.(format, operands, q.bits) ?? q.bits,
      r: r?.bits,
      s: s?.bits,
      flags: BigInt(q.flags | (r?.flags ?? 0) | (s?.flags ?? 0)),
    };
    return mapPorts(signature.outputs, (_, port) => all[port]);
  };
  return { push: (chunk) => chunk.map(compute) };
}
