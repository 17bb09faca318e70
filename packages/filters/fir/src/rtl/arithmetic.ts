import { adderTree, delayLine } from '@ip/blocks';
import { fitSignal, shiftRoundSignal } from '@ip/fixed-point';
import { mux, sint, type Builder, type Int, type SInt } from '@ip/hdl';
import { overflows, roundings } from '../output-bits.js';
import { multiply } from './multiply.js';
import type { Plan } from './plan.js';
import type { Issue } from './sequencer.js';

/** The samples of one term. One of the two may be missing for good. */
export interface Operands {
  readonly near: Int | undefined;
  readonly far: Int | undefined;
}

/** The stage at which a coefficient is asked for. It comes a clock later. */
export function coefficientStage({ config, stages }: Plan): number {
  return stages.factors - (config.pipelineLevel >= 3 ? 2 : 1);
}

/** `value`, moved on by some stages. A constant needs no register. */
function advance(m: Builder, name: string, value: SInt, stages: number): SInt {
  return value.constant === undefined ? delayLine(m, name, value, { depth: stages }) : value;
}

function preAdd({ config }: Plan, { near, far }: Operands): SInt {
  if (far === undefined) return near!.toSigned();
  if (config.symmetry === 'symmetric') return near!.add(far).toSigned();
  return near === undefined ? far.neg() : near.sub(far);
}

/** One multiplier with its pre-adder, from the stage of the operands to that of the products. */
export function product(m: Builder, plan: Plan, operands: Operands, coefficient: SInt): SInt {
  const { stages, config } = plan;
  const sample = advance(m, 'sample', preAdd(plan, operands), stages.factors - stages.operands);
  const tap = advance(m, 'tap', coefficient, stages.factors - coefficientStage(plan) - 1);
  const exact = multiply(sample, tap, config.hardMultiplierThreshold);
  return advance(m, 'product', exact, stages.products - stages.factors);
}

/** Adds the products of one lane over a slot's steps, and keeps the bits that are wanted. */
export function result(
  m: Builder,
  { config, schedule, stages, adderLevelsPerStage }: Plan,
  issues: readonly Issue[],
  products: readonly SInt[],
): SInt {
  // Partial sums may wrap: two's complement brings the total back, and the total always fits.
  const tree = { levelsPerStage: adderLevelsPerStage, maxWidth: config.fullWidth };
  let total = adderTree(m, 'sum', products, tree);
  if (schedule.steps > 1) {
    const running = m.reg('total', sint(config.fullWidth));
    const isFirst = issues[stages.sum]!.step.eq(0);
    running.next(mux(isFirst, 0, running).addWrap(total.extend(running)));
    total = running;
  }

  const { outputLsbDrop, outputLsbRounding, outputMsbRounding, output } = config;
  const wide = total.extend(Math.max(total.width, outputLsbDrop + 1));
  const nearest = shiftRoundSignal(wide, outputLsbDrop, roundings[outputLsbRounding]);
  const rounded = advance(m, 'rounded', nearest, stages.rounded - stages.total);
  const fitted = fitSignal(output, rounded, overflows[outputMsbRounding]).asSigned();
  return advance(m, 'result', fitted, stages.result - stages.rounded);
}
