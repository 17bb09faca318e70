import type { Termination } from './code.js';

/** The rows that a rate's name stands for. They suit the polynomials 171, 133. */
export const puncturePatterns: Readonly<Record<string, readonly string[]>> = {
  '2/3': ['10', '11'],
  '3/4': ['101', '110'],
  '4/5': ['1000', '1111'],
  '5/6': ['10101', '11010'],
  '6/7': ['100101', '111010'],
  '7/8': ['1000101', '1111010'],
};

/** The code of a standard, as parameters. */
export interface CodePreset {
  readonly constraintLength: number;
  readonly polynomials: readonly string[];
  readonly invert?: readonly boolean[];
  readonly puncture?: readonly string[];
  readonly termination: Termination;
}

export interface DecoderPreset extends CodePreset {
  readonly traceback: number;
}

const satellite = {
  constraintLength: 7,
  polynomials: ['171', '133'],
  termination: 'truncated',
  traceback: 42,
} as const;

const wirelessLan = {
  ...satellite,
  polynomials: ['133', '171'],
  termination: 'terminated',
} as const;

const cellular = { constraintLength: 9, termination: 'terminated', traceback: 54 } as const;

function puncturedSatellite(standard: string): Record<string, DecoderPreset> {
  const tracebacks = { '2/3': 70, '3/4': 84, '5/6': 105, '7/8': 105 };
  return Object.fromEntries(
    Object.entries(tracebacks).map(([rate, traceback]) => [
      `${standard}-${rate}`,
      { ...satellite, puncture: puncturePatterns[rate], traceback },
    ]),
  );
}

/** The standards' codes, each with a traceback that suits it. */
export const decoderPresets: Readonly<Record<string, DecoderPreset>> = {
  ccsds: { ...satellite, invert: [false, true] },
  ...puncturedSatellite('ccsds'),
  'nasa-dsn': { ...satellite, polynomials: ['133', '171'], invert: [true, false] },
  'dvb-s-1/2': satellite,
  ...puncturedSatellite('dvb-s'),
  'ieee80211a-1/2': wirelessLan,
  'ieee80211a-2/3': { ...wirelessLan, puncture: ['11', '10'], traceback: 70 },
  'ieee80211a-3/4': { ...wirelessLan, puncture: ['110', '101'], traceback: 84 },
  lte: { ...satellite, polynomials: ['133', '171', '165'], termination: 'tailBiting' },
  gsm: { constraintLength: 5, polynomials: ['23', '33'], termination: 'terminated', traceback: 30 },
  'is95-1/2': { ...cellular, polynomials: ['753', '561'] },
  'umts-1/2': { ...cellular, polynomials: ['561', '753'] },
  'is95-1/3': { ...cellular, polynomials: ['557', '663', '711'] },
  'umts-1/3': { ...cellular, polynomials: ['557', '663', '711'] },
};

function withoutTraceback(preset: DecoderPreset): CodePreset {
  const code: CodePreset & { traceback?: number } = { ...preset };
  delete code.traceback;
  return code;
}

/** The same codes, for the encoder. */
export const codePresets: Readonly<Record<string, CodePreset>> = Object.fromEntries(
  Object.entries(decoderPresets).map(([name, preset]) => [name, withoutTraceback(preset)]),
);
