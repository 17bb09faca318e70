import { ceilDiv, clog2, ParameterRefusal, type IntFormat } from '@ip/common';
import type { Banks } from '@ip/filter';
import type { SerialFirParams } from './params.js';
import { resolveTaps } from './taps.js';

/** The parameters, and what follows from them at the core's ports. */
export interface SerialFirConfig extends SerialFirParams {
  readonly taps: number;
  readonly outputWidth: number;
  /** The taps at power-up: their real parts and, if complex, their imaginary parts. */
  readonly tapParts: Banks;
  /** Numbers in a sample or a tap: 2 if complex, else 1. */
  readonly parts: number;
  /** Bus words in a sample or a tap: 2 if the parts follow each other, else 1. */
  readonly beats: number;
  /** Taps in a full load: a symmetric filter takes only its first half. */
  readonly loadTaps: number;
  /** Of one part of a sample or a tap. */
  readonly input: IntFormat;
  readonly output: IntFormat;
  readonly fullWidth: number;
  readonly droppedBits: number;
  /** Clocks in a processing period. */
  readonly period: number;
  /** The least clocks from one `irdy` to the next. */
  readonly inputPeriod: number;
}

type IsSet = (name: keyof SerialFirParams) => boolean;

const maxComplexWidth = 16;

/** A ratio belongs to one filter type, and stays unset in the others. */
function ratioOf(
  p: SerialFirParams,
  name: 'cycles' | 'decimation' | 'interpolation',
  owner: SerialFirParams['filterType'],
): number | undefined {
  if (p.filterType === owner) return p[name] ?? 2;
  if (p[name] === undefined) return undefined;
  throw new ParameterRefusal(name, `it needs filterType=${owner}, not ${p.filterType}`);
}

function symmetryOf(p: SerialFirParams, isSet: IsSet): SerialFirParams['symmetry'] {
  const isMultirate = p.filterType === 'decimation' || p.filterType === 'interpolation';
  if (p.signed && !isMultirate) return p.symmetry;
  if (p.symmetry === 'none' || !isSet('symmetry')) return 'none';
  const obstacle = isMultirate ? `filterType=${p.filterType}` : 'signed=false';
  throw new ParameterRefusal('symmetry', `found ${p.symmetry}, but ${obstacle} needs none`);
}

function checkComplex({ complex, complexIo, signed, dataWidth }: SerialFirParams): void {
  if (!complex && complexIo === 'serial') {
    throw new ParameterRefusal('complexIo', 'serial needs complex=true');
  }
  if (complex && !signed) throw new ParameterRefusal('complex', 'it needs signed=true');
  if (complex && dataWidth > maxComplexWidth) {
    const reason = `found ${dataWidth}, but with complex=true it is at most ${maxComplexWidth}`;
    throw new ParameterRefusal('dataWidth', reason);
  }
}

export function derive(given: SerialFirParams, isSet: IsSet): SerialFirConfig {
  checkComplex(given);
  const p = {
    ...given,
    cycles: ratioOf(given, 'cycles', 'multiCycle'),
    decimation: ratioOf(given, 'decimation', 'decimation'),
    interpolation: ratioOf(given, 'interpolation', 'interpolation'),
    symmetry: symmetryOf(given, isSet),
  };
  const { coefficients, tapParts } = resolveTaps(p);

  const taps = tapParts[0]!.length;
  const fullWidth = 2 * p.dataWidth + clog2(taps) + (p.complex ? 1 : 0);
  const outputWidth = p.outputWidth ?? fullWidth;
  const period = fullWidth + 1;
  return {
    ...p,
    taps,
    coefficients,
    outputWidth,
    tapParts,
    parts: tapParts.length,
    beats: p.complexIo === 'serial' ? 2 : 1,
    loadTaps: p.symmetry === 'none' ? taps : ceilDiv(taps, 2),
    input: { width: p.dataWidth, signed: p.signed },
    output: { width: outputWidth, signed: p.signed },
    fullWidth,
    droppedBits: Math.max(0, fullWidth - outputWidth),
    period,
    inputPeriod: period * (p.cycles ?? p.interpolation ?? 1),
  };
}

/** Whether this is the centre of an antisymmetric filter, which is zero whatever is loaded. */
export function isZeroCentre({ symmetry, taps }: SerialFirConfig, tap: number): boolean {
  return symmetry === 'odd' && 2 * tap === taps - 1;
}
