import { range } from '@ip/common';
import type { Figure } from '@ip/core';
import { gainFigures } from '@ip/filter';
import type { SerialFirConfig } from './config.js';
import { gainOptions } from './gain.js';
import { planOf, serialMultipliers } from './rtl/plan.js';

const frequencies = 2048;

/** Complex taps treat negative frequencies differently, so the whole circle is searched. */
function complexGains(config: SerialFirConfig): { dcGain: number[]; peakGain: number } {
  const { tapParts, interpolation = 1, droppedBits } = config;
  const [re, im] = tapParts as [number[], number[]];
  const responseAt = (turns: number): [number, number] =>
    re.reduce<[number, number]>(
      ([x, y], a, tap) => {
        const [cos, sin] = [Math.cos, Math.sin].map((wave) => wave(2 * Math.PI * turns * tap));
        return [x + a * cos! + im[tap]! * sin!, y + im[tap]! * cos! - a * sin!];
      },
      [0, 0],
    );
  const magnitudes = range(frequencies).map((bin) => Math.hypot(...responseAt(bin / frequencies)));
  const scaled = (gain: number): number =>
    Number((gain / (interpolation * 2 ** droppedBits)).toPrecision(6));
  return { dcGain: responseAt(0).map(scaled), peakGain: scaled(Math.max(...magnitudes)) };
}

/** Without `safeMsbDrop`, since this core always keeps the top bits. */
function gains(config: SerialFirConfig): Record<string, Figure> {
  const { dcGain, peakGain, worstCaseOutput } = gainFigures(gainOptions(config));
  const extremes = { ...worstCaseOutput!, doc: 'The extremes over all inputs, with these taps' };
  if (!config.complex) return { dcGain: dcGain!, peakGain: peakGain!, worstCaseOutput: extremes };

  const complex = complexGains(config);
  return {
    dcGain: { value: complex.dcGain, doc: `${dcGain!.doc}, as [re, im]` },
    peakGain: { ...peakGain!, value: complex.peakGain },
    worstCaseOutput: extremes,
  };
}

export function figures(config: SerialFirConfig): Record<string, Figure> {
  const { loadable, loadTaps, beats } = config;
  const loadWords = { value: loadTaps * beats, doc: 'Clocks of loadc for all the taps' };
  return {
    fullWidth: { value: config.fullWidth, doc: 'Bits in the exact sum' },
    droppedBits: { value: config.droppedBits, doc: 'Low bits that outputWidth leaves out' },
    period: { value: config.period, doc: 'Clocks in a processing period' },
    clocksPerSample: { value: beats * config.inputPeriod, doc: 'For each whole input sample' },
    ...(loadable ? { loadWords } : {}),
    ...gains(config),
    serialMultipliers: {
      value: serialMultipliers(planOf(config)),
      doc: 'Shift-and-add units, at most; a fixed tap of zero needs none',
    },
  };
}
