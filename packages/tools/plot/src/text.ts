import { range } from '@ip/common';
import { Canvas, type Cell } from './canvas.js';
import { checkSize, printable, regionLabels, type Chart } from './chart.js';
import { layOut, type Layout, type Trace } from './layout.js';

export interface TextOptions {
  /** Characters in a line, for all the charts together: 80 by default. */
  readonly width?: number;
  /** Lines in the plot, without its labels: 14 by default. */
  readonly height?: number;
  /** Whether to use ANSI colours. */
  readonly colour?: boolean;
}

const ansiColours = [34, 33, 32, 35, 31, 36];
const symbols = ['o', 'x', '+', '*', '#', '@'];
const shadeSymbol = '░';
const gutter = 2;
const narrowestChart = 30;

type Paint = (text: string, colour: number | undefined) => string;

const symbolOf = (trace: Trace): string => symbols[trace.colour % symbols.length]!;
const fitted = (text: string, width: number): string =>
  [...printable(text).padEnd(2 * width)].slice(0, width).join('');

function draw(layout: Layout, canvas: Canvas): void {
  for (const region of layout.regions) canvas.shade(region);
  for (const trace of layout.traces) {
    const { lines, bars, colour, series } = trace;
    for (const line of lines) {
      line.slice(1).forEach((spot, at) => canvas.line(line[at]!, spot, colour, series.dashed));
    }
    for (const { left, bottom, top } of bars) canvas.line([left, bottom], [left, top], colour);
    // Without colour, a symbol now and then is all that tells lines apart.
    const spots = lines.flat();
    const needsSigns = layout.traces.length > 1 && trace.markers.length === 0 && spots.length > 0;
    const signs = needsSigns
      ? [0.25, 0.5, 0.75].map((at) => spots[Math.floor(at * spots.length)]!)
      : [];
    for (const spot of [...trace.markers, ...signs]) canvas.mark(spot, symbolOf(trace), colour);
  }
}

function characterOf({ dots, symbol, isShaded }: Cell): string {
  if (symbol !== undefined) return symbol;
  if (dots !== 0) return String.fromCharCode(0x2800 + dots);
  return isShaded === true ? shadeSymbol : ' ';
}

/** The rule under the plot, and its labels, less any that would run into the one before. */
function bottomAxis({ x }: Layout, canvas: Canvas, margin: number): string[] {
  const width = margin + 1 + canvas.width;
  const rule = range(canvas.width).map(() => '─');
  let labels = '';
  for (const tick of x.ticks) {
    const [column, label] = [canvas.columnOf(tick.position), printable(tick.label)];
    const start = Math.min(margin + 1 + column - (label.length >> 1), width - label.length);
    if (label === '' || start <= labels.length) continue;
    rule[column] = '┬';
    labels = labels.padEnd(start) + label;
  }
  return [`${' '.repeat(margin)}└${rule.join('')}`, fitted(labels, width)];
}

function legendLines(chart: Chart, layout: Layout, width: number, paint: Paint): string[] {
  const entry = (key: string, label: string): string => `${key} ${fitted(label, width - 2)}`;
  const keyOf = (trace: Trace): string =>
    paint(
      layout.traces.length > 1 || trace.markers.length > 0 ? symbolOf(trace) : '⠤',
      trace.colour,
    );
  return [
    ...layout.traces.flatMap((trace) =>
      trace.series.label === undefined ? [] : entry(keyOf(trace), trace.series.label),
    ),
    ...regionLabels(chart).map((label) => entry(shadeSymbol, label)),
  ];
}

/** One chart, as lines that each show exactly `width` characters. */
function chartLines(chart: Chart, width: number, height: number, paint: Paint): string[] {
  const layout = layOut(chart, { columns: 4 * width, xTicks: width / 10, yTicks: height / 3 });
  const longest = Math.max(0, ...layout.y.ticks.map(({ label }) => label.length));
  const margin = Math.min(longest + 1, width >> 1);
  const canvas = new Canvas(width - margin - 1, height);
  draw(layout, canvas);

  const plot = canvas.rows.map((cells, row) => {
    const tick = layout.y.ticks.find(
      ({ position, label }) => label !== '' && canvas.rowOf(position) === row,
    );
    const label = fitted((tick?.label ?? '').padStart(margin - 1), margin);
    const characters = cells.map((cell) => paint(characterOf(cell), cell.colour));
    return `${label}${tick === undefined ? '│' : '┤'}${characters.join('')}`;
  });
  const indent = ' '.repeat(margin + 1);
  const line = (text: string | undefined, before = ''): string[] =>
    text === undefined ? [] : [fitted(before + text, width)];
  const centring = Math.max(0, (canvas.width - (chart.x?.label?.length ?? 0)) >> 1);
  return [
    ...line(chart.title, indent),
    ...line(chart.y?.label),
    ...plot,
    ...bottomAxis(layout, canvas, margin),
    ...line(chart.x?.label, indent + ' '.repeat(centring)),
    ...legendLines(chart, layout, canvas.width, paint).map((entry) => indent + entry),
  ];
}

/** Charts for a terminal, in Braille dots: side by side if they fit, else one under another. */
export function textCharts(charts: readonly Chart[], options: TextOptions = {}): string {
  const { width = 80, height = 14, colour = false } = options;
  checkSize('number of charts', charts.length, 1, 64);
  checkSize('width', width, narrowestChart, 1000);
  checkSize('height', height, 3, 500);
  const paint: Paint = (text, index) =>
    colour && index !== undefined
      ? `\x1b[${ansiColours[index % ansiColours.length]}m${text}\x1b[39m`
      : text;

  const share = Math.floor((width + gutter) / charts.length) - gutter;
  if (share < narrowestChart)
    return charts.map((chart) => textCharts([chart], options)).join('\n\n');
  const panels = charts.map((chart) => chartLines(chart, share, height, paint));
  return range(Math.max(...panels.map((lines) => lines.length)))
    .map((row) => panels.map((lines) => lines[row] ?? ' '.repeat(share)))
    .map((parts) => parts.join(' '.repeat(gutter)).trimEnd())
    .join('\n');
}
