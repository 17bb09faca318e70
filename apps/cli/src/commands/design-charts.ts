import { decibels, type Band, type Measurement } from '@ip/filter-design';
import { siNumber, svgCharts, textCharts, type Axis, type Chart, type Region } from '@ip/plot';
import {
  attenuationText,
  bandsText,
  headline,
  rippleText,
  type Findings,
} from './design-report.js';

type Side = 'real' | 'quantised';

const sides = ['real', 'quantised'] as const;

const isPassband = (band: Band): boolean => band.gainFrom !== 0 || band.gainTo !== 0;

/** Where the specification forbids the response to go, if that shows on this axis. */
function limits({ outcome: { real, wanted } }: Findings, { min = 0, max = 0 }: Axis): Region[] {
  if (wanted === undefined) return [];
  const unit = real.filterRate ?? 1;
  return real.bands.flatMap((band): Region[] => {
    const x = [band.from * unit, band.to * unit] as const;
    if (!isPassband(band)) return [{ x, y: [-wanted.attenuationDb, Infinity] }];
    if (wanted.rippleDb < (max - min) / 10) return [];
    return [
      { x, y: [wanted.rippleDb / 2, Infinity] },
      { x, y: [-Infinity, -wanted.rippleDb / 2] },
    ];
  });
}

function chartOf(
  findings: Findings,
  side: Side,
  title: string,
  span: [number, number],
  y: Axis,
): Chart {
  const { filterRate } = findings.outcome.real;
  const { frequencies, realDb, quantisedDb } = findings.response;
  const [min, max] = span.map((fraction) => fraction * (filterRate ?? 1));
  const label = filterRate === undefined ? 'Frequency / sample rate' : 'Frequency (Hz)';
  return {
    title,
    x: { label, min, max, format: siNumber },
    y: { ...y, label: 'Gain (dB)' },
    series: [
      { x: frequencies, y: side === 'real' ? realDb : quantisedDb, colour: sides.indexOf(side) },
    ],
    regions: limits(findings, y),
  };
}

/** One range for both sides: from above the peak to well under the stopband. */
function wholeRange({ real, response }: Findings): Axis {
  const levels = response.realDb.toSorted((a, b) => a - b);
  const peak = levels.at(-1)!;
  const low = real.attenuationDb === undefined ? levels[levels.length >> 3]! : -real.attenuationDb;
  const floor = Math.max(Math.min(low, peak) - 30, peak - 260);
  return { min: 10 * Math.floor(floor / 10), max: 10 * Math.ceil((peak + 2) / 10) };
}

const nameOf = (findings: Findings, side: Side): string =>
  side === 'real' ? 'Real taps' : `Quantised to ${findings.outcome.width} bits`;

/** The first passband, enlarged; nothing where none is flat. */
function passbandCharts(findings: Findings): Chart[] {
  const { outcome, real, quantised } = findings;
  const band = outcome.real.bands.find(
    ({ gainFrom, gainTo }) => gainFrom === gainTo && gainTo !== 0,
  );
  if (band === undefined) return [];

  const allowed = (outcome.wanted?.rippleDb ?? 0) / 2;
  const reach =
    1.5 *
    Math.max(1e-9, allowed, ...[real, quantised].flatMap((side) => side.passbandDb!.map(Math.abs)));
  const centre = decibels(Math.abs(band.gainFrom));
  const margin = (band.to - band.from) / 12;
  const span: [number, number] = [Math.max(0, band.from - margin), Math.min(0.5, band.to + margin)];
  return sides.map((side) => {
    const title = `Passband: ${rippleText(findings[side].rippleDb!)} of ripple`;
    return chartOf(findings, side, title, span, { min: centre - reach, max: centre + reach });
  });
}

export function responseSvg(findings: Findings): string {
  const depth = ({ attenuationDb }: Measurement): string =>
    attenuationDb === undefined ? '' : `: ${attenuationText(attenuationDb)} of attenuation`;
  const range = wholeRange(findings);
  const whole = sides.map((side) =>
    chartOf(findings, side, nameOf(findings, side) + depth(findings[side]), [0, 0.5], range),
  );
  const { outcome } = findings;
  const shading = outcome.wanted === undefined ? [] : ['shaded: outside the specification'];
  const subtitle = [bandsText(outcome) ?? [], shading].flat().join('; ');
  const options = { title: headline(outcome), subtitle, columns: 2 };
  return svgCharts([...whole, ...passbandCharts(findings)], options);
}

export function responseText(findings: Findings): string {
  const range = wholeRange(findings);
  const charts = sides.map((side) =>
    chartOf(findings, side, nameOf(findings, side), [0, 0.5], range),
  );
  // Undefined, whatever its type says, where the output is not a terminal.
  const columns = (process.stdout.columns as number | undefined) ?? 0;
  return textCharts(charts, {
    width: columns === 0 ? 80 : Math.max(30, Math.min(columns, 160)),
    colour: process.stdout.isTTY && process.stdout.hasColors(),
  });
}
