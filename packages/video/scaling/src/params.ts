// The parameters that the two scalers share, and their rules.
import { ParameterRefusal, range } from '@ip/common';
import { choice, flag, int, type Param, type ParamShape } from '@ip/core';
import {
  directions,
  type Direction,
  type Method,
  type Table,
  type TableFilter,
} from './scaling.js';
import { builtInTable, type FilterName } from './tables/built-in.js';
import { tableParam, type GivenTable } from './tables/files.js';
import { asymmetry, pairOutside, rangeText, tapOutside } from './tables/rules.js';

interface FilterValues {
  readonly Taps: number;
  readonly Phases: number;
  readonly Signed: boolean;
  readonly IntegerBits: number;
  readonly FractionBits: number;
  readonly Filter: FilterName;
  readonly Coefficients: GivenTable | undefined;
  readonly Banks: number;
}

type Suffix = keyof FilterValues;

export type FilterParams<D extends Direction> = {
  readonly [S in Suffix as `${D}${S}`]: Param<FilterValues[S]>;
};

type Bounds = Readonly<Record<'min' | 'max' | 'default', number>>;

export interface FilterLimits {
  readonly taps: Bounds;
  readonly phases: Bounds;
  readonly integerBits: Bounds;
  readonly fractionBits: Bounds;
  readonly banks: Bounds;
  readonly filters: readonly [FilterName, ...FilterName[]];
}

/** The parameters of one direction, such as `verticalTaps`. */
export function filterParams<D extends Direction>(
  direction: D,
  limits: FilterLimits,
): FilterParams<D> {
  const params: { [S in Suffix]: Param<FilterValues[S]> } = {
    Taps: int({ ...limits.taps, doc: `Taps of the ${direction} filter` }),
    Phases: int({ ...limits.phases, doc: 'Its positions between two input pixels' }),
    Signed: flag({ default: true, doc: 'Whether its coefficients have a sign bit' }),
    IntegerBits: int({
      ...limits.integerBits,
      doc: 'Their bits above the point, without the sign',
    }),
    FractionBits: int({
      ...limits.fractionBits,
      doc: 'Their bits below the point, also for bilinear',
    }),
    Filter: choice(limits.filters, {
      default: 'lanczos2',
      doc: 'The function, spread over the taps',
    }),
    Coefficients: tableParam(
      'A table of your own: every tap of phase 0, then of phase 1, as whole numbers',
    ),
    Banks: int({ ...limits.banks, doc: 'Tables that runtimeCoefficients can hold at once' }),
  };
  const named = Object.entries(params).map(([suffix, param]) => [direction + suffix, param]);
  return Object.fromEntries(named) as FilterParams<D>;
}

export const alignment = choice(['corner', 'center'], {
  default: 'corner',
  doc: "What lines up: the first pixels, as in the vendor's core, or the pictures' centres, as in ffmpeg",
});

export const phaseDivisor = (usual: 'max' | 'output'): Param<'max' | 'output'> =>
  choice(['max', 'output'], {
    default: usual,
    doc: 'The size that a phase is a fraction of. With max, shrunk pixels are sampled early',
  });

export const runtimeCoefficients = flag({
  default: false,
  doc: 'Adds registers that load coefficients and choose their banks',
});

export const noBlanking = flag({
  default: false,
  doc: "Takes in a frame's first rows while the frame before is still being sent",
});

export const shareCoefficients = flag({
  default: false,
  doc: 'One memory holds the coefficients of both directions',
});

export type ScalerValues = {
  readonly [S in Suffix as `${Direction}${S}`]: FilterValues[S];
} & Partial<Record<`${Direction}Symmetric`, boolean>> & {
    readonly algorithm: string;
    readonly alignment: 'corner' | 'center';
    readonly phaseDivisor: 'max' | 'output';
    readonly runtimeCoefficients: boolean;
    readonly shareCoefficients: boolean;
  };

export const inBothDirections = (...suffixes: string[]): string[] =>
  directions.flatMap((direction) => suffixes.map((suffix) => direction + suffix));

/** What only a filter with a table uses. */
export const tableParamNames = [
  ...inBothDirections('Taps', 'Phases', 'Signed', 'IntegerBits', 'Filter', 'Coefficients'),
  'runtimeCoefficients',
  'shareCoefficients',
];

/** Refuses a parameter that would have no effect, unless it is at its default. */
export function refuseUnused(
  shape: ParamShape,
  values: object,
  names: readonly string[],
  reason: string,
): void {
  const changed = Object.entries(values).find(
    ([name, value]) => names.includes(name) && value !== shape[name]!.default,
  );
  if (changed !== undefined) throw new ParameterRefusal(changed[0], reason);
}

