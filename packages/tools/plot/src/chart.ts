import { quoted, Refusal } from '@ip/common';
import type { Chart as ChartOf, ChartAxis, Series } from '@ip/core';

export type { Region, Series } from '@ip/core';

export interface Axis extends ChartAxis {
  readonly format?: (value: number) => string;
}

export type Chart = ChartOf<Axis>;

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
