import { range } from '@ip/common';
import type { Figure, Panel } from '@ip/core';
import { outputValue } from '@ip/video';
import type { VideoFirConfig } from './params.js';

function rowsOf({ quantized, kernelSize }: VideoFirConfig): number[][] {
  return range(kernelSize).map((row) => quantized.slice(row * kernelSize, (row + 1) * kernelSize));
}

export function figures(config: VideoFirConfig): Record<string, Figure> {
  const { sums, steps, fractionBits } = config;
  const ends = [sums.min, sums.max];
  // The sums may be 0, which gives the least magnitude.
  const samples = [...ends, 0n].map((sum) => outputValue(steps, sum));
  return {
    quantized: { value: rowsOf(config), doc: `The kernel in use, times 2^${fractionBits}` },
    resultRange: {
      value: ends.map((sum) => Number(sum) / 2 ** steps.dropBits),
      doc: 'The least and greatest result after the shift, before rounding',
    },
    outputRange: {
      value: [Math.min(...samples), Math.max(...samples)],
      doc: 'The same after rounding and clamping',
    },
  };
}

export function panels(config: VideoFirConfig): Panel[] {
  const scale = 2 ** config.fractionBits;
  const gain = config.quantized.reduce((sum, raw) => sum + raw, 0) / scale;
  return [
    {
      kind: 'table',
      title: 'Coefficients in use',
      columns: range(config.kernelSize).map((column) => `Column ${column}`),
      rows: rowsOf(config).map((row) => row.map((raw) => String(raw / scale))),
      caption: `They add up to ${gain}.`,
    },
  ];
}
