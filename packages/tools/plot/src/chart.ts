import { quoted, Refusal } from '@ip/common';

export interface Axis {
  readonly label?: string;
  readonly scale?: 'linear' | 'log';
  /** An end that is not given follows the data, out to a round number. */
  readonly min?: number;
  readonly max?: number;
  readonly format?: (value: number) => string;
}

/** A line. It breaks at a point that is not finite or, on a logarithmic axis, not above zero. */
export interface Series {
  /** Without one, it is left out of the legend. */
  readonly label?: string;
  readonly x: readonly number[];
  readonly y: readonly number[];
  /** The two ends of an error bar for each point. */
  readonly errorBars?: readonly (readonly [low: number, high: number])[];
  readonly markers?: boolean;
  readonly dashed?: boolean;
  /** An index into the palette; by default the series' own. */
  readonly colour?: number;
}

/** A shaded rectangle, such as where a curve may not go. Its ends may be infinite. */
export interface Region {
  readonly label?: string;
  readonly x: readonly [number, number];
  readonly y: readonly [number, number];
}

export interface Chart {
  readonly title?: string;
  readonly x?: Axis;
  readonly y?: Axis;
  readonly series: readonly Series[];
  readonly regions?: readonly Region[];
}

export function checkSeries({ label = '', x, y, errorBars }: Series): void {
  for (const [name, values] of [
    ['y values', y],
    ['error bars', errorBars],
  ] as const) {
    if (values === undefined || values.length === x.length) continue;
    const found = `${x.length} x values but ${values.length} ${name}`;
    throw new Refusal(`the series ${quoted(label)} has ${found}`);
  }
}

export function checkSize(name: string, value: number, min: number, max: number): void {
  if (Number.isInteger(value) && value >= min && value <= max) return;
  throw new Refusal(`the ${name} is ${value}; it must be a whole number from ${min} to ${max}`);
}

/** A label on one line, without what would steer a terminal or is illegal in XML. */
export function printable(label: string): string {
  return label.replace(/[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}\uFFFE\uFFFF]/gu, ' ');
}

/** The labels of the regions, once each. */
export function regionLabels({ regions = [] }: Chart): string[] {
  return [...new Set(regions.flatMap(({ label }) => label ?? []))];
}
