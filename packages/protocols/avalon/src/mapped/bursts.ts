// What the bursting masters share.
import { counter, dualClockFifo, fifo, synchronizeWord, type Stream } from '@ip/blocks';
import { ceilDiv, clog2 } from '@ip/common';
import { bool, mux, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, Domain, Signal, UInt } from '@ip/hdl';
import { requireWhole } from '../require.js';
import type { AvalonMmOptions } from './options.js';

export interface BurstOptions {
  /** Words between the bus and the stream. */
  readonly fifoDepth: number;
  /** The length of a burst, but for the last of a transfer and one that ends at a boundary. */
  readonly burstTarget: number;
  /** No burst crosses a multiple of so many words, counted from the start of its transfer. */
  readonly boundary?: number;
}

export interface BurstMasterOptions extends BurstOptions {
  /** That of the port, where it is not the builder's. */
  readonly domain?: Domain;
}

/** The port of a bursting master that only reads or only writes, with 32-bit byte addresses. */
export function burstPortOptions(
  direction: 'read' | 'write',
  dataWidth: number,
  { fifoDepth, burstTarget }: BurstOptions,
): AvalonMmOptions {
  const maxPendingReads = Math.min(ceilDiv(fifoDepth, burstTarget) + 1, 64);
  return {
    addressWidth: 32,
    addressUnits: 'symbols',
    dataWidth,
    waitRequest: true,
    burstCountWidth: clog2(burstTarget) + 1,
    ...(direction === 'read'
      ? { write: false, readDataValid: true, maxPendingReads }
      : { read: false, constantBurst: true }),
  };
}

export function checkBurstOptions(name: string, options: BurstOptions, maxBurst: number): void {
  const { fifoDepth, burstTarget, boundary = burstTarget } = options;
  requireWhole(`master ${name}: burstTarget`, burstTarget, 2, Math.min(fifoDepth, maxBurst));
  requireWhole(`master ${name}: boundary`, boundary, burstTarget, 2 ** 20);
}

/** The most words that the next burst may have. */
export function longestBurst(
  m: Builder,
  { burstTarget, boundary = burstTarget }: BurstOptions,
  { clear, step }: { clear: Bool; step: Bool },
): UInt {
  const full = uintUpTo(burstTarget).of(burstTarget);
  const rest = boundary % burstTarget;
  if (rest === 0) return full;
  const modulus = ceilDiv(boundary, burstTarget);
  return mux(counter(m, 'bursts', { modulus, enable: step, clear }).isLast, rest, full);
}

interface Ends {
  readonly from: Domain;
  readonly to: Domain;
}

export interface Carried<S extends Signal> {
  readonly output: Stream<S>;
  readonly inputClearing: Bool;
  readonly outputClearing: Bool;
}

const neverClearing = (): Omit<Carried<Signal>, 'output'> => ({
  inputClearing: bool.of(false),
  outputClearing: bool.of(false),
});

/** A message is slower than the words of `carryWords`, so it never overtakes one. */
export function carryMessages<S extends Signal>(
  m: Builder,
  name: string,
  input: Stream<S>,
  ends: Ends,
): Carried<S> {
  if (ends.from === ends.to) return { output: input, ...neverClearing() };
  return synchronizeWord(m, name, input, { ...ends, stages: 3 });
}

export function carryWords(
  m: Builder,
  input: Stream<UInt>,
  { depth, ...ends }: Ends & { readonly depth: number },
): Carried<UInt> & { inputLevel: UInt; outputLevel: UInt } {
  if (ends.from !== ends.to) return dualClockFifo(m, 'fifo', input, { depth, ...ends });
  const { output, level } = fifo(m, 'fifo', input, { depth });
  return { output, inputLevel: level, outputLevel: level, ...neverClearing() };
}
