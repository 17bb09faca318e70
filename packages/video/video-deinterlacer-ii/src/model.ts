import type { ModelOptions } from '@ip/core';
import { areSameSize, frameFor, MotionAdaptive, pictureFits, weave } from '@ip/deinterlacing';
import { fitPlanes, frameModel, isF1, isInterlaced, PlanePool } from '@ip/video';
import type { Field, InputFrame, OutputFrame, Planes, VideoModel } from '@ip/video';
import { cadenceFields, latePhases, repeatsToLock } from './cadence.js';
import { fieldSlots, type DeinterlacerIIConfig } from './params.js';

/** Follows how much each field differs from the one two before it. */
class Cadence {
  /** That of the next field. */
  phase = 0;
  private repeats = 0;
  private lastDifference = 0;

  get isLocked(): boolean {
    return this.repeats === repeatsToLock;
  }

  observe(difference: number): void {
    const rise = 2 * difference - this.lastDifference;
    this.lastDifference = difference;
    if (this.phase === 0) {
      // A still scene holds a lock, but is no sign of film.
      const isRepeat = this.isLocked ? rise <= 0 : rise < 0;
      this.repeats = isRepeat ? Math.min(this.repeats + 1, repeatsToLock) : 0;
    }
    this.phase = this.repeats === 0 ? 0 : (this.phase + 1) % cadenceFields;
  }
}

class Deinterlacer {
  private cadence = new Cadence();
  private maker: MotionAdaptive | undefined;
  /** The fields of the unbroken run so far, newest first. */
  private history: Planes[] = [];
  private wasF1 = false;

  constructor(
    private readonly config: DeinterlacerIIConfig,
    private readonly pool: PlanePool,
  ) {}

  frame({ planes, field, registers: [registers] }: InputFrame): OutputFrame | undefined {
    const { config } = this;
    const fits = pictureFits(field, config);
    const isField = fits && isInterlaced(field.interlace);
    if (!isField || !this.continuesWith(field)) this.history = [];
    const detects = config.cadenceDetection && registers?.value('cadenceDetect') !== 0;
    if (!detects || this.history.length === 0) this.cadence = new Cadence();

    const whole = fits
      ? fitPlanes(config.method.format, planes, field.width * field.height)
      : undefined;
    const made = whole && (isField ? this.deinterlace(whole, field, detects) : whole);
    registers?.set('cadenceDetected', 'locked', Number(this.cadence.isLocked));
    return made && { planes: made, field: frameFor(field) };
  }

  private continuesWith(field: Field): boolean {
    const { maker, wasF1 } = this;
    return maker !== undefined && areSameSize(maker.size, field) && isF1(field.interlace) !== wasF1;
  }

  private store(planes: Planes, field: Field): MotionAdaptive {
    if (this.maker === undefined || !areSameSize(this.maker.size, field)) {
      this.maker = new MotionAdaptive(this.config.method, field, { fields: fieldSlots });
    } else if (this.history.length === 0) this.maker.forgetMotion();
    const earlier = this.history.slice(0, fieldSlots - 1);
    const slot = this.maker.fields.find((each) => !earlier.includes(each))!;
    slot.forEach((plane, index) => plane.set(planes[index]!));
    this.history = [slot, ...earlier];
    this.wasF1 = isF1(field.interlace);
    return this.maker;
  }

  private deinterlace(planes: Planes, field: Field, detects: boolean): Planes {
    const maker = this.store(planes, field);
    const { history, cadence } = this;
    const hasHistory = history.length === fieldSlots;
    const job = { fields: hasHistory ? history : history.slice(0, 1), isF1: this.wasF1 };
    const frame = this.pool.take(2 * field.width * field.height);
    const [current, previous, old] = history as [Planes, Planes, Planes];

    maker.run(job, cadence.isLocked ? undefined : frame);
    if (cadence.isLocked) {
      weave(latePhases.includes(cadence.phase) ? old : current, previous, field, job.isF1, frame);
    }
    if (detects && hasHistory) cadence.observe(maker.difference(current, old));
    return frame;
  }
}

export function model(config: DeinterlacerIIConfig, options: ModelOptions): VideoModel {
  const pool = new PlanePool(config.method.format, options);
  const deinterlacer = new Deinterlacer(config, pool);
  return pool.serving(
    frameModel(config.links, {
      size: config.firstField,
      replacesControl: true,
      announce: ({ field }) => (pictureFits(field, config) ? frameFor(field) : undefined),
      frame: (input) => deinterlacer.frame(input),
    }),
  );
}
