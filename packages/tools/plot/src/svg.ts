import { checkSize, regionLabels, type Chart } from './chart.js';
import { layOut, type Layout, type Spot, type Trace } from './layout.js';
import { element, escaped, pixels, text, type Attributes } from './markup.js';

export interface SvgOptions {
  readonly title?: string;
  readonly subtitle?: string;
  /** Charts in a row; by default all of them. */
  readonly columns?: number;
  /** Of each chart, in pixels: 560 by 340 by default. */
  readonly width?: number;
  readonly height?: number;
  /** For inlining in a page, light or dark: no background, and the page's colour of text. */
  readonly inline?: boolean;
}

/** Okabe and Ito's colours, which the colour-blind can tell apart. */
const palette = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', 'currentColor'];
/** How strongly each part takes the colour of text. */
const ink = { border: 0.45, grid: 0.15, faint: 0.06 };
const shade = { fill: '#7b8794', 'fill-opacity': 0.22 };
const heading = { 'font-weight': 'bold' };
const ruled = (strength: number): Attributes => ({
  stroke: 'currentColor',
  'stroke-opacity': strength,
});
/** With no DOM to measure text, a generous mean. */
const characterWidth = 7;
const legendLine = 18;

interface Frame {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

const xOf = (frame: Frame, x: number): number => frame.left + x * frame.width;
const yOf = (frame: Frame, y: number): number => frame.top + (1 - y) * frame.height;
const colourOf = (trace: Trace): string => palette[trace.colour % palette.length]!;

function pathOf(frame: Frame, lines: readonly (readonly Spot[])[]): string {
  const point = ([x, y]: Spot): string => `${pixels(xOf(frame, x))},${pixels(yOf(frame, y))}`;
  return lines.map((line) => `M${line.map(point).join(' ')}`).join('');
}

function strokeOf(trace: Trace): Attributes {
  return {
    fill: 'none',
    stroke: colourOf(trace),
    'stroke-width': 1.4,
    'stroke-linejoin': 'round',
    'stroke-dasharray': trace.series.dashed === true ? '6 4' : undefined,
  };
}

function drawTrace(frame: Frame, trace: Trace): string[] {
  const cap = 3 / frame.width;
  const r = trace.series.scatter === true ? 1.5 : 3;
  const bars = trace.bars.flatMap(({ left: x, bottom, top }): Spot[][] => [
    [
      [x, bottom],
      [x, top],
    ],
    // A bar that runs off the plot has no cap there.
    ...[bottom, top]
      .filter((y) => y > 0 && y < 1)
      .map((y): Spot[] => [
        [x - cap, y],
        [x + cap, y],
      ]),
  ]);
  const path = (lines: readonly Spot[][], style: Attributes): string[] =>
    lines.length === 0 ? [] : [element('path', { ...style, d: pathOf(frame, lines) })];
  return [
    ...path(trace.lines, strokeOf(trace)),
    ...path(bars, { fill: 'none', stroke: colourOf(trace) }),
    ...trace.markers.map(([x, y]) =>
      element('circle', { cx: xOf(frame, x), cy: yOf(frame, y), r, fill: colourOf(trace) }),
    ),
  ];
}

function drawAxes(frame: Frame, chart: Chart, { x, y }: Layout): string[] {
  const bottom = frame.top + frame.height;
  const gridLine = (label: string, line: Spot[]): string =>
    element('path', { ...ruled(label === '' ? ink.faint : ink.grid), d: pathOf(frame, [line]) });
  const centred = { 'text-anchor': 'middle' };
  return [
    ...x.ticks.flatMap(({ position, label }) => [
      gridLine(label, [
        [position, 0],
        [position, 1],
      ]),
      ...text(label, { ...centred, x: xOf(frame, position), y: bottom + 17 }),
    ]),
    ...y.ticks.flatMap(({ position, label }) => [
      gridLine(label, [
        [0, position],
        [1, position],
      ]),
      ...text(label, { 'text-anchor': 'end', x: frame.left - 7, y: yOf(frame, position) + 4 }),
    ]),
    ...text(chart.x?.label, { ...centred, x: xOf(frame, 0.5), y: bottom + 36 }),
    ...text(chart.y?.label, {
      ...centred,
      transform: `translate(22 ${pixels(yOf(frame, 0.5))}) rotate(-90)`,
    }),
  ];
}

/** The legend, from the origin and wrapped to `width`. It stands above the plot, hiding nothing. */
function drawLegend(
  chart: Chart,
  layout: Layout,
  width: number,
): { parts: string[]; height: number } {
  const entries = [
    ...layout.traces.flatMap((trace) => {
      const key =
        trace.series.scatter === true
          ? element('circle', { cx: 12, cy: 7, r: 3, fill: colourOf(trace) })
          : element('path', { ...strokeOf(trace), 'stroke-width': 2, d: 'M0,7h18' });
      return trace.series.label === undefined ? [] : [{ label: trace.series.label, key }];
    }),
    ...regionLabels(chart).map((label) => ({
      label,
      key: element('rect', { ...shade, y: 1, width: 18, height: 12 }),
    })),
  ];
  let [x, y] = [0, 0];
  const parts = entries.map(({ label, key }) => {
    const length = 24 + label.length * characterWidth;
    if (x > 0 && x + length > width) [x, y] = [0, y + legendLine];
    const transform = `translate(${x} ${y})`;
    x += length + 12;
    return element('g', { transform }, [key, ...text(label, { x: 24, y: 11 })]);
  });
  return { parts, height: entries.length === 0 ? 0 : y + legendLine };
}

function drawChart(chart: Chart, width: number, height: number): string[] {
  const layout = layOut(chart, { columns: 2 * width, xTicks: width / 90, yTicks: height / 55 });
  const longest = Math.max(5, ...layout.y.ticks.map(({ label }) => label.length));
  const left = Math.min(width / 2, 36 + longest * characterWidth);
  const plotWidth = width - left - 24;
  const legend = drawLegend(chart, layout, plotWidth);
  const legendTop = chart.title === undefined ? 10 : 30;
  const top = legendTop + legend.height + 4;
  const frame = { left, top, width: plotWidth, height: Math.max(20, height - top - 48) };

  const regions = layout.regions.map((box) =>
    element('rect', {
      ...shade,
      x: xOf(frame, box.left),
      y: yOf(frame, box.top),
      width: (box.right - box.left) * frame.width,
      height: (box.top - box.bottom) * frame.height,
    }),
  );
  const border = { x: left, y: top, width: frame.width, height: frame.height };
  return [
    ...text(chart.title, { ...heading, 'font-size': 13, x: left, y: 21 }),
    element('g', { transform: `translate(${left} ${legendTop})` }, legend.parts),
    ...drawAxes(frame, chart, layout),
    ...regions,
    element('rect', { ...border, fill: 'none', ...ruled(ink.border) }),
    ...layout.traces.flatMap((trace) => drawTrace(frame, trace)),
  ];
}

/** Charts in a grid as one SVG. It has no ids, styles or scripts, so a page may inline several. */
export function svgCharts(charts: readonly Chart[], options: SvgOptions = {}): string {
  const { title, subtitle, columns = charts.length, width = 560, height = 340 } = options;
  const { inline = false } = options;
  checkSize('number of charts', charts.length, 1, 64);
  checkSize('number of columns', columns, 1, 64);
  checkSize('width', width, 200, 10_000);
  checkSize('height', height, 150, 10_000);

  const titleHeight = title === undefined ? 0 : 36;
  const top = titleHeight + (subtitle === undefined ? 0 : 22);
  const size = {
    width: columns * width,
    height: top + Math.ceil(charts.length / columns) * height,
  };
  const panels = charts.map((chart, index) => {
    const place = `${(index % columns) * width} ${top + Math.floor(index / columns) * height}`;
    return element('g', { transform: `translate(${place})` }, drawChart(chart, width, height));
  });
  const root = {
    xmlns: 'http://www.w3.org/2000/svg',
    ...size,
    viewBox: `0 0 ${size.width} ${size.height}`,
    role: 'img',
    'font-family': 'system-ui, Helvetica, Arial, sans-serif',
    'font-size': 12,
    color: inline ? undefined : '#323f4b',
    fill: 'currentColor',
  };
  return `${element('svg', root, [
    element('title', {}, [escaped(title ?? charts[0]!.title ?? 'Chart')]),
    ...(inline ? [] : [element('rect', { ...size, fill: '#ffffff' })]),
    ...text(title, { ...heading, 'font-size': 17, x: 14, y: 28 }),
    ...text(subtitle, { x: 14, y: titleHeight + 13 }),
    ...panels,
  ])}\n`;
}
