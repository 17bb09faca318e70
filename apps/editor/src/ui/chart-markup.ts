import type { Chart } from '@ip/core';
import { svgCharts } from '@ip/plot';

/** The editor's only markup that is not built from nodes. `svgCharts` escapes every label. */
export function chartMarkup(chart: Chart, width: number): string {
  return svgCharts([chart], { width: Math.max(200, width), height: 310, inline: true });
}
