import { range } from '@ip/common';
import { Real, shiftToNearest } from '../precise/real.js';
import { fitSegments, takePowers, totalSize, type Series } from './chebyshev.js';
import { chooseWidths, hornerCost, leastCost, truncationError } from './horner-widths.js';
import type { HornerShape, StepWidths } from './horner-widths.js';
import { fractionWidthFor, rangeOf, signedWidthOf, type Range } from './widths.js';

export interface PolynomialRequest {
  /** Smooth from 0 to 1. A narrow input may get a plain table, so it must have a value at 0. */
  readonly f: (t: Real) => Real;
  /** The input is an unsigned integer of this many bits, and t is it over 2^inputWidth. */
  readonly inputWidth: number;
  /** The most by which a result may differ from f(t). */
  readonly error: number;
  /** f may jump or bend where one of 2^this equal parts ends. */
  readonly leastIndexWidth?: number;
  /** t stays under this. f must be smooth to the end of the segment that holds it. */
  readonly end?: number;
}

/** One step of Horner's rule, with the range of its sum. */
export interface PolynomialStep extends StepWidths, Range {
  /** One for each segment. */
  readonly coefficients: readonly bigint[];
}

/**
 * The top `indexWidth` bits of the input choose a segment. The rest, less half their range, are an
 * offset from -1 to 1. The result is a signed integer of `width` bits, from `min` to `max`.
 */
export interface Polynomial extends Range {
  readonly inputWidth: number;
  readonly indexWidth: number;
  /** The highest power first. */
  readonly steps: readonly PolynomialStep[];
  readonly width: number;
  readonly fractionWidth: number;
  /** The sum of the budget: no result is further from f(t). */
  readonly error: number;
  readonly budget: Readonly<Record<'approximation' | 'coefficients' | 'truncation', number>>;
  /** In LUTs, with a multiplier counted as some dozens. */
  readonly cost: number;
}

const MOST_DEGREE = 14;
const MOST_INDEX_WIDTH = 10;
/** Terms fitted past the degree, which measure what the polynomial leaves out. */
const SPARE_TERMS = 5;
const GUARD_BITS = 40;

interface Fit {
  readonly indexWidth: number;
  readonly fractionWidth: number;
  readonly segments: readonly Series[];
}

function fitOf(request: PolynomialRequest, indexWidth: number, degree: number): Fit {
  const { f, inputWidth, error, end = 1 } = request;
  const fractionWidth = fractionWidthFor(error) + GUARD_BITS;
  const count = Math.ceil(end * 2 ** indexWidth);
  const valueAt = (input: number): bigint =>
    f(new Real(BigInt(input), -inputWidth, fractionWidth + GUARD_BITS)).round(fractionWidth);
  const segments =
    indexWidth === inputWidth
      ? range(count).map((input) => [valueAt(input)])
      : fitSegments(f, { indexWidth, count, length: degree + 1 + SPARE_TERMS, fractionWidth });
  return { indexWidth, fractionWidth, segments };
}

/**
 * What the terms past `degree` add up to. Those that were not fitted count as four times the last
 * two that were, which covers them and their aliases if each pair is under half the one before.
 */
function approximationError({ segments, fractionWidth }: Fit, degree: number): number {
  const errors = segments.map((series) => {
    const tail = series.slice(degree + 1);
    return totalSize(tail, fractionWidth) + 4 * totalSize(tail.slice(-2), fractionWidth);
  });
  const workingError = 2 ** (GUARD_BITS / 2 - fractionWidth);
  return Math.max(...errors) + workingError;
}

function shapeOf(fit: Fit, inputWidth: number, powers: readonly Series[]): HornerShape {
  const sizeOf = (values: Series): number => totalSize(values, fit.fractionWidth);
  const each = range(powers[0]!.length);
  return {
    segments: powers.length,
    offsetWidth: inputWidth - fit.indexWidth,
    sizes: each.map((power) => Math.max(...powers.map((row) => sizeOf(row.slice(power))))),
    spreads: each.map((power) => {
      const { min, max } = rangeOf(powers.map((row) => row[power]!));
      return sizeOf([max - min]);
    }),
  };
}

/** Follows the range of each segment's sum through the steps. */
function withRanges(steps: readonly Omit<PolynomialStep, keyof Range>[]): PolynomialStep[] {
  let sizes = steps[0]!.coefficients.map(() => 0n);
  return steps.map((step, at) => {
    const lift = BigInt(step.sumFraction - step.coefficientFraction);
    const drop = BigInt((steps[at - 1]?.sumFraction ?? 0) - step.sumFraction);
    const ends = step.coefficients.map((coefficient, segment) =>
      [-sizes[segment]!, sizes[segment]!].map((size) => (coefficient << lift) + (size >> drop)),
    );
    sizes = ends.map(([low, high]) => rangeOf([-low!, high!]).max);
    return { ...step, ...rangeOf(ends.flat()) };
  });
}

