// Rough costs on a mid-range FPGA. Their ratios place the registers; no device is modelled.
import { clog2 } from '@ip/common';
import type { Node } from '../graph/graph.js';
import { variableBits } from './wiring.js';

/** Picoseconds. A LUT's time includes the route to it. */
export const delays = {
  register: 700,
  lut: 550,
  /** Two or three gates in a row share one LUT. */
  gate: 250,
  /** The select of a wide multiplexer has far to go. */
  fanOut: 150,
  carryEntry: 800,
  carryBit: 45,
  multiplier: 3000,
  rom: 1100,
} as const;

/** The widest operand of a DSP block. */
export const multiplierWidth = 18;

const leastRomWords = 128;

function isConstantTable(node: Node): boolean {
  return node.op === 'select' && node.args.slice(1).every((option) => option.op === 'const');
}

/** A `select` that is better kept in a ROM. */
export function isLargeTable(node: Node): boolean {
  const words = node.args.length - 1;
  return isConstantTable(node) && words >= leastRomWords && node.args[0]!.width === clog2(words);
}

const lutLevels = (inputs: number): number => Math.max(1, Math.log2(inputs) / 2);

const inputBits = (node: Node): number =>
  node.args.reduce((sum, arg) => sum + variableBits(arg), 0);

/** One for each bit of the amount that moves the value, and one for all those that clear it. */
function shiftLevels({ width, args }: Node): number {
  const amount = args[1]!;
  const moving = variableBits(amount, Math.min(amount.width, clog2(width)));
  return variableBits(amount) > moving ? moving + 1 : moving;
}

function multiplexerLevels(node: Node): number {
  if (node.op === 'mux') return 1;
  if (node.op !== 'select') return shiftLevels(node);
  const indexBits = clog2(node.args.length - 1);
  return isConstantTable(node) ? Math.max(1, indexBits - 3) : indexBits;
}

/** A `mux` of one bit, or with a constant arm, leaves room in its LUT. */
function isGate({ op, width, args }: Node): boolean {
  return op === 'mux' && (width === 1 || args.some((arg) => arg.op === 'const'));
}

/** The bits along which a carry can travel. */
function carryBits({ args }: Node): number {
  return Math.min(args[0]!.width, Math.max(...args.map((arg) => variableBits(arg))) + 1);
}

export function delayOf(node: Node): number {
  switch (node.op) {
    case 'and':
    case 'or':
    case 'xor':
      return delays.gate;
    case 'eq':
    case 'reduceAnd':
    case 'reduceOr':
    case 'reduceXor':
      return inputBits(node) <= 2 ? delays.gate : delays.lut * lutLevels(inputBits(node));
    case 'add':
    case 'sub':
    case 'lt':
      return inputBits(node) <= 4
        ? delays.lut
        : delays.carryEntry + delays.carryBit * carryBits(node);
    case 'mux':
    case 'select':
    case 'shl':
    case 'shr':
      return (
        (isGate(node) ? delays.gate : delays.lut * multiplexerLevels(node)) +
        (node.width > 8 ? delays.fanOut : 0)
      );
    case 'mul': {
      const tiles = node.args.map(({ width }) => Math.ceil(width / multiplierWidth));
      const adders = clog2(tiles[0]! * tiles[1]!);
      return delays.multiplier + adders * (delays.carryEntry + (delays.carryBit * node.width) / 2);
    }
    default:
      return 0;
  }
}

/** Four-input LUTs, leaving out what a DSP block does. */
export function lutsOf(node: Node): number {
  switch (node.op) {
    case 'and':
    case 'or':
    case 'xor':
      return inputBits(node) / 5;
    case 'eq':
    case 'reduceAnd':
    case 'reduceOr':
    case 'reduceXor':
      return inputBits(node) / 3;
    case 'add':
    case 'sub':
    case 'lt':
      return carryBits(node);
    case 'mux':
      return Math.min(node.width, inputBits(node) / 2);
    case 'shl':
    case 'shr':
      return node.width * multiplexerLevels(node) * 0.8;
    case 'select':
      return node.width * Math.ceil((node.args.length - 1) / (isConstantTable(node) ? 16 : 1.5));
    default:
      return 0;
  }
}
