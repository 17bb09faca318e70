import { bitsFor, ceilDiv, clog2, ParameterRefusal, range, type IntFormat } from '@ip/common';
import { outputRange } from '@ip/convolve';
import { defaultTaps } from './default-taps.js';
import { kinds } from './filter-types.js';
import type { FirDaParams } from './params.js';
import { checkedTaps } from './taps.js';

/** The parameters, and what follows from them at the core's ports. */
export interface FirDaConfig extends FirDaParams {
  readonly coefficients: readonly number[];
  readonly taps: number;
  readonly clocksPerSample: number;
  readonly interpolation: number;
  readonly decimation: number;
  /** Words that a reload takes: only the first half of a set with a symmetry. */
  readonly words: number;
  readonly input: IntFormat;
  readonly coefficient: IntFormat;
  readonly output: IntFormat;
}

type IsSet = (name: keyof FirDaParams) => boolean;

/** The bits that pass through the tables for each sample. A sum of two samples has one more. */
export function serialWidth(p: Pick<FirDaParams, 'inputWidth' | 'symmetry'>): number {
  return p.inputWidth + (p.symmetry === 'none' ? 0 : 1);
}

/** The clocks that a sample takes at 1, 2, 3... bits a clock, each once, in rising order. */
export function validClocks(p: Pick<FirDaParams, 'inputWidth' | 'symmetry'>): number[] {
  const width = serialWidth(p);
  return [...new Set(range(width).map((index) => ceilDiv(width, width - index)))];
}

/** Fills in the defaults that depend on the filter type or on the channels. */
function withImplied(given: FirDaParams, isSet: IsSet): FirDaParams {
  const { rate, alternating } = kinds[given.filterType];
  const implied: Partial<FirDaParams> = {
    coefficients: defaultTaps[alternating ?? 'none'],
    symmetry: alternating ?? 'none',
    rateChange: rate !== undefined && alternating !== undefined ? 2 : 1,
    zeroPacking: given.filterType === 'interpolated' ? 2 : 1,
    hasChannelSelect: given.channels > 1,
  };
  const unset = Object.entries(implied).filter(([name]) => !isSet(name as keyof FirDaParams));
  return { ...given, ...Object.fromEntries(unset) };
}

function checkFilterType(p: FirDaParams): void {
  const { rate, alternating } = kinds[p.filterType];
  const refuse = (name: keyof FirDaParams, found: number | string, rule: string): never => {
    throw new ParameterRefusal(name, `found ${found}, but filterType=${p.filterType} ${rule}`);
  };

  if (alternating !== undefined && p.symmetry !== alternating) {
    refuse('symmetry', p.symmetry, `is always ${alternating}`);
  }
  if (rate === undefined && p.rateChange !== 1) {
    refuse('rateChange', p.rateChange, 'keeps the rate; choose a decimator or an interpolator');
  }
  if (rate !== undefined && alternating !== undefined && p.rateChange !== 2) {
    refuse('rateChange', p.rateChange, 'needs 2');
  }
  if (rate !== undefined && p.channels > 1) refuse('channels', p.channels, 'has only one');
  if (p.filterType === 'interpolated' && p.zeroPacking === 1) {
    refuse('zeroPacking', 1, 'needs 2 to 8');
  }
  if (p.filterType !== 'interpolated' && p.zeroPacking > 1) {
    refuse('zeroPacking', p.zeroPacking, 'packs no zeros; set filterType=interpolated');
  }
}

function checkOptions(p: FirDaParams): void {
  if (p.symmetry === 'antisymmetric' && !p.coefficientSigned) {
    throw new ParameterRefusal('coefficientSigned', 'antisymmetric taps must be signed');
  }
  if (p.optimizeCoefficients && p.reloadable) {
    const reason = 'tables trimmed to one set of taps cannot be reloadable; choose one of the two';
    throw new ParameterRefusal('optimizeCoefficients', reason);
  }
  if (p.hasChannelSelect && p.channels === 1) {
    throw new ParameterRefusal('hasChannelSelect', 'there is nothing to select with channels=1');
  }
}

function clocksOf(p: FirDaParams): number {
  const clocks = p.clocksPerSample;
  if (clocks === 'serial') return serialWidth(p);
  if (clocks === 'parallel') return 1;
  const valid = validClocks(p);
  if (valid.includes(clocks)) return clocks;
  const rule = `with inputWidth=${p.inputWidth} and symmetry=${p.symmetry} it must be`;
  const reason = `found ${clocks}, but ${rule} one of ${valid.join(', ')}, serial or parallel`;
  throw new ParameterRefusal('clocksPerSample', reason);
}

function outputFormat(p: FirDaParams, taps: readonly number[], interpolation: number): IntFormat {
  const signed = p.inputSigned || p.coefficientSigned;
  if (!p.optimizeCoefficients) {
    const growth = clog2(ceilDiv(taps.length, interpolation));
    return { width: p.inputWidth + p.coefficientWidth + growth, signed };
  }
  const input = { width: p.inputWidth, signed: p.inputSigned };
  const { min, max } = outputRange([taps], input, interpolation);
  return { width: Math.max(1, bitsFor(min, signed), bitsFor(max, signed)), signed };
}

export function derive(given: FirDaParams, isSet: IsSet): FirDaConfig {
  const p = withImplied(given, isSet);
  checkFilterType(p);
  checkOptions(p);

  const coefficients = checkedTaps(p);
  const taps = coefficients.length;
  const { rate } = kinds[p.filterType];
  const interpolation = rate === 'up' ? p.rateChange : 1;
  return {
    ...p,
    coefficients,
    taps,
    clocksPerSample: clocksOf(p),
    interpolation,
    decimation: rate === 'down' ? p.rateChange : 1,
    words: p.symmetry === 'none' ? taps : ceilDiv(taps, 2),
    input: { width: p.inputWidth, signed: p.inputSigned },
    coefficient: { width: p.coefficientWidth, signed: p.coefficientSigned },
    output: outputFormat(p, coefficients, interpolation),
  };
}

/** The blocks that the model gives. A Hilbert filter has I and then Q for each channel. */
export function outputLayout(config: FirDaConfig): { channels: number; format: IntFormat } {
  const { filterType, channels, input, output } = config;
  if (filterType !== 'hilbert') return { channels, format: output };
  const width = Math.max(output.width, input.width + (input.signed ? 0 : 1));
  return { channels: 2 * channels, format: { width, signed: true } };
}
