/** Exact results need no rounding; elementary functions are only ever faithful. */
export type Accuracy = 'exact' | 'rounded' | 'faithful';

export interface FunctionEntry {
  /** The inputs that have the core's format, in order. */
  readonly operands: readonly string[];
  readonly accuracy: Accuracy;
}

function entries<const Name extends string>(
  accuracy: Accuracy,
  operandsByName: Record<Name, string>,
): Record<Name, FunctionEntry> {
  const pairs = Object.entries<string>(operandsByName).map(([name, operands]) => [
    name,
    { operands: operands.match(/\w+/g) ?? [], accuracy },
  ]);
  return Object.fromEntries(pairs) as Record<Name, FunctionEntry>;
}

const runningSums = entries('rounded', { multiplyAccumulate: 'a b', accumulate: 'a' });

// `ports.ts` works out the operands of these four from the parameters.
const scalarProduct = entries('rounded', { scalarProduct: '' });
const conversions = entries('rounded', { fixedToFloat: '', floatToFixed: '', floatToFloat: '' });

const comparisons = entries('exact', {
  lt: 'a b',
  le: 'a b',
  eq: 'a b',
  gt: 'a b',
  ge: 'a b',
  ne: 'a b',
});

const trigonometry = entries('faithful', {
  sin: 'a',
  cos: 'a',
  tan: 'a',
  asin: 'a',
  acos: 'a',
  atan: 'a',
  atan2: 'a b',
});

const elementary = {
  ...entries('faithful', { invSqrt: 'a', cbrt: 'a', hypot3: 'a b c' }),
  ...entries('faithful', { exp: 'a', exp2: 'a', exp10: 'a', pow: 'a b' }),
  ...entries('faithful', { log: 'a', log2: 'a', log10: 'a', log1p: 'a' }),
  ...trigonometry,
};

/** Every function of the core, by its name. */
export const functions = {
  ...entries('rounded', { add: 'a b', sub: 'a b', addSub: 'a b', multiply: 'a b' }),
  ...entries('rounded', { divide: 'a b', reciprocal: 'a', sqrt: 'a', ldexp: 'a' }),
  ...entries('rounded', { multiplyAdd: 'a b c', fma: 'a b c', complexMultiply: 'a b c d' }),
  ...scalarProduct,
  ...runningSums,
  ...conversions,
  ...entries('exact', { abs: 'a', min: 'a b', max: 'a b' }),
  ...comparisons,
  ...elementary,
};

export type FunctionName = keyof typeof functions;

export const functionNames = Object.keys(functions) as [FunctionName, ...FunctionName[]];

function isIn<Group extends object>(
  group: Group,
): (name: FunctionName) => name is FunctionName & keyof Group {
  return (name): name is FunctionName & keyof Group => Object.hasOwn(group, name);
}

export const isRunningSum = isIn(runningSums);
export const isConversion = isIn(conversions);
export const isComparison = isIn(comparisons);
export const isTrigonometric = isIn(trigonometry);
export const isElementary = isIn(elementary);

export type RunningSumName = keyof typeof runningSums;
export type ComparisonName = keyof typeof comparisons;
export type ConversionName = keyof typeof conversions;

/** The functions that are made of this package's own operations, and keep no state. */
export type PlainName = Exclude<FunctionName, RunningSumName | keyof typeof elementary>;

/** Those for which the vendor's guide has other special results than IEEE 754. */
export const guidedFunctions = ['multiply', 'sqrt', 'invSqrt', 'log', 'floatToFixed'] as const;

export type GuidedName = (typeof guidedFunctions)[number];

export function hasGuideCases(name: FunctionName): name is GuidedName {
  return guidedFunctions.some((each) => each === name);
}
