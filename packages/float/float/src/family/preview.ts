import { Random, range, wrapTo } from '@ip/common';
import type { ChartPanel, Panel, TablePanel } from '@ip/core';
import { patternText, valueText } from '../files/values.js';
import { biasOf, type FloatFormat, type Subnormals } from '../format.js';
import { bitLength, floatToFloat, unpackFloat } from '../model/index.js';
import type { Arithmetic, Dyadic, Rounded } from '../model/index.js';
import { portWidth, type Encoding, type Patterns, type Signature } from './signature.js';
import { exampleOperations, randomOperation, type Examples } from './stimulus.js';

const CHART_POINTS = 1500;
const TABLE_ROWS = 12;

/** The value of a pattern, if it is a finite number. */
export function finiteValue(
  encoding: Encoding,
  bits: bigint,
  subnormals: Subnormals = 'ieee',
): Dyadic | undefined {
  if (encoding.kind === 'code') return undefined;
  if (encoding.kind === 'float') {
    const value = unpackFloat(encoding.format, bits, subnormals);
    return value.kind === 'nan' || value.kind === 'infinite' ? undefined : value;
  }
  const whole = wrapTo(encoding.format, bits);
  const exponent = -encoding.format.fractionWidth;
  return { negative: whole < 0n, significand: whole < 0n ? -whole : whole, exponent };
}

/** An operation's result to 32 more bits and with no bound on its exponent, to judge errors by. */
export function preciseResult(
  { format, subnormals }: { format: FloatFormat; subnormals: Subnormals },
  operate: (arithmetic: Arithmetic, ...operands: bigint[]) => Rounded,
  ...operands: bigint[]
): Dyadic | undefined {
  const to = { exponentWidth: format.exponentWidth + 8, mantissaWidth: format.mantissaWidth + 32 };
  const rounding = 'nearestEven';
  const widened = operands.map((a) => floatToFloat({ format, subnormals, rounding, to }, a).bits);
  const { bits } = operate({ format: to, subnormals, rounding }, ...widened);
  return finiteValue({ kind: 'float', format: to }, bits);
}

function log2Of({ significand, exponent }: Dyadic): number {
  return Math.log2(Number(significand)) + exponent;
}

/** The exponent of an ulp at `exact`; undefined outside the range of normal results. */
function ulpExponent(encoding: Encoding, exact: Dyadic): number | undefined {
  if (encoding.kind === 'code' || exact.significand === 0n) return undefined;
  const leading = exact.exponent + bitLength(exact.significand) - 1;
  if (encoding.kind === 'float') {
    const bias = biasOf(encoding.format);
    return leading > -bias && leading <= bias ? leading - encoding.format.mantissaWidth : undefined;
  }
  const { width, fractionWidth, signed } = encoding.format;
  const fits = leading + fractionWidth < width - (signed ? 1 : 0) && (signed || !exact.negative);
  return fits && leading + fractionWidth >= -8 ? -fractionWidth : undefined;
}

/** How far a result lies above the exact value, in ulp. Undefined outside the normal range. */
export function ulpError(encoding: Encoding, bits: bigint, exact: Dyadic): number | undefined {
  const [result, unit] = [finiteValue(encoding, bits), ulpExponent(encoding, exact)];
  if (result === undefined || unit === undefined) return undefined;
  const extra = 32;
  const scaled = ({ negative, significand, exponent }: Dyadic): bigint =>
    significand === 0n
      ? 0n
      : (negative ? -significand : significand) << BigInt(exponent - unit + extra);
  return Number(scaled(result) - scaled(exact)) / 2 ** extra;
}

export interface PreviewSubject {
  readonly signature: Signature;
  readonly examples?: Examples;
  /** Makes the chart's operations, in place of the family's random ones. */
  readonly hardOperands?: (random: Random) => Patterns;
  compute(operands: Patterns): Patterns;
  /** The true value of the first output, to many more bits than it has. */
  readonly exact?: (operands: Patterns) => Dyadic | undefined;
}

function errorChart(subject: PreviewSubject, operations: readonly Patterns[]): ChartPanel[] {
  const [input, operand] = Object.entries(subject.signature.inputs)[0]!;
  const [output, result] = Object.entries(subject.signature.outputs)[0]!;
  const points = operations.flatMap((operands) => {
    const [value, exact] = [finiteValue(operand, operands[input]!), subject.exact?.(operands)];
    if (value === undefined || value.significand === 0n || exact === undefined) return [];
    const error = ulpError(result, subject.compute(operands)[output]!, exact);
    return error === undefined ? [] : [{ x: log2Of(value), y: error }];
  });
  if (points.length === 0) return [];

  const worst = Math.max(...points.map(({ y }) => Math.abs(y)));
  const chart = {
    title: `Error of ${output}`,
    x: { label: `log2 |${input}|` },
    y: { label: 'ulp', min: -Math.max(1, worst), max: Math.max(1, worst) },
    series: [{ x: points.map(({ x }) => x), y: points.map(({ y }) => y), scatter: true }],
  };
  const caption =
    `At most ${worst.toFixed(3)} ulp in ${points.length} operations. ` +
    'Results outside the normal range are left out.';
  return [{ kind: 'chart', chart, caption }];
}

function operationTable(subject: PreviewSubject, operations: readonly Patterns[]): TablePanel {
  const inputs = Object.entries(subject.signature.inputs);
  const outputs = Object.entries(subject.signature.outputs);
  const numbers = outputs.filter(([, encoding]) => portWidth(encoding) > 1);
  const bits = outputs.filter(([, encoding]) => portWidth(encoding) === 1).map(([name]) => name);
  const shown = (encoding: Encoding, value: bigint): string =>
    encoding.kind === 'code'
      ? patternText(encoding, value)
      : `${valueText(encoding, value)} (${patternText(encoding, value)})`;

  const rows = operations.map((operands) => {
    const results = subject.compute(operands);
    return [
      ...inputs.map(([name, encoding]) => shown(encoding, operands[name]!)),
      ...numbers.map(([name, encoding]) => shown(encoding, results[name]!)),
      ...(bits.length > 0 ? [bits.filter((name) => results[name] === 1n).join(' ')] : []),
    ];
  });
  const names = [...inputs, ...numbers].map(([name]) => name);
  const columns = bits.length > 0 ? [...names, 'high outputs'] : names;
  return { kind: 'table', title: 'Operations', columns, rows };
}

/** Error against operand, where the exact value is known, and a few operations in full. */
export function operatorPreview(subject: PreviewSubject, own: readonly Patterns[] = []): Panel[] {
  const { signature, examples, hardOperands } = subject;
  const random = new Random(1);
  const made = (): Patterns[] => [
    ...exampleOperations(signature, examples, random),
    ...range(CHART_POINTS).map(() => hardOperands?.(random) ?? randomOperation(signature, random)),
  ];
  const operations = own.length > 0 ? own.slice(0, CHART_POINTS) : made();
  return [
    ...errorChart(subject, operations),
    operationTable(subject, operations.slice(0, TABLE_ROWS)),
  ];
}
