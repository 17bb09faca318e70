import { ParameterRefusal } from '@ip/common';
import { choice, flag, int, type Param, type ParamsOf } from '@ip/core';
import * as z from 'zod/mini';
import { bf16, f16, f32, f64, roundingModes, widthOf, type FloatFormat } from '../format.js';
import { bitPorts, floatPort, type Encodings, type OperatorConfig } from './signature.js';

/** The same parameter with no default, for one whose default follows from others. */
export function withoutDefault<T>(param: Param<T>): Param<T | undefined> {
  return { ...param, default: undefined };
}

/** The same parameter, for one that `ifApplies` may unset. */
export function conditional<T>(param: Param<T>): Param<T | undefined> {
  return param;
}

/**
 * A parameter's value where it applies. Elsewhere it is refused if it was set, and otherwise unset,
 * which keeps it out of the saved parameters.
 */
export function ifApplies<Params>(
  params: Params,
  isSet: (name: string) => boolean,
): <N extends keyof Params & string>(
  name: N,
  applies: boolean,
  where: string,
) => Params[N] | undefined {
  return (name, applies, where) => {
    if (applies) return params[name];
    if (isSet(name)) throw new ParameterRefusal(name, `it applies only ${where}; leave it unset`);
    return undefined;
  };
}

export const floatFormatParams = {
  exponentWidth: int({ min: 3, max: 31, default: 8, doc: 'Bits in the exponent' }),
  mantissaWidth: int({ min: 2, max: 52, default: 23, doc: 'Stored bits in the fraction' }),
};

/** Refuses a format of more than 64 bits, by the names of its two parameters. */
export function checkedFormat(
  { exponentWidth, mantissaWidth }: FloatFormat,
  [exponentName, mantissaName]: readonly [string, string] = ['exponentWidth', 'mantissaWidth'],
): FloatFormat {
  const format = { exponentWidth, mantissaWidth };
  if (widthOf(format) <= 64) return format;
  throw new ParameterRefusal(
    mantissaName,
    `found ${mantissaWidth}, but a word has at most 64 bits, so with an ${exponentName} of ` +
      `${exponentWidth} it must be from 2 to ${63 - exponentWidth}`,
  );
}

/** `byDefault` says in words what it is when unset. */
export function latencyParam(byDefault: string): Param<number | undefined> {
  const doc = `Clocks from operands to result, 0 for no registers; by default ${byDefault}`;
  return int({ min: 0, max: 256, doc });
}

export const roundingParams = {
  subnormals: choice(['flush', 'ieee'], {
    default: 'flush',
    doc: 'Whether subnormal operands and results become zero',
  }),
  rounding: choice([...roundingModes, 'dynamic', 'faithful'], {
    default: 'nearestEven',
    doc: 'dynamic adds the port rm; faithful cuts toward zero, in less logic',
  }),
  specialCases: withoutDefault(
    choice(['guide', 'ieee'], {
      default: 'guide',
      doc: "Whose status outputs and NaNs to give; by default the vendor guide's under flush",
    }),
  ),
};

export const controlParams = {
  clockEnable: flag({ default: false, doc: 'Adds a clock enable, which freezes every stage' }),
  asyncClear: flag({ default: false, doc: 'Adds an asynchronous clear, which zeroes the outputs' }),
};

export const flagsParam = flag({
  default: false,
  doc: 'Adds flags[4:0]: invalid, divide by zero, overflow, underflow, inexact',
});

