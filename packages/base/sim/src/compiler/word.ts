import { bitsFor, ceilDiv, range } from '@ip/common';
import type { Slot } from '../state.js';

/** At most 64 bits of a slot. In an array, the next element lies `stride` bytes on. */
export interface Cell extends Slot {
  readonly stride: number;
}

/** What each operation means on 64-bit two's complement values. Shift counts wrap. */
export const binaryOperations = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  shl: (a, b) => a << (b & 63n),
  shrS: (a, b) => a >> (b & 63n),
  shrU: (a, b) => BigInt.asUintN(64, a) >> (b & 63n),
  eq: (a, b) => BigInt(a === b),
  ltS: (a, b) => BigInt(a < b),
  ltU: (a, b) => BigInt(BigInt.asUintN(64, a) < BigInt.asUintN(64, b)),
  /** The low `b` bits of `a`, with the highest of them repeated. */
  signExtend: (a, b) => BigInt.asIntN(Number(b), a),
} satisfies Record<string, (a: bigint, b: bigint) => bigint>;

export type BinaryOp = keyof typeof binaryOperations;

/**
 * - `load`: the contents of `cell`, or with an argument, of that element of its array.
 * - `mux`: a condition of 0 or 1, the value if 1, the value if 0.
 * - `select`: an index that is in range, then the options.
 */
export type WordOp = BinaryOp | 'const' | 'load' | 'popcnt' | 'mux' | 'select';

/** The fewest bits known to hold a word, read each way; 64 if nothing is known. */
export interface Bounds {
  readonly unsignedBits: number;
  readonly signedBits: number;
}

/** A 64-bit value that one machine instruction makes. A load gives the state before the edge. */
export interface Word extends Bounds {
  readonly kind: 'word';
  /** Higher than that of any argument. */
  readonly id: number;
  readonly op: WordOp;
  readonly args: readonly Word[];
  readonly value: bigint | undefined;
  readonly cell: Cell | undefined;
}

/** A value of any width, low word first. Bits above the width are junk, unless bounds say not. */
export type Limbs = readonly Word[];

export const limbCount = (width: number): number => ceilDiv(width, 64);

export const limbWidth = (width: number, limb: number): number => Math.min(width - 64 * limb, 64);

export function cellsOf({ address, bytes, width, signed }: Slot): Cell[] {
  return range(limbCount(width)).map((limb) => ({
    address: address + 8 * limb,
    bytes: Math.min(bytes, 8),
    width: limbWidth(width, limb),
    signed,
    stride: bytes,
  }));
}

function bounds(unsignedBits: number, signedBits = 64): Bounds {
  return {
    unsignedBits: Math.min(Math.max(unsignedBits, 0), 64),
    signedBits: Math.min(Math.max(signedBits, 1), Math.max(unsignedBits, 0) + 1, 64),
  };
}

function widest(words: readonly Word[], growth = 0): Bounds {
  return bounds(
    words.reduce((most, word) => Math.max(most, word.unsignedBits), 0) + growth,
    words.reduce((most, word) => Math.max(most, word.signedBits), 0) + growth,
  );
}

/** Knowing these saves nearly every mask and sign extension. */
export function boundsOf(op: WordOp, args: Limbs, value?: bigint, cell?: Cell): Bounds {
  const [a, b] = args as readonly [Word, Word];
  const count = (otherwise: number): number =>
    b.value === undefined ? otherwise : Number(b.value & 63n);

  switch (op) {
    case 'const':
      return bounds(value! < 0n ? 64 : bitsFor(value!, false), bitsFor(value!, true));
    case 'load':
      return cell!.signed ? bounds(64, cell!.width) : bounds(cell!.width);
    case 'add':
      return widest(args, 1);
    case 'sub':
      return bounds(64, widest(args, 1).signedBits);
    case 'mul':
      return bounds(a.unsignedBits + b.unsignedBits, a.signedBits + b.signedBits);
    case 'and':
      return bounds(Math.min(a.unsignedBits, b.unsignedBits), widest(args).signedBits);
    case 'or':
    case 'xor':
      return widest(args);
    case 'shl':
      return widest([a], count(64));
    case 'shrU':
      return bounds(a.unsignedBits - count(0));
    case 'shrS':
      return bounds(a.unsignedBits < 64 ? a.unsignedBits - count(0) : 64, a.signedBits - count(0));
    case 'signExtend':
      return bounds(64, count(64));
    case 'eq':
    case 'ltS':
    case 'ltU':
      return bounds(1);
    case 'popcnt':
      return bounds(7);
    case 'mux':
    case 'select':
      return widest(args.slice(1));
  }
}
