import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { range, Refusal } from '@ip/common';
import { lacks, python } from '@ip/testing';
import { siNumber, svgCharts, textCharts } from './index.js';
import { layOut } from './layout.js';

const resolution = { columns: 100, xTicks: 5, yTicks: 5 };
const unit = { x: { min: 0, max: 1 }, y: { min: 0, max: 1 } };
const traceOf = (series, axes = unit) =>
  layOut({ ...axes, series: [series] }, resolution).traces[0];

const errorRates = {
  title: 'Error rate',
  x: { label: 'Eb/N0 (dB)' },
  y: { scale: 'log' },
  series: [
    { label: 'theory', x: [0, 2, 4], y: [1e-1, 1e-2, 1e-4] },
    { label: 'found', x: [2], y: [1e-3], errorBars: [[0, 1e-2]], markers: true },
  ],
  regions: [{ label: 'too high', x: [3, Infinity], y: [1e-2, Infinity] }],
};

describe('layout', () => {
  it('cuts a line where it leaves the plot, and breaks it at a gap', () => {
    const { lines, markers } = traceOf({ x: [0, 0.5, 0.75, 0.8, 1], y: [0, 2, 0, NaN, 0.5] });
    expect(lines).toEqual([
      [
        [0, 0],
        [0.25, 1],
      ],
      [
        [0.625, 1],
        [0.75, 0],
      ],
    ]);
    expect(markers).toEqual([[1, 0.5]]);
  });

  it('keeps a one-point spike while thinning', () => {
    const x = range(200_000).map((index) => index / 200_000);
    const [line] = traceOf({ x, y: x.map((_, index) => (index === 123_457 ? 0.9 : 0.1)) }).lines;
    expect(line.length).toBeLessThanOrEqual(400);
    expect(Math.max(...line.map(([, y]) => y))).toBe(0.9);
  });

  it('places decades evenly, and runs a bar that reaches zero off the bottom', () => {
    const { y, traces } = layOut(errorRates, resolution);
    const labelled = y.ticks.filter(({ label }) => label !== '');
    expect(labelled.map(({ label }) => label)).toEqual(['1e-4', '1e-3', '1e-2', '1e-1']);
    labelled.forEach(({ position }, index) => expect(position).toBeCloseTo(index / 3));
    expect(traces[1].bars).toEqual([{ left: 0.5, right: 0.5, bottom: 0, top: 2 / 3 }]);
  });
});

it('draws text', () => {
  expect(`\n${textCharts([errorRates], { width: 40, height: 7 })}`).toMatchInlineSnapshot(`
    "
          Error rate
    1e-1 ┤o⠒⠒⠤⠤⣀⣀                  ░░░░░░░░░
         │       ⠉⠑⠒⠢⠤⢄⣀⡀          ░░░░░░░░░
    1e-2 ┤              ⠈⠉⠑o⢄⡀
         │                 ⡇ ⠈⠑⠢⢄
    1e-3 ┤                 x     ⠉⠒⠤⣀
         │                 ⡇         ⠉⠢⢄⡀
    1e-4 ┤                 ⡇            ⠈⠑⠢o
         └┬───────┬────────┬───────┬───────┬
          0       1        2       3       4
                      Eb/N0 (dB)
          o theory
          x found
          ░ too high"
  `);
});

it('puts charts side by side while they fit', () => {
  const titles = (width) => textCharts([errorRates, errorRates], { width }).split('\n')[0];
  expect(titles(80).match(/Error rate/g)).toHaveLength(2);
  expect(titles(50).match(/Error rate/g)).toHaveLength(1);
});

it('draws any numbers within its size, and never prints NaN', () => {
  const value = fc.oneof(fc.double({ min: -1e30, max: 1e30 }), fc.constantFrom(0, Infinity, NaN));
  const points = fc.array(fc.tuple(value, value), { maxLength: 6 });
  const property = fc.property(points, fc.constantFrom('linear', 'log'), (pairs, scale) => {
    const series = [{ x: pairs.map(([x]) => x), y: pairs.map(([, y]) => y) }];
    const charts = [{ y: { scale }, series }];
    expect(svgCharts(charts)).not.toMatch(/NaN|Infinity/);
    for (const line of textCharts(charts).split('\n')) expect(line.length).toBeLessThanOrEqual(80);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

describe('labels stay text', () => {
  const label = `<b a="1">&'\x1b[31m`;
  const series = [{ label, x: [0, 1], y: [0, 1] }];
  const chart = { title: label, x: { label }, y: { label }, series };

  it.skipIf(lacks('python:xml'))('in SVG, as an XML parser sees it', () => {
    const script = `import xml.etree.ElementTree as tree
print(json.dumps([node.text for node in tree.fromstring(given).iter()]))`;
    const texts = python(script, svgCharts([chart], { title: label, subtitle: label }));
    expect(texts.filter((text) => text === label.replace('\x1b', ' '))).toHaveLength(7);
  });

  it('in a terminal', () => {
    expect(textCharts([chart])).not.toContain('\x1b');
    expect(textCharts([chart], { colour: true })).toContain('\x1b[34m');
  });
});

it('shortens large numbers', () => {
  expect([0, 0.25, 999, 48_000, -2.5e6].map(siNumber)).toEqual([
    '0',
    '0.25',
    '999',
    '48k',
    '-2.5M',
  ]);
});

it.each([
  { series: [{ x: [1, 2], y: [1] }] },
  { series: [], x: { min: 2, max: 1 } },
  { series: [], y: { scale: 'log', min: 0 } },
])('refuses %j', (chart) => {
  expect(() => svgCharts([chart])).toThrow(Refusal);
});

it('draws a scatter as dots alone, once for each place', () => {
  const x = Array.from({ length: 3000 }, (_, at) => at % 3);
  const svg = svgCharts([{ series: [{ x, y: x, scatter: true }] }]);
  expect(svg.match(/<circle/g)).toHaveLength(3);
  expect(svg).not.toContain('stroke="#0072b2"');
});

it("leaves the background and the text's colour to a page that inlines it", () => {
  const charts = [{ series: [{ x: [0, 1], y: [0, 1] }] }];
  expect(svgCharts(charts)).toMatch(/ color="#[^]*#ffffff/);
  expect(svgCharts(charts, { inline: true })).not.toMatch(/ color=|#ffffff/);
});
