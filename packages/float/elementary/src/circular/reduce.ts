// The circuit that counts the sectors in an angle.
import { range } from '@ip/common';
import { biasOf, shiftLeftInStages, type Magnitude, type OperandOptions } from '@ip/float';
import { concat, uint, type Builder, type UInt } from '@ip/hdl';
import { lookUp } from '../rtl/evaluate.js';
import { clamped, leadingBits } from '../rtl/sizes.js';
import type { CircularKind, ReductionPlan } from './plan.js';

/** Each bit of the table is then one LUT. */
const TABLE_INDEX_WIDTH = 6;
/** The factors that suit one multiplier. Synthesis spreads a narrower one over two small ones. */
const factorWidths = { least: 10, most: 18 };

/** `width` of the digits, `place` octaves up from the least: by a table, and then a short shift. */
function windowAt(m: Builder, plan: ReductionPlan, place: UInt, width: number): UInt {
  const { digits, leastOctave, mostOctave } = plan;
  const fineWidth = Math.max(place.width - TABLE_INDEX_WIDTH, 0);
  const stride = 2 ** fineWidth;
  const span = mostOctave - leastOctave;
  const rows = range(Math.floor(span / stride) + 1).map(
    (row) => digits >> BigInt(span - (row + 1) * stride + 1),
  );
  const row = m.name('digits', lookUp(place.shr(fineWidth), uint(width + stride - 1), rows));
  const moved = shiftLeftInStages(m, 'digits', row, place.truncate(fineWidth));
  return m.name('window', leadingBits(moved, width));
}

/** `a × b`, as wide as `b`. The higher bits of `a` meet less of `b`, which saves multipliers. */
function wrappedProduct(m: Builder, a: UInt, b: UInt): UInt {
  const { least, most } = factorWidths;
  const part = a.width <= most ? a : a.truncate(Math.min(a.width - least, most));
  const row = m.name(`row_${a.width}`, part.mul(b)).truncate(b);
  if (part.width === a.width) return row;
  const above = wrappedProduct(m, a.shr(part.width), b.truncate(b.width - part.width));
  return concat(row.shr(part.width).addWrap(above), row.truncate(part));
}

/** The count has `plan.wholeWidth` bits before the point, and `plan.fractionWidth` after it. */
export function sectorsCircuit(
  m: Builder,
  { scaleByPi }: CircularKind,
  plan: ReductionPlan,
  { format }: OperandOptions,
  { exponent, significand }: Magnitude,
): UInt {
  const { wholeWidth, fractionWidth, leastOctave, mostOctave } = plan;
  const aboveLeast = exponent.offset(-biasOf(format) - leastOctave);
  const place = clamped(aboveLeast, 0, mostOctave - leastOctave).named(m, 'place').value.bits;
  if (scaleByPi) {
    const exactFraction = format.mantissaWidth - leastOctave - plan.sectorsShift;
    const count = significand.extend(wholeWidth + exactFraction).shiftLeft(place);
    return m.name('sectors', count).shl(fractionWidth - exactFraction);
  }
  const window = windowAt(m, plan, place, wholeWidth + fractionWidth + significand.width);
  return m.name('sectors', wrappedProduct(m, significand, window).shr(significand.width));
}
