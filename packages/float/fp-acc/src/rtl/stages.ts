// The three parts of the accumulator, each with no registers.
import { ceilDiv, range } from '@ip/common';
import { circuitOptionsOf, fixedToFloatCircuit, floatToFixedCircuit, widthOf } from '@ip/float';
import { addWithCarry, anyBit, classify, negateIf, type CircuitOptions } from '@ip/float';
import { bool, concat, mux, pack, uint } from '@ip/hdl';
import type { Bool, Builder, FieldTypes, SInt, UInt } from '@ip/hdl';
import type { Accumulation } from '../params.js';

export type Inputs = { x: UInt; n: Bool; rm: UInt };

/** What travels beside a term and then beside its sum. `rm` has no bits if the mode is fixed. */
export type Tags = { n: Bool; rm: UInt; xo: Bool; xu: Bool; invalid: Bool };

/** A term in fixed point. */
export type Aligned = Tags & { units: SInt };

/** The sum is `chunks` plus `carries`, which holds a bit for each chunk but the lowest. */
export type Saved = Tags & { chunks: UInt; carries: UInt };

export type Outputs = { r: UInt; n: Bool; xo: Bool; xu: Bool; wraps: Bool; flags: UInt };

/** One bit more than the sum shows when it first wraps. */
export const heldWidth = ({ sumWidth }: Accumulation): number => sumWidth + 1;

/** The lowest bit of each of the nearly equal chunks, and then the width. */
export function chunkEdges(config: Accumulation, mostBits: number): number[] {
  const count = ceilDiv(heldWidth(config), mostBits);
  return range(count + 1).map((index) => Math.floor((heldWidth(config) * index) / count));
}

export function inputTypes({ format, rounding }: Accumulation): FieldTypes<Inputs> {
  return { x: uint(widthOf(format)), n: bool, rm: uint(rounding === 'dynamic' ? 3 : 0) };
}

export function savedTypes(config: Accumulation, edges: readonly number[]): FieldTypes<Saved> {
  const { n, rm } = inputTypes(config);
  const sum = { chunks: uint(heldWidth(config)), carries: uint(edges.length - 2) };
  return { ...sum, n, rm, xo: bool, xu: bool, invalid: bool };
}

export function align(m: Builder, config: Accumulation, { x, n, rm }: Inputs): Aligned {
  const { format, subnormals, maxMsbx, lsba } = config;
  const options: CircuitOptions = { format, subnormals, rounding: 'towardZero' };
  const to = { width: maxMsbx - lsba + 1, fractionWidth: -lsba, signed: false };
  const size = floatToFixedCircuit(m, { ...options, to }, x.truncate(x.width - 1).extend(x));
  const counted = mux(size.invalid, 0, size.bits).extend(to.width + 1);
  return {
    units: m.name('units', negateIf(x.msb, counted).asSigned()),
    n,
    rm,
    xo: size.invalid,
    xu: size.belowOneLsb,
    invalid: classify(m.scope('x'), options, x).isSignaling.and(config.flags),
  };
}

/** A chunk's next value, under its carry out. This is the loop, which no register can cut. */
export function addToChunk(restarts: Bool, chunk: UInt, term: UInt, carry: Bool): UInt {
  const widened = term.extend(term.width + 1);
  return mux(restarts, widened, addWithCarry(chunk.extend(widened), widened, carry));
}

export function convert(
  m: Builder,
  config: Accumulation,
  edges: readonly number[],
  { chunks, carries, rm, n, xo, xu, invalid }: Saved,
): Outputs {
  const { sumWidth, lsba } = config;
  const lowest = edges[1]!;
  const spread = carries.toBools().map((carry, index) => {
    return carry.bits.extend(edges[index + 2]! - edges[index + 1]!);
  });
  const held = m.name(
    'held',
    concat(chunks.shr(lowest).addWrap(pack(spread)), chunks.truncate(lowest)),
  );
  const sum = held.truncate(sumWidth);

  const from = { width: sumWidth, fractionWidth: -lsba, signed: true };
  const total = fixedToFloatCircuit(m, { ...circuitOptionsOf(config, rm), from }, sum);
  const flags = concat(invalid, total.divideByZero, total.overflow, total.underflow, total.inexact);

  // The most negative sum fits, but its size is already too large.
  const isMostNegative = sum.msb.and(anyBit(sum.truncate(sumWidth - 1)).not());
  const wraps = m.name('wraps', held.msb.xor(sum.msb).or(isMostNegative));

  const has = (port: 'xo' | 'xu' | 'ao'): boolean => config.statusPorts.includes(port);
  return {
    r: total.bits,
    flags: config.flags ? flags : uint(0).zero,
    xo: xo.and(has('xo')),
    xu: xu.and(has('xu')),
    wraps: wraps.and(has('ao')),
    n: n.and(has('ao')),
  };
}
