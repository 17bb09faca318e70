import { clog2, range, type SampleBlock } from '@ip/common';
import type { Panel, PreviewContext, Series } from '@ip/core';
import FFT from 'fft.js';

/** One set of taps as it is built. */
export interface PreviewTaps {
  readonly real: readonly number[];
  readonly imaginary?: readonly number[];
  /** The same taps, scaled but not yet rounded. */
  readonly unrounded?: readonly number[];
}

export interface PreviewedFilter {
  readonly banks: readonly PreviewTaps[];
  readonly interpolation: number;
  readonly decimation: number;
  readonly inputRateMhz?: number;
}

const maxBanks = 6;
const shownSamples = 400;
const deepestDb = -200;

/** Gain against frequency in turns a sample: from 0, or for complex taps from -0.5, to 0.5. */
function spectrumOf({ real, imaginary }: PreviewTaps): { turns: number[]; gains: number[] } {
  const size = 2 ** clog2(Math.max(2048, 8 * real.length));
  const taps = new Float64Array(2 * size);
  real.forEach((tap, at) => taps.set([tap, imaginary?.[at] ?? 0], 2 * at));
  const spectrum = new Float64Array(2 * size);
  new FFT(size).transform(spectrum, taps);

  const first = imaginary === undefined ? 0 : -size / 2;
  const bins = range(size / 2 - first + 1).map((step) => first + step);
  const gainAt = (bin: number): number => Math.hypot(spectrum[2 * bin]!, spectrum[2 * bin + 1]!);
  return {
    turns: bins.map((bin) => bin / size),
    gains: bins.map((bin) => gainAt((bin + size) % size)),
  };
}

const bankLabel = (bank: number, count: number): string =>
  count > 1 ? `bank ${bank}` : 'as built';

function responsePanel({ banks, interpolation, inputRateMhz }: PreviewedFilter): Panel {
  const built = banks.map(spectrumOf);
  const peak = built.flatMap(({ gains }) => gains).reduce((a, b) => Math.max(a, b));
  if (peak === 0) {
    const rows = [['Every tap is zero, so nothing passes. Give the filter some coefficients.']];
    return { kind: 'table', title: 'Frequency response', columns: [], rows };
  }

  const unit = interpolation * (inputRateMhz ?? 1);
  const curve = ({ turns, gains }: (typeof built)[number]): Series => ({
    x: turns.map((turn) => turn * unit),
    y: gains.map((gain) => Math.max(2 * deepestDb, 20 * Math.log10(gain / peak))),
  });
  const series = built.map((spectrum, bank): Series => {
    return { ...curve(spectrum), label: bankLabel(bank, banks.length), colour: bank };
  });
  const { real, unrounded = real } = banks[0]!;
  if (banks.length === 1 && unrounded.some((tap, at) => tap !== real[at])) {
    const label = 'before rounding';
    series.unshift({ ...curve(spectrumOf({ real: unrounded })), label, colour: 1, dashed: true });
  }

  // Nulls go down without end, so the axis follows the lobes between them.
  const { x, y } = series[0]!;
  const lowLobe = y.toSorted((a, b) => a - b)[y.length >> 3]!;
  const min = Math.max(deepestDb, 10 * Math.floor(lowLobe / 10) - 20);
  const label = inputRateMhz === undefined ? 'Frequency / input sample rate' : 'Frequency (MHz)';
  return {
    kind: 'chart',
    chart: {
      title: 'Frequency response',
      x: { label, min: x[0], max: x.at(-1) },
      y: { label: 'Gain relative to the peak (dB)', min, max: -min / 20 },
      series,
    },
  };
}

function tapsPanel({ banks }: PreviewedFilter): Panel {
  const x = range(banks[0]!.real.length);
  const markers = x.length <= 80;
  const series = banks.flatMap(({ real, imaginary }, bank): Series[] =>
    imaginary === undefined
      ? [{ x, y: real, markers, label: bankLabel(bank, banks.length) }]
      : [
          { x, y: real, markers, label: 'real' },
          { x, y: imaginary, markers, label: 'imaginary' },
        ],
  );
  const axis = { label: 'Tap', min: 0, max: Math.max(1, x.length - 1) };
  return { kind: 'chart', chart: { title: 'Impulse response', x: axis, series } };
}

function firstChannel(blocks: readonly SampleBlock[], most: number): number[] {
  const samples: number[] = [];
  for (const { channels, data } of blocks) {
    for (let at = 0; at < data.length && samples.length < most; at += channels) {
      samples.push(Number(data[at]));
    }
  }
  return samples;
}

/** Recordings tend to open with silence, so the stretch round the loudest sample is shown. */
function signalPanels(
  { interpolation, decimation }: PreviewedFilter,
  input: readonly SampleBlock[],
  output: readonly SampleBlock[],
): Panel[] {
  const before = firstChannel(input, 1 << 16);
  const loudest = before.reduce((best, value, at) => {
    return Math.abs(value) > Math.abs(before[best]!) ? at : best;
  }, 0);
  const min = Math.max(0, Math.min(loudest - shownSamples / 2, before.length - shownSamples));
  const max = Math.max(min + 1, Math.min(before.length - 1, min + shownSamples));

  const panel = (title: string, samples: number[], step: number, colour: number): Panel => {
    const first = Math.ceil(min / step);
    const y = samples.slice(first, Math.floor(max / step) + 1);
    const series = [{ x: y.map((_, at) => (first + at) * step), y, colour }];
    return { kind: 'chart', chart: { title, x: { label: 'Input sample', min, max }, series } };
  };
  const step = decimation / interpolation;
  return [
    panel('Your input, channel 0', before, 1, 2),
    panel('Its output', firstChannel(output, max / step + 1), step, 0),
  ];
}

/** What the parameter editor shows of a filter: its responses, and its effect on the user's data. */
export async function filterPreview<In extends SampleBlock>(
  whole: PreviewedFilter,
  context: PreviewContext<In, SampleBlock>,
): Promise<Panel[]> {
  const filter = { ...whole, banks: whole.banks.slice(0, maxBanks) };
  const count = whole.banks.length;
  const caption = count > maxBanks ? `The first ${maxBanks} of ${count} banks.` : undefined;
  const panels = [{ ...responsePanel(filter), caption }, tapsPanel(filter)];
  const { input } = context;
  if (input === undefined) return panels;
  return [...panels, ...signalPanels(filter, input, await context.run(input))];
}
