import { f64, floatToFloat, type FloatFormat } from '@ip/float';

/**
 * The order of every sum: neighbours in pairs, level by level. A term with no partner passes up,
 * be it the odd last one or beside a place that holds `undefined`.
 */
export function pairwiseSum<T>(
  count: number,
  termAt: (index: number) => T | undefined,
  add: (a: T, b: T) => T,
): T {
  // Depth first, so that few terms are held at once: a term may be a whole matrix.
  const sumOf = (start: number, span: number): T | undefined => {
    if (start >= count) return undefined;
    if (span === 1) return termAt(start);
    const [low, high] = [sumOf(start, span / 2), sumOf(start + span / 2, span / 2)];
    return low === undefined || high === undefined ? (low ?? high) : add(low, high);
  };
  const sum = sumOf(0, 2 ** Math.ceil(Math.log2(count)));
  if (sum === undefined) throw new RangeError('a sum needs at least one term');
  return sum;
}

/** A pattern in another format, rounded to nearest even. */
export function converted(format: FloatFormat, to: FloatFormat, bits: bigint): bigint {
  const isSame =
    format.exponentWidth === to.exponentWidth && format.mantissaWidth === to.mantissaWidth;
  if (isSame) return bits;
  return floatToFloat({ format, to, subnormals: 'ieee', rounding: 'nearestEven' }, bits).bits;
}

/** The pattern that is nearest to a number. */
export function patternOf(format: FloatFormat, value: number): bigint {
  return converted(f64, format, new BigUint64Array(Float64Array.of(value).buffer)[0]!);
}

/** The number that is nearest to a pattern's value. */
export function numberOf(format: FloatFormat, bits: bigint): number {
  return new Float64Array(BigUint64Array.of(converted(format, f64, bits)).buffer)[0]!;
}