/** Centres line up only under the true phase, so that becomes the default. */
export function settledDivisor(
  p: ScalerValues,
  isSet: (name: string) => boolean,
): 'max' | 'output' {
  if (p.alignment === 'corner') return p.phaseDivisor;
  if (isSet('phaseDivisor') && p.phaseDivisor === 'max') {
    throw new ParameterRefusal(
      'phaseDivisor',
      'max would move the pixels that alignment=center lines up',
    );
  }
  return 'output';
}

function givenTable(direction: Direction, given: GivenTable, taps: number, phases: number): Table {
  const all = given.flat();
  if (all.length !== taps * phases) {
    const wanted = `${direction}Taps x ${direction}Phases is ${taps} x ${phases} = ${taps * phases}`;
    throw new ParameterRefusal(
      `${direction}Coefficients`,
      `there are ${all.length}, but ${wanted}`,
    );
  }
  return range(phases).map((phase) => all.slice(phase * taps, (phase + 1) * taps));
}

function checkTable(p: ScalerValues, direction: Direction, filter: TableFilter): void {
  const { table, format, taps } = filter;
  const isGiven = p[`${direction}Coefficients`] !== undefined;
  const source = `${direction}${isGiven ? 'Coefficients' : 'Filter'}`;
  const empty = table.findIndex((row) => row.some((value) => !Number.isFinite(value)));
  if (empty >= 0) {
    const cure = `raise ${direction}Taps, or take fewer lobes`;
    throw new ParameterRefusal(
      source,
      `over ${taps} taps it is all zeros at phase ${empty}; ${cure}`,
    );
  }
  const outside = tapOutside(table, format) ?? (isGiven ? pairOutside(table, format) : undefined);
  if (outside !== undefined) {
    const type = `${direction}Signed, ${direction}IntegerBits and ${direction}FractionBits`;
    throw new ParameterRefusal(source, `${outside}, but ${type} allow ${rangeText(format)}`);
  }
  if (p.runtimeCoefficients && format.width > 32) {
    const bits = `${direction}IntegerBits and ${direction}FractionBits make ${format.width} bits`;
    throw new ParameterRefusal('runtimeCoefficients', `${bits}, but a register has 32`);
  }
  if (!filter.isSymmetric) return;
  const fault = taps % 2 === 1 ? `${direction}Taps is odd` : asymmetry(table);
  if (fault !== undefined) throw new ParameterRefusal(`${direction}Symmetric`, fault);
}

function tableFilter(p: ScalerValues, direction: Direction): TableFilter {
  const [taps, phases] = [p[`${direction}Taps`], p[`${direction}Phases`]];
  const [signed, fractionBits] = [p[`${direction}Signed`], p[`${direction}FractionBits`]];
  const given = p[`${direction}Coefficients`];
  const name = p.algorithm === 'bicubic' ? 'bicubic' : p[`${direction}Filter`];
  const filter = {
    taps,
    phases,
    fractionBits,
    format: { signed, width: Number(signed) + p[`${direction}IntegerBits`] + fractionBits },
    table:
      given === undefined
        ? builtInTable(name, { taps, phases, fractionBits })
        : givenTable(direction, given, taps, phases),
    isSymmetric: p[`${direction}Symmetric`] ?? false,
    banks: p.runtimeCoefficients ? p[`${direction}Banks`] : 1,
  };
  checkTable(p, direction, filter);
  return filter;
}

function checkShared(p: ScalerValues): void {
  const suffixes = ['Taps', 'Phases', 'Signed', 'IntegerBits', 'FractionBits', 'Banks'] as const;
  for (const suffix of [...suffixes, 'Symmetric', 'Filter', 'Coefficients'] as const) {
    if (String(p[`horizontal${suffix}`]) === String(p[`vertical${suffix}`])) continue;
    const reason = `with shareCoefficients it must equal horizontal${suffix}`;
    throw new ParameterRefusal(`vertical${suffix}`, reason);
  }
}

/** The two tables, once the rules between their parameters hold. */
export function polyphase(shape: ParamShape, p: ScalerValues): Method {
  for (const direction of directions) {
    if (p[`${direction}Coefficients`] === undefined) continue;
    refuseUnused(shape, p, [`${direction}Filter`], `${direction}Coefficients takes its place`);
  }
  if (p.shareCoefficients) checkShared(p);
  return {
    kind: 'polyphase',
    horizontal: tableFilter(p, 'horizontal'),
    vertical: tableFilter(p, 'vertical'),
  };
}

export function refuseIdleBanks(shape: ParamShape, p: ScalerValues): void {
  if (p.runtimeCoefficients) return;
  refuseUnused(shape, p, inBothDirections('Banks'), 'only runtimeCoefficients can use banks');
}
