// Chooses the widths in Horner's rule, sum = coefficient + previous sum × offset.
import { ceilDiv } from '@ip/common';
import { leadingShift } from './chebyshev.js';
import { fractionWidthFor } from './widths.js';

/** The widths of one step. The first step, of the highest power, is its coefficient alone. */
export interface StepWidths {
  readonly coefficientFraction: number;
  /** The product is cut to this many bits after the point, no fewer than the coefficient has. */
  readonly sumFraction: number;
  /** The top bits of the offset that go into the product. */
  readonly offsetWidth: number;
}

/** What the widths depend on. Lists are by power, the constant first. */
export interface HornerShape {
  readonly segments: number;
  readonly offsetWidth: number;
  /** The greatest size of each step's sum. */
  readonly sizes: readonly number[];
  /** How far each coefficient varies among the segments. */
  readonly spreads: readonly number[];
}

/** Costs are in six-input LUTs. A device has about this many for each 18-bit multiplier it can spare. */
const MULTIPLIER_COST = 50;
const PARTIAL_SUM_COST = 24;
/** A step also lengthens the pipeline. */
const STEP_COST = 16;
const TABLE_WORDS_IN_A_LUT = 48;
const LONGEST_CUT = 4;

function bitsIn(size: number, fraction: number): number {
  return size === 0 ? 0 : Math.max(fraction - fractionWidthFor(size) + 1, 0);
}

function productCost(a: number, b: number): number {
  const tilesIn = (width: number): number => (width <= 18 ? 1 : ceilDiv(width, 17));
  const tiles = tilesIn(a) * tilesIn(b);
  // The last term is for devices that build it from logic.
  return tiles * MULTIPLIER_COST + (tiles - 1) * PARTIAL_SUM_COST + (a * b) / 16;
}

export function hornerCost(shape: HornerShape, steps: readonly StepWidths[]): number {
  const lutsForEachBit = Math.max(1, shape.segments / TABLE_WORDS_IN_A_LUT);
  return steps.reduce((cost, step, power) => {
    const table = bitsIn(shape.spreads[power]!, step.coefficientFraction) * lutsForEachBit;
    const previous = steps[power + 1];
    if (previous === undefined) return cost + table;
    const factor = bitsIn(shape.sizes[power + 1]!, previous.sumFraction) + 1;
    const sum = bitsIn(shape.sizes[power]!, step.sumFraction);
    return cost + table + productCost(factor, step.offsetWidth) + sum + STEP_COST;
  }, 0);
}

/**
 * The most that cutting offsets and products can lose. The offset is at most 1 in size, so no later
 * step makes an error larger. A cut product counts half, as the coefficient holds the other half.
 */
export function truncationError(shape: HornerShape, steps: readonly StepWidths[]): number {
  return steps.slice(0, -1).reduce((error, step, power) => {
    const unread = 2 ** (1 - step.offsetWidth) - 2 ** (1 - shape.offsetWidth);
    return error + shape.sizes[power + 1]! * unread + 2 ** -(step.sumFraction + 1);
  }, 0);
}

function worstError(shape: HornerShape, steps: readonly StepWidths[]): number {
  return steps.reduce(
    (error, step, power) => error + 2 ** -(step.coefficientFraction + 1 + leadingShift(power)),
    truncationError(shape, steps),
  );
}

function* narrowings(steps: readonly StepWidths[]): Generator<StepWidths[]> {
  for (const [power, step] of steps.entries()) {
    for (let cut = 1; cut <= LONGEST_CUT; cut++) {
      const coefficientFraction = step.coefficientFraction - cut;
      const sumFraction = step.sumFraction - cut;
      const least = Math.min(step.coefficientFraction, sumFraction);
      yield steps.with(power, { ...step, sumFraction, coefficientFraction: least });
      if (power === steps.length - 1) continue;
      yield steps.with(power, { ...step, coefficientFraction });
      if (step.offsetWidth - cut < 2) continue;
      yield steps.with(power, { ...step, offsetWidth: step.offsetWidth - cut });
    }
  }
}

/** Widths with which each rounding may lose about `share`. */
function widthsFor({ sizes, offsetWidth }: HornerShape, share: number): StepWidths[] {
  const fraction = fractionWidthFor(share);
  return sizes.map((_, power) => ({
    coefficientFraction: fraction - leadingShift(power),
    sumFraction: fraction - (power === sizes.length - 1 ? leadingShift(power) : 0),
    offsetWidth: Math.min(Math.max(1 + bitsIn(sizes[power + 1] ?? 0, fraction), 2), offsetWidth),
  }));
}

/** A floor under the cost: what it would be if every rounding had the whole error to itself. */
export function leastCost(shape: HornerShape, error: number): number {
  return hornerCost(shape, widthsFor(shape, 2 * error));
}

/** Starts wide, and keeps making the cut that saves most for its error, while `error` allows. */
export function chooseWidths(shape: HornerShape, error: number): StepWidths[] {
  let steps = widthsFor(shape, error / shape.sizes.length / 8);
  for (;;) {
    const [cost, spent] = [hornerCost(shape, steps), worstError(shape, steps)];
    let best = { steps, gain: -1 };
    for (const narrower of narrowings(steps)) {
      const total = worstError(shape, narrower);
      if (total > error) continue;
      const gain = (cost - hornerCost(shape, narrower)) / Math.max(total - spent, error / 2 ** 20);
      if (gain > best.gain) best = { steps: narrower, gain };
    }
    if (best.steps === steps) return steps;
    steps = best.steps;
  }
}
