// What the cores of elementary functions share, on top of the operator framework of @ip/float.
import type { Random } from '@ip/common';
import { choice, type Param, type ParamsOf } from '@ip/core';
import { controlParams, deriveArithmetic, finiteValue, flagsParam, floatPort } from '@ip/float';
import { floatFormatParams, formatPresets, latencyParam, randomOperatorParams } from '@ip/float';
import { roundingParams } from '@ip/float';
import type { ArithmeticConfig, Dyadic, OperandOptions, Patterns, Signature } from '@ip/float';
import type { ElementaryFunction } from './function.js';
import { randomOperands, referencePrecision } from './operands.js';
import { Real } from './precise/real.js';

export type ElementaryParamShape = typeof floatFormatParams &
  Omit<typeof roundingParams, 'rounding'> &
  typeof controlParams & {
    latency: Param<number | undefined>;
    rounding: Param<'faithful'>;
    flags: Param<boolean>;
  };

export type ElementaryParams = ParamsOf<ElementaryParamShape>;
export type ElementaryConfig = ArithmeticConfig;
export type ElementaryOperands = Readonly<{ data: bigint }>;

/** A core with status outputs adds `statusPorts`. */
export function elementaryParams(defaultLatency: string): ElementaryParamShape {
  return {
    ...floatFormatParams,
    latency: latencyParam(defaultLatency),
    ...roundingParams,
    rounding: choice(['faithful'], {
      default: 'faithful',
      doc: 'The result is one of the two neighbours of the true value, or that value itself',
    }),
    ...controlParams,
    flags: flagsParam,
  };
}

export const elementaryPresets = {
  ...formatPresets,
  ieee: { subnormals: 'ieee', flags: true },
} as const;

/** Settles the parameters of a core from `data` to `result`. */
export function deriveElementary<Params extends ElementaryParams>(
  given: Params & { statusPorts?: readonly string[] },
  { statusPorts = [], defaultLatency }: { statusPorts?: readonly string[]; defaultLatency: number },
): Params & ElementaryConfig {
  const shape = { operands: ['data'], statusPorts, defaultLatency };
  return deriveArithmetic({ ...given, statusPorts: given.statusPorts ?? [] }, shape);
}

/** `statusPorts` is among them only if the core has some. */
export function randomElementaryParams<Name extends string = never>(
  random: Random,
  allStatusPorts: readonly Name[] = [],
): Omit<ElementaryParams, 'rounding'> & { statusPorts?: Name[] } {
  const { statusPorts, ...rest } = randomOperatorParams(random, allStatusPorts);
  return {
    ...rest,
    ...(allStatusPorts.length > 0 && { statusPorts }),
    subnormals: random.pick(['flush', 'ieee']),
    specialCases: random.pick(['guide', 'ieee']),
    flags: random.chance(0.7),
  };
}

/** A function's true value for bit patterns, to many more bits than they have. */
export function exactValue(
  subject: ElementaryFunction,
  { format, subnormals }: OperandOptions,
  ...operands: bigint[]
): Dyadic | undefined {
  const values = operands.map((bits) => finiteValue(floatPort(format), bits, subnormals));
  if (!values.every((value) => value !== undefined)) return undefined;
  return subject.exact(...values.map((value) => Real.of(value, referencePrecision)))?.toDyadic();
}

/**
 * The parts of an operator's definition that give its preview a chart of errors, and its stimulus
 * hard operands. The operator's inputs are the function's operands, in order.
 */
export function errorsOf<
  Config extends OperandOptions & { signature: Signature },
  Operands extends Patterns = ElementaryOperands,
>(
  subjectOf: (config: Config) => ElementaryFunction,
): {
  exact: (config: Config, operands: Operands) => Dyadic | undefined;
  hardOperands: (config: Config, random: Random) => Operands;
} {
  const portsOf = (config: Config): string[] => Object.keys(config.signature.inputs);
  return {
    exact: (config, operands) =>
      exactValue(subjectOf(config), config, ...portsOf(config).map((port) => operands[port]!)),
    hardOperands(config, random) {
      const values = randomOperands(subjectOf(config), config.format, random);
      return Object.fromEntries(portsOf(config).map((port, at) => [port, values[at]])) as Operands;
    },
  };
}