function roundedPolynomial(fit: Fit, inputWidth: number, widths: StepWidths[]): Polynomial {
  const { indexWidth, fractionWidth } = fit;
  const degree = widths.length - 1;
  const dropOf = (power: number): number => fractionWidth - widths[power]!.coefficientFraction;
  // Cutting a product takes away half a unit on average, which the coefficient gives back.
  const lossOf = (power: number): bigint =>
    power === degree ? 0n : 1n << BigInt(fractionWidth - widths[power]!.sumFraction - 1);
  const stored = (ideal: bigint, power: number): bigint =>
    shiftToNearest(ideal + lossOf(power), dropOf(power));
  const inEffect = (ideal: bigint, power: number): bigint =>
    (stored(ideal, power) << BigInt(dropOf(power))) - lossOf(power);

  const taken = fit.segments.map((series) => takePowers(series, degree, inEffect));
  const powers = taken.map(({ coefficients }) => coefficients);
  const shape = shapeOf(fit, inputWidth, powers);
  const roundings = taken.map(({ left }) => totalSize(left.slice(0, degree + 1), fractionWidth));
  const budget = {
    approximation: approximationError(fit, degree),
    coefficients: Math.max(...roundings),
    truncation: truncationError(shape, widths),
  };

  const tables = widths.map((step, power) => ({
    ...step,
    coefficients: powers.map((row) => stored(row[power]!, power)),
  }));
  const steps = withRanges(tables.toReversed());
  const { min, max, sumFraction } = steps.at(-1)!;
  return {
    inputWidth,
    indexWidth,
    steps,
    min,
    max,
    width: signedWidthOf({ min, max }),
    fractionWidth: sumFraction,
    error: budget.approximation + budget.coefficients + budget.truncation,
    budget,
    cost: hornerCost(shape, widths),
  };
}

/** A number of segments and a degree that can keep within the error. */
interface Candidate {
  readonly fit: Fit;
  readonly shape: HornerShape;
  /** The error that is left for roundings. */
  readonly spare: number;
  readonly leastCost: number;
}

function candidateOf(fit: Fit, degree: number, request: PolynomialRequest): Candidate {
  const ideal = fit.segments.map((series) => takePowers(series, degree).coefficients);
  const shape = shapeOf(fit, request.inputWidth, ideal);
  const spare = request.error - approximationError(fit, degree);
  return { fit, shape, spare, leastCost: leastCost(shape, spare) };
}

/** For each number of segments, the least degree that will do, and the next. */
function candidatesFor(request: PolynomialRequest): Candidate[] {
  const { inputWidth, error, leastIndexWidth = 0 } = request;
  const lastIndexWidth = Math.min(inputWidth, MOST_INDEX_WIDTH);
  const floorOf = (some: Candidate[]): number => Math.min(...some.map((each) => each.leastCost));
  const candidates: Candidate[] = [];
  let mostDegree = MOST_DEGREE;

  for (let indexWidth = leastIndexWidth; indexWidth <= lastIndexWidth; indexWidth++) {
    const fit = fitOf(request, indexWidth, mostDegree);
    const degrees = range(indexWidth === inputWidth ? 1 : mostDegree + 1)
      .filter((degree) => approximationError(fit, degree) < 0.9 * error)
      .slice(0, 2);
    if (degrees.length === 0) continue;
    mostDegree = degrees.at(-1)!;

    const found = degrees.map((degree) => candidateOf(fit, degree, request));
    candidates.push(...found);
    // From here on the tables grow faster than the products shrink.
    if (indexWidth >= 7 && floorOf(found) > 1.1 * floorOf(candidates)) break;
  }
  return candidates;
}

function polynomialOf({ fit, shape, spare }: Candidate, request: PolynomialRequest): Polynomial {
  // Widths are chosen for the ideal coefficients. The rounded ones may be a little larger.
  for (let allowed = spare; ; allowed *= 0.9) {
    const polynomial = roundedPolynomial(fit, request.inputWidth, chooseWidths(shape, allowed));
    if (polynomial.error <= request.error) return polynomial;
  }
}

/** The cheapest piecewise polynomial found that keeps within the error, every rounding counted. */
export function planPolynomial(request: PolynomialRequest): Polynomial {
  let best: Polynomial | undefined;
  for (const candidate of candidatesFor(request).toSorted((a, b) => a.leastCost - b.leastCost)) {
    if (best !== undefined && candidate.leastCost >= best.cost) break;
    const polynomial = polynomialOf(candidate, request);
    if (best === undefined || polynomial.cost < best.cost) best = polynomial;
  }
  if (best !== undefined) return best;
  throw new RangeError(
    `no polynomial comes within ${request.error}; the function may not be smooth`,
  );
}
