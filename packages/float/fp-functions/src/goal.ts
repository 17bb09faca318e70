import { ParameterRefusal } from '@ip/common';
import { ifApplies } from '@ip/float';
import type { PipelineEstimate } from '@ip/hdl';
import { isRunningSum } from './functions.js';
import { DEFAULT_FREQUENCY, DEFAULT_LATENCY, type FunctionParams, type IsSet } from './params.js';

/** The goal's own parameters, and the latency that they lead to. */
export interface Pipelining extends Pick<FunctionParams, 'goal' | 'targetFrequency' | 'latency'> {
  readonly clocks: number;
}

const highestMhz = (estimate: PipelineEstimate): number =>
  estimate.at(estimate.mostUsefulLatency).mhz;

function outOfReach(given: FunctionParams, estimate: PipelineEstimate, mhz: number): Error {
  const limit = `the estimate for this ${given.function} reaches at most ${highestMhz(estimate)}`;
  const why = isRunningSum(given.function)
    ? ', since each clock must finish a whole addition; fp-acc has no such limit'
    : '';
  return new ParameterRefusal('targetFrequency', `found ${mhz}, but ${limit}${why}`);
}

function forFrequency(given: FunctionParams, estimate: PipelineEstimate): Pipelining {
  const wanted = given.targetFrequency ?? DEFAULT_FREQUENCY;
  const clocks = estimate.latencyFor(wanted);
  if (clocks !== undefined) {
    return { goal: 'frequency', targetFrequency: wanted, latency: undefined, clocks };
  }
  if (given.targetFrequency !== undefined) throw outOfReach(given, estimate, wanted);
  return forFrequency({ ...given, targetFrequency: highestMhz(estimate) }, estimate);
}

function forBoth(given: FunctionParams, estimate: PipelineEstimate): Pipelining {
  const { targetFrequency = DEFAULT_FREQUENCY, latency = DEFAULT_LATENCY } = given;
  const { mhz } = estimate.at(latency);
  if (mhz >= targetFrequency)
    return { goal: 'combined', targetFrequency, latency, clocks: latency };

  const least = estimate.latencyFor(targetFrequency);
  if (least === undefined) throw outOfReach(given, estimate, targetFrequency);
  const needs = `a targetFrequency of ${targetFrequency} needs ${least}`;
  throw new ParameterRefusal(
    'latency',
    `found ${latency}, whose estimate is ${mhz} MHz, but ${needs}`,
  );
}

function goalOf({ goal, latency, targetFrequency }: FunctionParams): Pipelining['goal'] {
  if (goal !== undefined) return goal;
  if (latency === undefined) return 'frequency';
  return targetFrequency === undefined ? 'latency' : 'combined';
}

/** `estimate` is called only for a goal that needs it, since tracing a circuit takes time. */
export function meetGoal(
  given: FunctionParams,
  isSet: IsSet,
  estimate: () => PipelineEstimate,
): Pipelining {
  const goal = goalOf(given);
  const kept = ifApplies(given, isSet);
  const targetFrequency = kept(
    'targetFrequency',
    goal !== 'latency',
    'to the goals frequency and combined',
  );
  const latency =
    kept('latency', goal !== 'frequency', 'to the goals latency and combined') ?? DEFAULT_LATENCY;
  if (goal === 'latency') return { goal, targetFrequency, latency, clocks: latency };
  return (goal === 'frequency' ? forFrequency : forBoth)(given, estimate());
}
