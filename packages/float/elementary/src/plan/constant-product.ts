import { bitsFor, ceilDiv, range } from '@ip/common';
import type { Real } from '../precise/real.js';
import { fractionWidthFor } from './widths.js';

export interface ConstantProductRequest {
  /** Positive, to at least the precision asked for. */
  readonly constant: (precision: number) => Real;
  /** The input is an unsigned integer of this many bits. */
  readonly inputWidth: number;
  /** Those of them that are after the point; none by default. */
  readonly inputFraction?: number;
  /** The most by which a result may differ from the true product. */
  readonly error: number;
}

/** Some bits of the input, and their share of the product for each of their values. */
export interface ProductTable {
  readonly low: number;
  readonly width: number;
  readonly entries: readonly bigint[];
}

/** An unsigned result of `width` bits: a sum of table entries and of the input shifted left. */
export interface ConstantProduct {
  readonly inputWidth: number;
  readonly tables: readonly ProductTable[];
  readonly shifts: readonly number[];
  readonly width: number;
  readonly fractionWidth: number;
  readonly max: bigint;
  /** No result is further from the true product, and that of 0 is 0. */
  readonly error: number;
}

/** Each bit of a table is then one LUT, or a few on a device with smaller ones. */
const TABLE_INDEX_WIDTH = 6;
const MOST_SHIFTS = 3;

type Parts = Omit<ConstantProduct, 'inputWidth' | 'width'>;

/** The exact product, if the constant has few enough ones. */
function byShifts(constant: Real, inputWidth: number, inputFraction: number): Parts | undefined {
  const digits = [...constant.mantissa.toString(2)].reverse();
  const ones = digits.flatMap((digit, place) => (digit === '1' ? [place] : []));
  if (ones.length > MOST_SHIFTS) return undefined;
  const lowest = ones[0]!;
  return {
    tables: [],
    shifts: ones.map((place) => place - lowest),
    fractionWidth: inputFraction - constant.exponent - lowest,
    max: ((1n << BigInt(inputWidth)) - 1n) * (constant.mantissa >> BigInt(lowest)),
    error: 0,
  };
}

function byTables(weight: Real, inputWidth: number, error: number): Parts {
  const count = ceilDiv(inputWidth, TABLE_INDEX_WIDTH);
  // An entry is out by half a unit, and by a trace more since the constant is rounded too.
  const unitsLost = count * (0.5 + 2 ** -20);
  const fractionWidth = fractionWidthFor(error / unitsLost);
  const tables = range(count).map((at) => {
    const high = inputWidth - at * TABLE_INDEX_WIDTH;
    const low = Math.max(high - TABLE_INDEX_WIDTH, 0);
    const entries = range(2 ** (high - low)).map((n) => weight.mul(n).round(low + fractionWidth));
    return { low, width: high - low, entries };
  });
  return {
    tables: tables.toReversed(),
    shifts: [],
    fractionWidth,
    max: tables.reduce((sum, { entries }) => sum + entries.at(-1)!, 0n),
    error: unitsLost * 2 ** -fractionWidth,
  };
}

/** A product by a constant that needs no multiplier. */
export function planConstantProduct(request: ConstantProductRequest): ConstantProduct {
  const { inputWidth, inputFraction = 0, error } = request;
  const constant = request.constant(inputWidth + Math.abs(fractionWidthFor(error)) + 96);
  const parts =
    byShifts(constant, inputWidth, inputFraction) ??
    byTables(constant.scaled(-inputFraction), inputWidth, error);
  return { ...parts, inputWidth, width: bitsFor(parts.max, false) };
}