/** Some of a core's one-bit outputs; by default all. */
export function statusPortsParam<const Name extends string>(
  names: readonly [Name, ...Name[]],
): Param<readonly Name[]> {
  const isDistinct = (list: readonly Name[]): boolean => new Set(list).size === list.length;
  return {
    schema: z.array(z.enum(names)).check(z.refine(isDistinct)),
    doc: 'The one-bit outputs to keep',
    allowed: `none, or a list from ${names.join(', ')} with no repeats`,
    choices: `none, or some of ${names.join(', ')}`,
    default: names,
    fromText(text) {
      const words = text.toLowerCase().match(/[^\s,[\]"']+/g) ?? [];
      if (words.join() === 'all') return names;
      return words.join() === 'none' ? [] : words;
    },
  };
}

export type ArithmeticParamShape<Name extends string> = typeof floatFormatParams &
  typeof roundingParams &
  typeof controlParams & {
    latency: Param<number | undefined>;
    flags: Param<boolean>;
    statusPorts: Param<readonly Name[]>;
  };

/** The parameters of an operator that rounds. */
export function arithmeticParams<const Name extends string>(
  statusPorts: readonly [Name, ...Name[]],
  defaultLatency: string,
): ArithmeticParamShape<Name> {
  return {
    ...floatFormatParams,
    latency: latencyParam(defaultLatency),
    ...roundingParams,
    ...controlParams,
    flags: flagsParam,
    statusPorts: statusPortsParam(statusPorts),
  };
}

export type ArithmeticParams = ParamsOf<ArithmeticParamShape<string>>;

export const formatPresets = { f16, f32, bf16, f64 };

export const arithmeticPresets = {
  ...formatPresets,
  ieee: { subnormals: 'ieee', rounding: 'dynamic', flags: true },
} as const;

/** The vendor's names for the clock and its two companions. */
export function controlPins(params: ParamsOf<typeof controlParams>): {
  clock: string;
  enable?: string;
  clear?: string;
} {
  return {
    clock: 'clock',
    enable: params.clockEnable ? 'clk_en' : undefined,
    clear: params.asyncClear ? 'aclr' : undefined,
  };
}

export function specialCasesOf({
  specialCases,
  subnormals,
}: ParamsOf<typeof roundingParams>): 'guide' | 'ieee' {
  return specialCases ?? (subnormals === 'flush' ? 'guide' : 'ieee');
}

/** `rm`, if the rounding mode is chosen at run time. */
export function roundingPort({ rounding }: Pick<ArithmeticParams, 'rounding'>): Encodings {
  return rounding === 'dynamic' ? { rm: { kind: 'code', width: 3, names: roundingModes } } : {};
}

/** The chosen status outputs, in the order of `all`, and then `flags`. */
export function statusOutputs(
  all: readonly string[],
  { statusPorts, flags = false }: { statusPorts: readonly string[]; flags?: boolean },
): Encodings {
  const chosen = bitPorts(all.filter((name) => statusPorts.includes(name)));
  return flags ? { ...chosen, flags: { kind: 'code', width: 5 } } : chosen;
}

export interface ArithmeticConfig extends Omit<ArithmeticParams, 'latency'>, OperatorConfig {
  readonly format: FloatFormat;
  readonly specialCases: 'guide' | 'ieee';
}

export interface ArithmeticShape {
  /** The inputs that have the core's format. */
  readonly operands: readonly string[];
  /** Any other inputs. */
  readonly controls?: Encodings;
  /** Every status output that the core can have. */
  readonly statusPorts: readonly string[];
  readonly defaultLatency: number;
}

/** Settles the shared parameters of an operator whose `result` has its operands' format. */
export function deriveArithmetic<Params extends ArithmeticParams>(
  params: Params,
  { operands, controls, statusPorts, defaultLatency }: ArithmeticShape,
): Params & ArithmeticConfig {
  const format = checkedFormat(params);
  const data = Object.fromEntries(operands.map((name) => [name, floatPort(format)]));
  return {
    ...params,
    format,
    latency: params.latency ?? defaultLatency,
    specialCases: specialCasesOf(params),
    signature: {
      ...controlPins(params),
      inputs: { ...data, ...controls, ...roundingPort(params) },
      outputs: { result: floatPort(format), ...statusOutputs(statusPorts, params) },
    },
  };
}
