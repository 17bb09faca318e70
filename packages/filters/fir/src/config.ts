import { ceilDiv, clog2, ParameterRefusal, type IntFormat } from '@ip/common';
import { banksOf, checkBand, checkSymmetry, isBandZero, quantise } from '@ip/filter';
import { resolveDrops, type ExactFilter } from './output-bits.js';
import type { FirParams } from './params.js';
import { resolveSharing, wireLayout, type WireLayout } from './rates.js';

/** The parameters, and what follows from them at the core's ports. */
export interface FirConfig extends ExactFilter {
  /** What the real taps were multiplied by to give `banks`. */
  readonly scale: number;
  readonly taps: number;
  /** Coefficient words in a bank: a symmetric one stores only its first half. */
  readonly words: number;
  readonly bankBits: number;
  readonly output: IntFormat;
  readonly sink: WireLayout;
  readonly source: WireLayout;
  readonly isReadable: boolean;
  /** Undefined without the coefficient bus. */
  readonly bus: { readonly addressWidth: number; readonly dataWidth: number } | undefined;
}

const maxWires = 4096;
/** Beyond this, no simulation could bring a sample to the last tap in reasonable time. */
const maxClocksToFill = 2 ** 27;

/** Whether a tap is zero by declaration, whatever is loaded. */
export function isStructuralZero({ taps, band, symmetry }: FirConfig, tap: number): boolean {
  return isBandZero(tap, taps, band) || (symmetry === 'antisymmetric' && 2 * tap === taps - 1);
}

/** The cure for hardware that is too large. */
export function slowerInput({ samplesPerClock }: FirParams): string {
  return samplesPerClock > 1 ? 'lower samplesPerClock' : 'raise clocksPerSample';
}

function checkRules(p: FirParams, taps: number): void {
  const requireBelow = (name: keyof FirParams, limit: 'decimation' | 'inputWidth'): void => {
    const value = p[name] as number;
    if (value < p[limit]) return;
    throw new ParameterRefusal(name, `found ${value}, but it must be below ${limit}=${p[limit]}`);
  };
  requireBelow('decimationPhase', 'decimation');
  requireBelow('inputFractionBits', 'inputWidth');

  if (p.baseAddress !== 0 && p.coefficientAccess === 'none') {
    throw new ParameterRefusal('baseAddress', 'there is no bus; set coefficientAccess too');
  }
  const clocksToFill = p.clocksPerSample * (ceilDiv(taps, p.interpolation) + p.decimation);
  if (clocksToFill > maxClocksToFill) {
    const found = `the filter would take ${clocksToFill} clocks to fill`;
    const cure = 'lower it, since input may always come more slowly';
    throw new ParameterRefusal('clocksPerSample', `${found}, over ${maxClocksToFill}; ${cure}`);
  }
}

function layouts(p: FirParams): Pick<FirConfig, 'sink' | 'source'> {
  const { channels, samplesPerClock, clocksPerSample, interpolation, decimation } = p;
  const sink = wireLayout(channels, samplesPerClock, clocksPerSample);
  const source = wireLayout(
    channels,
    samplesPerClock * interpolation,
    clocksPerSample * decimation,
  );
  const wires = Math.max(sink.wires, source.wires);
  if (wires > maxWires) {
    const found = `at these rates, ${channels} need ${wires} wires, but the limit is ${maxWires}`;
    throw new ParameterRefusal('channels', `${found}; ${slowerInput(p)}`);
  }
  return { sink, source };
}

export function derive(given: FirParams, isSet: (name: keyof FirParams) => boolean): FirConfig {
  const p = { ...given, ...resolveSharing(given, isSet) };
  const { banks, scale } = quantise(banksOf(p.coefficients), p);
  checkSymmetry(banks, p.symmetry);
  checkBand(banks, p.band);

  const taps = banks[0]!.length;
  checkRules(p, taps);

  const exact: ExactFilter = {
    ...p,
    banks,
    input: { width: p.inputWidth, signed: p.inputSigned },
    fullWidth: p.inputWidth + p.coefficientWidth + clog2(ceilDiv(taps, p.interpolation)),
    isWritable: p.coefficientAccess === 'write' || p.coefficientAccess === 'readWrite',
  };
  const drops = resolveDrops(exact, isSet);
  const words = p.symmetry === 'none' ? taps : ceilDiv(taps, 2);
  const bus = {
    addressWidth: Math.max(1, clog2(p.baseAddress + banks.length * words)),
    dataWidth: p.coefficientWidth <= 16 ? 16 : 32,
  };

  return {
    ...exact,
    ...drops,
    ...layouts(p),
    scale,
    taps,
    words,
    bankBits: clog2(banks.length),
    output: { width: exact.fullWidth - drops.outputLsbDrop - drops.outputMsbDrop, signed: true },
    isReadable: p.coefficientAccess === 'read' || p.coefficientAccess === 'readWrite',
    bus: p.coefficientAccess === 'none' ? undefined : bus,
  };
}
