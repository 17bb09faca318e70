import { ceilDiv, ParameterRefusal, quoted, Refusal } from '@ip/common';
import type { BlockOutcome, Core, Link } from '@ip/core';
import { countErrors, type Counts } from './counts.js';
import { checkPlan } from './plan-schema.js';
import type { Plan } from './plan.js';

/** One link, over all the levels of Eb/N0. */
export interface Curve {
  readonly link: Link;
  readonly codeSet: number;
  readonly label: string;
  /** How many blocks have been sent by the end of each batch. */
  readonly batchEnds: readonly number[];
}

export interface Point {
  readonly curve: Curve;
  readonly ebN0Db: number;
}

/** One batch of one point, both counted from 0. */
export interface Job {
  readonly point: number;
  readonly batch: number;
}

const leastBatchBits = 100_000;
/** Batches grow to this share of the work before them, so that a long point has few to record. */
const batchShare = 1 / 1024;

function batchEnds(blockBits: number, maxBits: number): number[] {
  const least = ceilDiv(leastBatchBits, blockBits);
  const last = ceilDiv(maxBits, blockBits);
  const ends: number[] = [];
  for (let done = 0; done < last; ends.push(done)) {
    done = Math.min(last, done + Math.max(least, Math.floor(done * batchShare)));
  }
  return ends;
}

function curvesAt(core: Core, plan: Plan, rate: string | undefined): Curve[] {
  const { errorRate } = core.declaration;
  if (errorRate === undefined)
    throw new Refusal(`${core.id} is no decoder, so it has no error rate`);
  const forRate = rate === undefined ? {} : errorRate.paramsForRate(rate);
  try {
    const { config } = core.configure({ ...plan.params, ...forRate });
    return errorRate.links(config, plan.blockBits).map((link, codeSet, { length }) => ({
      link,
      codeSet,
      label: `${length > 1 ? `set ${codeSet}, ` : ''}rate ${link.rate}`,
      batchEnds: batchEnds(link.blockBits, plan.maxBits),
    }));
  } catch (error) {
    if (!(error instanceof ParameterRefusal && error.parameter in forRate)) throw error;
    throw new Refusal(`the rate ${quoted(rate!)}: ${error.message}`);
  }
}

/** The points of a plan, and the work of each as numbered batches that can run in any order. */
export class Sweep {
  readonly curves: readonly Curve[];
  readonly points: readonly Point[];

  constructor(
    readonly core: Core,
    readonly plan: Plan,
  ) {
    checkPlan(plan);
    this.curves = (plan.rates ?? [undefined]).flatMap((rate) => curvesAt(core, plan, rate));
    this.points = this.curves.flatMap((curve) => plan.ebN0Db.map((ebN0Db) => ({ curve, ebN0Db })));
  }

  bitsIn({ point, batch }: Job): number {
    const { link, batchEnds: ends } = this.points[point]!.curve;
    return link.blockBits * (ends[batch]! - (ends[batch - 1] ?? 0));
  }

  measure(job: Job): Counts {
    return countErrors(this.outcomes(job));
  }

  private *outcomes({ point, batch }: Job): Generator<BlockOutcome> {
    const { curve, ebN0Db } = this.points[point]!;
    const { link, batchEnds: ends } = curve;
    // By value, not by place, so that a point does not depend on which others are swept.
    const level = Math.round(ebN0Db * 1e6);
    for (let block = ends[batch - 1] ?? 0; block < ends[batch]!; block++) {
      const stream = [level, block % 2 ** 32, Math.floor(block / 2 ** 32)];
      yield link.send(ebN0Db, this.plan.seed, stream);
    }
  }
}
