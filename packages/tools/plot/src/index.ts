/** @module @ip/plot */
export { siNumber } from './axis.js';
export type { Axis, Chart, Region, Series } from './chart.js';
export { svgCharts, type SvgOptions } from './svg.js';
export { textCharts, type TextOptions } from './text.js';
