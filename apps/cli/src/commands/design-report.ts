import { counted } from '@ip/common';
import { compareResponses, measure, structureOf } from '@ip/filter-design';
import type { Band, Measurement, ResponsePair } from '@ip/filter-design';
import { siNumber } from '@ip/plot';
import { brief, table } from '../print.js';
import type { Outcome } from './design-methods.js';
import { gainOf, type ParameterFile } from './design-params.js';

export interface Findings {
  readonly outcome: Outcome;
  readonly real: Measurement;
  readonly quantised: Measurement;
  readonly response: ResponsePair;
}

export function findingsOf(outcome: Outcome): Findings {
  const [real, quantised] = [measure(outcome.real), measure(outcome.quantised)];
  return { outcome, real, quantised, response: compareResponses(outcome) };
}

export function headline({ title, real, width }: Outcome): string {
  return `${title}: ${counted(real.taps.length, 'tap')} of ${width} bits`;
}

export const rippleText = (decibels: number): string => `${Number(decibels.toPrecision(3))} dB`;
export const attenuationText = (decibels: number): string => `${decibels.toFixed(2)} dB`;

/** Which frequencies are passed and stopped. */
export function bandsText({ real: { bands, filterRate } }: Outcome): string | undefined {
  const at = (fraction: number): string => siNumber(fraction * (filterRate ?? 1));
  const verb = ({ gainFrom, gainTo }: Band): string =>
    gainFrom === 0 && gainTo === 0 ? 'stop' : 'pass';
  const parts = bands.map((band) => `${verb(band)} ${at(band.from)} to ${at(band.to)}`);
  const unit =
    filterRate === undefined ? 'fractions of the sample rate' : `Hz, sampled at ${at(1)}`;
  return parts.length === 0 ? undefined : `${parts.join(', ')} (${unit})`;
}

function gainText(gain: number): string {
  return gain === 1 ? '1' : `${brief(gain)} (${(20 * Math.log10(gain)).toFixed(2)} dB)`;
}

function figureRows({ outcome: { wanted }, real, quantised }: Findings): string[][] {
  const figures = [
    ['passband ripple', 'rippleDb', rippleText],
    ['stopband attenuation', 'attenuationDb', attenuationText],
  ] as const;
  const rows = figures
    .filter(([, key]) => real[key] !== undefined)
    .map(([name, key, text]) => [
      name,
      text(real[key]!),
      text(quantised[key]!),
      wanted === undefined ? '' : `${wanted[key]} dB`,
    ]);
  const head = ['', 'real', 'quantised', wanted === undefined ? '' : 'wanted'];
  return rows.length === 0 ? [] : [head, ...rows];
}

function factRows(outcome: Outcome): string[][] {
  const { symmetry, band } = structureOf(outcome.quantised.taps);
  const { integer, lsbDrop, afterDrop } = gainOf(outcome);
  const { tradeOffs = [], coreGain } = outcome;
  const zeros = band > 1 ? `; zero at each multiple of ${band} from the centre` : '';
  const dropped = `dropping ${counted(lsbDrop, 'low bit')} leaves ${gainText(afterDrop)}`;
  const sizes = tradeOffs.map(({ taps, width }) => `${taps} x ${width}`).join(', ');
  const facts = {
    bands: bandsText(outcome) ?? 'none to measure; `design show` takes them as --pass and --stop',
    structure: (symmetry === 'none' ? 'not symmetric' : symmetry) + zeros,
    gain: `${brief(integer)} with the integer taps; ${dropped}`,
    'as configured': coreGain === undefined ? undefined : `a peak gain of ${gainText(coreGain)}`,
    'taps x bits': tradeOffs.length > 1 ? `${sizes} all meet it; see --minimise` : undefined,
  };
  return Object.entries(facts).flatMap(([name, fact]) =>
    fact === undefined ? [] : [[name, fact]],
  );
}

export function reportText(findings: Findings): string {
  const tables = [figureRows(findings), factRows(findings.outcome)].filter(
    (rows) => rows.length > 0,
  );
  return [headline(findings.outcome), ...tables.map((rows) => table(rows, '  '))].join('\n\n');
}

export function parameterFileAdvice(file: ParameterFile, outcome: Outcome): string {
  const gain = `its gain is ${gainText(file.gain)}`;
  if (file.dropsBits) return `for ${file.core}: ${gain}, and the output is as wide as the input`;
  const { lsbDrop, afterDrop } = gainOf(outcome);
  const cure = `drop ${counted(lsbDrop, 'low bit')} of its output for a gain of ${gainText(afterDrop)}`;
  return `for ${file.core}, which keeps every bit: ${gain}; ${cure}`;
}

export function reportData(findings: Findings, file: ParameterFile | undefined): object {
  const { outcome, response } = findings;
  const { real, quantised, width, scale, wanted, tradeOffs = [], coreGain } = outcome;
  const unit = real.filterRate ?? 1;
  const side = (taps: readonly number[], { rippleDb, attenuationDb }: Measurement): object => ({
    rippleDb: rippleDb ?? null,
    attenuationDb: attenuationDb ?? null,
    coefficients: taps,
  });
  return {
    taps: real.taps.length,
    width,
    ...structureOf(quantised.taps),
    interpolation: real.interpolation,
    filterRate: real.filterRate ?? null,
    bands: real.bands.map((band) => ({ ...band, from: band.from * unit, to: band.to * unit })),
    wanted: wanted ?? null,
    scale,
    gain: { ...gainOf(outcome), configured: file?.gain ?? coreGain ?? null },
    tradeOffs,
    warnings: real.warnings,
    real: side(real.taps, findings.real),
    quantised: side(quantised.taps, findings.quantised),
    response,
  };
}

export function responseCsv({ outcome, response }: Findings): string {
  const { frequencies, realDb, quantisedDb } = response;
  const head = `frequency${outcome.real.filterRate === undefined ? '' : '_hz'},real_db,quantised_db\n`;
  const level = (decibels: number): number => Number(decibels.toPrecision(9));
  const rows = frequencies.map(
    (at, row) => `${at},${level(realDb[row]!)},${level(quantisedDb[row]!)}\n`,
  );
  return head + rows.join('');
}
