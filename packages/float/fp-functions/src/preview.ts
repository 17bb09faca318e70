import { Random, range } from '@ip/common';
import type { ChartPanel, Panel } from '@ip/core';
import { exactValue, randomBetween } from '@ip/elementary';
import { biasOf, finiteValue, floatPort, floatToFloat, mapPorts, operatorPreview } from '@ip/float';
import { checkedOperands, ulpError, withSign, type Dyadic, type Patterns } from '@ip/float';
import type { FunctionConfig } from './config.js';
import { functions, isConversion, isRunningSum } from './functions.js';
import { evaluatorOf, functionModel } from './model/index.js';
import { elementaryOf } from './params.js';
import { operandNames } from './ports.js';
import { typicalOperation } from './stimulus.js';

const SUM_TERMS = 1000;

type Reference = (operands: Patterns) => Dyadic | undefined;

/** The same arithmetic in a format so wide that products are exact, and sums all but so. */
function inWideFormat(config: FunctionConfig): Reference {
  const { format, subnormals } = config.rules;
  const to = {
    exponentWidth: format.exponentWidth + 8,
    mantissaWidth: 2 * format.mantissaWidth + 40,
  };
  const rules = { subnormals, rounding: 'nearestEven' } as const;
  const evaluate = evaluatorOf(config);
  return (given) => {
    const { inputs } = config.signature;
    const operands = checkedOperands(inputs, given);
    const widened = mapPorts(inputs, ({ kind }, port) =>
      kind === 'float'
        ? floatToFloat({ ...rules, format, to }, operands[port]!).bits
        : operands[port]!,
    );
    return finiteValue(floatPort(to), evaluate({ ...rules, format: to }, widened).q.bits);
  };
}

/** The true value of `q`, to many more bits than it has. */
function referenceOf(config: FunctionConfig): Reference | undefined {
  const { function: name, source, rules } = config;
  if (functions[name].accuracy === 'exact') return undefined;
  if (isConversion(name)) return ({ a }) => finiteValue(source, a!, rules.subnormals);
  const subject = elementaryOf(config);
  if (subject === undefined) return inWideFormat(config);
  const ports = operandNames(config);
  return (operands) => exactValue(subject, rules, ...ports.map((port) => operands[port]!));
}

/** One sum of small positive terms. */
function longSum(config: FunctionConfig): Patterns[] {
  const { format } = config;
  const random = new Random(1);
  const most = Math.min(0, Math.floor(biasOf(format) / 2) - 3);
  const term = (): bigint => withSign(format, false, randomBetween(format, random, most - 1, most));
  return range(SUM_TERMS).map(() => ({ a: term(), b: term(), acc: 1n, rm: 0n }));
}

/** The error of a running sum grows with its length, whatever the last operand was. */
function driftChart(config: FunctionConfig, terms: readonly Patterns[]): ChartPanel[] {
  const [sums, reference] = [functionModel(config).push(terms), inWideFormat(config)];
  const points = terms.flatMap((term, at) => {
    const exact = reference(term);
    const error = exact && ulpError(config.target, sums[at]!.q!, exact);
    return error === undefined ? [] : [{ x: at + 1, y: error }];
  });
  if (points.length === 0) return [];

  const series = [{ x: points.map(({ x }) => x), y: points.map(({ y }) => y) }];
  const chart = { title: 'Error of q', x: { label: 'term' }, y: { label: 'ulp' }, series };
  const caption = 'The sum is rounded after every term, so errors add up until acc restarts it.';
  return [{ kind: 'chart', chart, caption }];
}

export function preview(config: FunctionConfig, own: readonly Patterns[] = []): Panel[] {
  const model = functionModel(config);
  const subject = {
    signature: config.signature,
    compute: (operands: Patterns) => model.push([operands])[0]!,
  };
  if (isRunningSum(config.function)) {
    const terms = own.length > 0 ? own.slice(0, SUM_TERMS) : longSum(config);
    return [...driftChart(config, terms), ...operatorPreview(subject, terms)];
  }
  const hardOperands = (random: Random): Patterns => typicalOperation(config, random);
  return operatorPreview({ ...subject, hardOperands, exact: referenceOf(config) }, own);
}
