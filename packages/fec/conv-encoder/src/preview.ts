import { range } from '@ip/common';
import type { Panel, PreviewContext, Series } from '@ip/core';
import { rateFraction, rateName, wordWidth, type Code } from '@ip/trellis';
import { chunksOf, type EncoderInput, type EncoderOutput } from './data.js';
import type { EncoderConfig } from './params.js';
import { distanceSpectrum, type SpectrumLine } from './preview-spectrum.js';

type Context = PreviewContext<EncoderInput, EncoderOutput>;

interface Analysed {
  readonly code: Code;
  readonly label: string;
  readonly spectrum: readonly SpectrumLine[];
}

const terms = 8;
const shownSteps = 24;

async function boundPanel(codes: readonly Analysed[]): Promise<Panel> {
  // Loaded only now, so that those who just encode do not wait for it.
  const { uncodedErrorRate } = await import('@ip/error-rate');
  const x = range(41).map((step) => step / 4);
  const bounds = codes.map(({ code, label, spectrum }): Series => {
    const [bitsIn, bitsOut] = rateFraction(code);
    const boundAt = (ebN0Db: number): number =>
      spectrum.reduce((sum, { distance, bitErrors }) => {
        const gainDb = 10 * Math.log10((distance * bitsIn) / bitsOut);
        return sum + (bitErrors / code.keep.length) * uncodedErrorRate(ebN0Db + gainDb);
      }, 0);
    return { label, x, y: x.map(boundAt) };
  });
  return {
    kind: 'chart',
    chart: {
      title: 'Error rate with an ideal decoder',
      x: { label: 'Eb/N0 (dB)' },
      y: { scale: 'log', min: 1e-9, max: 0.1 },
      series: [...bounds, { label: 'uncoded BPSK', x, y: x.map(uncodedErrorRate), dashed: true }],
    },
    caption: `The union bound over the first ${terms} distances. It is close only at low error rates.`,
  };
}

function spectrumPanel(codes: readonly Analysed[]): Panel {
  return {
    kind: 'table',
    title: 'Distance spectrum',
    columns: ['Code', 'Distance', 'Paths', 'Bit errors'],
    rows: codes.flatMap(({ label, spectrum }) =>
      spectrum.map((line) => [label, ...[line.distance, line.paths, line.bitErrors].map(String)]),
    ),
    caption: 'Paths that leave the true one and rejoin it, summed over a puncturing period.',
  };
}

async function stepsPanel(config: EncoderConfig, context: Context): Promise<Panel> {
  const length = Math.min(config.maxBlock, 12);
  const impulse = { bits: Uint8Array.from(range(length), (at) => Number(at === 0)), last: true };
  const input = context.input ?? [impulse];
  const given = input.flatMap((piece) => chunksOf(config, piece));
  const coded = (await context.run(input)).flatMap(({ chunks }) => chunks);

  const firstBlock = <T extends { readonly last?: boolean }>(chunks: T[]): T[] =>
    chunks.slice(0, chunks.findIndex(({ last }) => last === true) + 1 || undefined);
  const bits = firstBlock(given).flatMap((chunk) => [...chunk.bits.subarray(0, shownSteps)]);
  const words = firstBlock(coded).flatMap((chunk) => [...chunk.words.subarray(0, shownSteps)]);
  const code = config.codes[coded[0]?.codeSet ?? 0]!;
  const digits = (word: number): string[] => [...word.toString(2).padStart(wordWidth(code), '0')];
  const rows = words.slice(0, shownSteps).map((word, step) => {
    const kept = digits(code.mode === 'tcm' ? 7 : code.keep[step % code.keep.length]!);
    const sent = digits(word).map((digit, at) => (kept[at] === '1' ? digit : '-'));
    return [String(step), String(bits[step] ?? 'tail'), sent.join(' ')];
  });
  return {
    kind: 'table',
    title: context.input === undefined ? 'The response to a single 1' : 'The start of your input',
    columns: ['Step', 'In', 'Out'],
    rows,
    caption: 'A dash is a punctured bit.',
  };
}

export async function preview(config: EncoderConfig, context: Context): Promise<Panel[]> {
  const steps = await stepsPanel(config, context);
  // The strength of TCM lies in distances between points, which bit counts do not show.
  const codes = config.codes.flatMap((code, set, { length }): Analysed[] => {
    if (code.mode === 'tcm') return [];
    const label = `${length > 1 ? `set ${set}, ` : ''}rate ${rateName(code)}`;
    return [{ code, label, spectrum: distanceSpectrum(code, terms) }];
  });
  return codes.length === 0 ? [steps] : [await boundPanel(codes), spectrumPanel(codes), steps];
}
