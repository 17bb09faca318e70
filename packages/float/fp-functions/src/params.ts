import { ParameterRefusal } from '@ip/common';
import { choice, flag, int, type ParamsOf } from '@ip/core';
import { elementaryFunctions, mostCircularExponentWidth } from '@ip/elementary';
import type { ElementaryFunction, ElementaryName } from '@ip/elementary';
import { checkedFormat, conditional, controlParams, conversionParams } from '@ip/float';
import { deriveConversion, flagsParam, floatFormatParams, floatPort } from '@ip/float';
import { ifApplies, roundingParams, withoutDefault } from '@ip/float';
import type { ArithmeticConfig, Conversion } from '@ip/float';
import { functionNames, functions, guidedFunctions, hasGuideCases } from './functions.js';
import { isComparison, isConversion, isElementary, isRunningSum } from './functions.js';
import { isTrigonometric } from './functions.js';

export const DEFAULT_FREQUENCY = 200;
export const DEFAULT_LATENCY = 2;

export const params = {
  function: choice(functionNames, { default: 'add', doc: 'What the core computes' }),
  ...floatFormatParams,
  goal: withoutDefault(
    choice(['frequency', 'latency', 'combined'], {
      default: 'frequency',
      doc: 'What sets the pipeline; by default whichever of targetFrequency and latency is set',
    }),
  ),
  targetFrequency: int({
    min: 1,
    max: 1000,
    doc: `Estimated MHz to reach; by default ${DEFAULT_FREQUENCY}, or as near as the function comes`,
  }),
  latency: int({
    min: 0,
    max: 256,
    doc: `For the goals latency and combined: clocks to a result; by default ${DEFAULT_LATENCY}`,
  }),
  subnormals: conditional(roundingParams.subnormals),
  rounding: {
    ...withoutDefault(roundingParams.rounding),
    doc: 'By default nearestEven, but elementary functions are faithful; dynamic adds the port rm',
  },
  specialCases: conditional(
    choice(['ieee', 'guide'], {
      default: 'ieee',
      doc: `For ${guidedFunctions.join(', ')}: whose special results to give`,
    }),
  ),
  clockEnable: { ...controlParams.clockEnable, doc: 'Adds en, which freezes everything' },
  flags: conditional(flagsParam),
  select: conditional(
    flag({ default: false, doc: 'For addSub: one result, which an input chooses, instead of two' }),
  ),
  selectPort: conditional(
    choice(['opSel', 's'], { default: 'opSel', doc: 'With select: the name of that input' }),
  ),
  dimension: conditional(
    int({ min: 1, max: 128, default: 4, doc: 'For scalarProduct: elements in each vector' }),
  ),
  termValid: conditional(
    flag({
      default: false,
      doc: 'For a running sum: adds valid, which is low on a clock with no term',
    }),
  ),
  scaleWidth: conditional(
    int({ min: 2, max: 32, default: 32, doc: 'For ldexp: bits in the signed integer c' }),
  ),
  scaleByPi: conditional(
    flag({ default: false, doc: 'For trigonometry: angles are in units of pi, not in radians' }),
  ),
  signaling: conditional(
    flag({ default: false, doc: 'For a comparison with flags: a quiet NaN is invalid too' }),
  ),
  ...conversionParams,
};

export type FunctionParams = ParamsOf<typeof params>;
export type IsSet = (name: string) => boolean;

/** What the core computes, however it is pipelined. */
export type Computation = FunctionParams &
  Conversion & {
    /** The format and rules of its arithmetic, also where no parameter chooses them. */
    readonly rules: Pick<ArithmeticConfig, 'format' | 'subnormals' | 'rounding'>;
  };

/** The function's entry in `@ip/elementary`, if it has one. */
export function elementaryOf(given: FunctionParams): ElementaryFunction | undefined {
  if (!isElementary(given.function)) return undefined;
  const name = given.scaleByPi === true ? `${given.function}Pi` : given.function;
  return elementaryFunctions[name as ElementaryName];
}

function roundingOf(given: FunctionParams, isSet: IsSet): FunctionParams['rounding'] {
  const { accuracy } = functions[given.function];
  const where = `to a function that rounds, and ${given.function} is exact`;
  const rounding = ifApplies(given, isSet)('rounding', accuracy !== 'exact', where);
  if (accuracy === 'exact') return undefined;
  if (accuracy === 'rounded') return rounding ?? 'nearestEven';
  if (rounding === undefined || rounding === 'faithful') return 'faithful';
  const reason = `found ${rounding}, but for ${given.function} it must be faithful`;
  throw new ParameterRefusal('rounding', reason);
}

/** Unsets the parameters that the function does not have. */
function applicable(given: FunctionParams, isSet: IsSet): FunctionParams {
  const name = given.function;
  // Every function keeps to IEEE 754 in any case.
  const isTrueAnyway = (key: string): boolean =>
    key === 'specialCases' && given.specialCases === 'ieee';
  const kept = ifApplies(given, (key) => isSet(key) && !isTrueAnyway(key));
  const readsValue = name !== 'abs';
  const beyondAbs = 'to functions other than abs, which just clears the sign';
  const [isSelecting, hasFlags] = [given.select === true, given.flags === true];
  return {
    ...given,
    rounding: roundingOf(given, isSet),
    subnormals: kept('subnormals', readsValue, beyondAbs),
    flags: kept('flags', readsValue, beyondAbs),
    specialCases: kept('specialCases', hasGuideCases(name), `to ${guidedFunctions.join(', ')}`),
    select: kept('select', name === 'addSub', 'to addSub'),
    selectPort: kept('selectPort', isSelecting, 'to addSub with select'),
    dimension: kept('dimension', name === 'scalarProduct', 'to scalarProduct'),
    termValid: kept('termValid', isRunningSum(name), 'to accumulate and multiplyAccumulate'),
    scaleWidth: kept('scaleWidth', name === 'ldexp', 'to ldexp'),
    scaleByPi: kept('scaleByPi', isTrigonometric(name), 'to a trigonometric function'),
    signaling: kept('signaling', isComparison(name) && hasFlags, 'to a comparison with flags'),
  };
}

/** The formats of a function that converts nothing. */
function soleFormat(given: FunctionParams, isSet: IsSet): Conversion {
  const kept = ifApplies(given, isSet);
  const names = Object.keys(conversionParams) as (keyof typeof conversionParams)[];
  const unset = names.map((name) => [name, kept(name, false, 'to a conversion')] as const);
  const format = checkedFormat(given);
  const port = floatPort(format);
  return { ...given, ...Object.fromEntries(unset), format, source: port, target: port };
}

function checkAngleRange({ function: name, exponentWidth, scaleByPi }: FunctionParams): void {
  const reducesRadians = ['sin', 'cos', 'tan'].includes(name) && scaleByPi !== true;
  if (!reducesRadians || exponentWidth <= mostCircularExponentWidth) return;
  const allowed = `for ${name} of radians it must be from 3 to ${mostCircularExponentWidth}`;
  throw new ParameterRefusal('exponentWidth', `found ${exponentWidth}, but ${allowed}`);
}

export function computationOf(all: FunctionParams, isSet: IsSet): Computation {
  const given = applicable(all, isSet);
  checkAngleRange(given);
  const formats = isConversion(given.function)
    ? deriveConversion(given.function, given, isSet)
    : soleFormat(given, isSet);
  const { subnormals = 'ieee', rounding = 'nearestEven' } = given;
  return { ...given, ...formats, rules: { format: formats.format, subnormals, rounding } };
}
