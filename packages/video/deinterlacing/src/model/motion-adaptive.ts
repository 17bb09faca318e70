import { range } from '@ip/common';
import { newSamples, planeCount, type Planes, type Samples, type Size } from '@ip/video';
import type { Method } from '../method.js';
import { highQualityRows } from './high-quality.js';
import { kernelWorkshop, type Workshop } from './kernel.js';
import { mostKernelBits } from './lanes.js';
import { rowOf, type RowSteps } from './rows.js';
import { standardRows } from './standard.js';

export interface MotionJob {
  /** The current field and the three before it, from `fields`. Or only the first: all is moving. */
  readonly fields: readonly Planes[];
  readonly isF1: boolean;
  /** Takes the place of the motion in the mix. */
  readonly override?: number;
  /** The frame was made before, so its motion is the stored one. */
  readonly isRepeat?: boolean;
}

function workshopFor(method: Method, width: number, lengths: number[], isPlain: boolean): Workshop {
  const { bits } = method.format;
  const isFine = method.algorithm === 'highQuality';
  if (isFine && !isPlain && bits <= mostKernelBits) return kernelWorkshop(method, width, lengths);
  const arrays = lengths.map((length) => newSamples(bits, length));
  return { steps: (isFine ? highQualityRows : standardRows)(method), arrays };
}

/** Makes frames from a run of fields of one size, and holds their motion. */
export class MotionAdaptive {
  /** Room for fields. A job may use no others, unless the algorithm is the standard one. */
  readonly fields: readonly Planes[];
  private readonly steps: RowSteps;
  private readonly blank: Planes;
  private readonly stored: readonly Samples[];
  private readonly motionRow: Samples;
  private readonly row: Planes;

  constructor(
    private readonly method: Method,
    readonly size: Size,
    { fields = 0, isPlain = false }: { fields?: number; isPlain?: boolean } = {},
  ) {
    const planes = planeCount(method.format);
    const lengths = [
      ...range((fields + 1) * planes + 2).map(() => size.width * size.height),
      ...range(planes + 1).map(() => size.width),
    ];
    const { steps, arrays } = workshopFor(method, size.width, lengths, isPlain);
    const free = [...arrays];
    this.steps = steps;
    this.fields = range(fields).map(() => free.splice(0, planes));
    this.blank = free.splice(0, planes);
    this.stored = free.splice(0, 2);
    this.row = free.splice(0, planes);
    this.motionRow = free[0]!;
  }

  forgetMotion(): void {
    for (const motion of this.stored) motion.fill(0);
  }

  /** Takes a job's motion into account, and with `frame`, makes that. */
  run(job: MotionJob, frame?: Planes): void {
    const { size, blank, motionRow, row } = this;
    const { width } = size;
    const [current] = job.fields as [Planes];
    const hasHistory = job.fields.length > 1;
    const fields = hasHistory ? job.fields : [current, blank, blank, blank];
    const parity = Number(job.isF1);
    if (!hasHistory) motionRow.fill(2 ** this.method.format.bits - 1);

    for (let index = 0; index < size.height; index++) {
      const missing = 2 * index + 1 - parity;
      const site = { fields, size, y: missing };
      if (hasHistory) {
        const stored = this.stored[parity]!.subarray(index * width, (index + 1) * width);
        if (!this.method.motionBleed) this.steps.measure(site, motionRow, undefined);
        else if (job.isRepeat === true) motionRow.set(stored);
        else {
          this.steps.measure(site, motionRow, stored);
          stored.set(motionRow);
        }
      }
      if (frame === undefined) continue;
      this.steps.fill(site, motionRow, row, job.override);
      const known = rowOf(current, size, index);
      frame.forEach((plane, at) => {
        plane.set(row[at]!, missing * width);
        plane.set(known[at]!, (2 * index + parity) * width);
      });
    }
  }

  /** The sum of the absolute differences between two of `fields`. */
  difference(field: Planes, other: Planes): number {
    let sum = 0;
    for (let index = 0; index < this.size.height; index++) {
      const others = rowOf(other, this.size, index);
      for (const [plane, row] of rowOf(field, this.size, index).entries()) {
        sum += this.steps.difference(row, others[plane]!);
      }
    }
    return sum;
  }
}
