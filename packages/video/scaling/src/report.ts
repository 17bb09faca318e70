// What `info`, `generate` and the editor say of a scaler.
import { range } from '@ip/common';
import type { Figure, GeneratedFile, Panel } from '@ip/core';
import { planeCount } from '@ip/video';
import { lookahead } from './latency.js';
import { directions, sideOf, storedPhases, tapsBefore, windowLines } from './scaling.js';
import type { Direction, Scaling, TableFilter } from './scaling.js';
import { tableCsv } from './tables/files.js';
import { unequalSum } from './tables/rules.js';
import { frameClocks } from './timing.js';

function tablesOf({ method }: Scaling): [Direction, TableFilter][] {
  return method.kind === 'polyphase'
    ? directions.map((direction) => [direction, method[direction]])
    : [];
}

export function multipliersOf({ method, format }: Scaling): number {
  const ofFilter = (direction: Direction): number =>
    method.kind === 'polyphase' ? method[direction].taps : Number(method[direction].phases > 1);
  return format.parallel * (ofFilter('horizontal') + ofFilter('vertical'));
}

export function warningsOf(scaling: Scaling): string[] {
  const { savesLine, input, output } = scaling;
  const ripples = tablesOf(scaling).flatMap(([direction, { table }]) => {
    const fault = unequalSum(table);
    return fault === undefined
      ? []
      : [`${direction}Coefficients: ${fault}, so flat areas will ripple`];
  });
  const enlarges = savesLine && output.height > input.height;
  return [...ripples, ...(enlarges ? ['alwaysDownscale is set, so the added rows are wrong'] : [])];
}

function recommendedTaps({ input, output }: Scaling, perPixel: number): Record<string, number> {
  const taps = (side: 'width' | 'height'): number =>
    input[side] > output[side] ? Math.ceil((perPixel * input[side]) / output[side]) : 4;
  return Object.fromEntries(directions.map((direction) => [direction, taps(sideOf[direction])]));
}

export function figuresOf(scaling: Scaling): Record<string, Figure> {
  const { input, format, overlapsFrames } = scaling;
  const lines = windowLines(scaling) + (overlapsFrames ? lookahead(scaling, 'vertical') : 0);
  const warnings = warningsOf(scaling);
  const phases = tablesOf(scaling).map(([direction, filter]) => [direction, storedPhases(filter)]);
  return {
    clocksPerFrame: {
      value: frameClocks(scaling),
      doc: "About the clocks for a frame's samples, with no stalls",
    },
    lineMemories: { value: lines, doc: 'Rows of the input that are held' },
    lineMemoryBits: {
      value: lines * input.width * planeCount(format) * format.bits,
      doc: 'Their size in all',
    },
    recommendedTaps: { value: recommendedTaps(scaling, 4), doc: 'For Lanczos-2 at this ratio' },
    recommendedTapsLanczos1: {
      value: recommendedTaps(scaling, 2),
      doc: 'For Lanczos-1, which is cheaper and softer',
    },
    ...(phases.length > 0 && {
      storedPhases: { value: Object.fromEntries(phases), doc: 'In each bank' },
    }),
    ...(warnings.length > 0 && {
      warnings: { value: warnings, doc: 'What will spoil the picture' },
    }),
  };
}

export function tableFiles(scaling: Scaling, name: string): GeneratedFile[] {
  return tablesOf(scaling).map(([direction, { table }]) => ({
    path: `${name}_${direction}.csv`,
    text: tableCsv(table),
  }));
}

/** Every coefficient against its distance from the output pixel. */
export function tablePanels(scaling: Scaling): Panel[] {
  const series = tablesOf(scaling).map(([direction, filter]) => {
    const { table, taps, phases, fractionBits } = filter;
    const points = range(taps).flatMap((tap) =>
      table
        .map((row, phase) => ({
          x: tap - tapsBefore(filter) - phase / phases,
          y: row[tap]! / 2 ** fractionBits,
        }))
        .reverse(),
    );
    return {
      label: direction,
      x: points.map(({ x }) => x),
      y: points.map(({ y }) => y),
      dashed: direction === 'vertical',
    };
  });
  if (series.length === 0) return [];
  const chart = {
    title: 'Coefficients',
    x: { label: 'Input pixels from the output' },
    y: { label: 'Weight' },
    series,
  };
  return [{ kind: 'chart', chart, caption: warningsOf(scaling).join('; ') || undefined }];
}
