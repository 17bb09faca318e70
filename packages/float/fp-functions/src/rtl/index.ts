import { circuitOptionsOf, estimateOperator, planOperator } from '@ip/float';
import type { CircuitOptions, OperatorCircuit, Signature } from '@ip/float';
import type { Builder } from '@ip/hdl';
import { hasGuideCases, isRunningSum } from '../functions.js';
import { elementaryOf, type Computation } from '../params.js';
import { operandNames } from '../ports.js';
import type { Datapath } from './datapath.js';
import { guideSignals } from './guide.js';
import { circuits, type Inputs, type Results } from './operations.js';
import { RunningSum } from './running-sum.js';
import { ScalarProduct } from './scalar-product.js';
import { flagged } from './steps.js';

function resultsOf(
  m: Builder,
  options: CircuitOptions,
  inputs: Inputs,
  computation: Computation,
): Results {
  const subject = elementaryOf(computation);
  if (subject === undefined) {
    return circuits[computation.function as keyof typeof circuits](m, options, inputs, computation);
  }
  const operands = operandNames(computation).map((port) => inputs[port]!);
  return { q: flagged(subject.circuit(m, options, ...operands)) };
}

function circuitOf(computation: Computation): OperatorCircuit {
  const { function: name, specialCases, rules } = computation;
  const guideSignal =
    specialCases === 'guide' && hasGuideCases(name) ? guideSignals[name] : undefined;
  return (m, inputs) => {
    const options = circuitOptionsOf(rules, inputs.rm);
    const { q, r, s } = resultsOf(m, options, inputs, computation);
    return {
      q: guideSignal?.(m.scope('guide'), options, inputs, q.bits) ?? q.bits,
      ...(r && { r: r.bits }),
      ...(s && { s: s.bits }),
      flags: q.flags.or((r ?? s)?.flags ?? 0),
    };
  };
}

export function datapathOf(computation: Computation, signature: Signature): Datapath {
  if (isRunningSum(computation.function)) return new RunningSum(computation, signature);
  if (computation.function === 'scalarProduct') return new ScalarProduct(computation);

  const circuit = circuitOf(computation);
  return {
    estimate: () => estimateOperator(signature, circuit),
    plan: (latency) => planOperator({ signature, latency }, circuit),
  };
}
