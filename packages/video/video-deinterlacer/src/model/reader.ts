import { areSameSize, frameFor, MotionAdaptive, weave } from '@ip/deinterlacing';
import { controlPacket, isF1, isInterlaced, newPlanes, videoPacket, withControl } from '@ip/video';
import type { Packet, Planes, RegisterFile } from '@ip/video';
import type { DeinterlacerConfig } from '../derive.js';
import { bob } from './unbuffered.js';
import type { Job, Taker } from './writer.js';

/** Makes frames from jobs. With triple buffering it keeps a spare job, and repeats for want of one. */
export class Reader implements Taker {
  /** The packets of the frame that has been begun. */
  private begun: Packet[] | undefined;
  private job: Job | undefined;
  private spare: Job | undefined;
  private shown = 0;
  private maker: MotionAdaptive | undefined;
  private wasRunning = false;

  constructor(
    private readonly config: DeinterlacerConfig,
    private readonly registers: RegisterFile | undefined,
  ) {}

  get hasRoom(): boolean {
    return (
      this.spare === undefined && (this.config.buffering === 'triple' || this.job === undefined)
    );
  }

  get isRunning(): boolean {
    return this.wasRunning;
  }

  holds(slot: number): boolean {
    return [this.job, this.spare].some((job) => job?.slots.includes(slot) === true);
  }

  accept(job: Job): void {
    this.spare = job;
  }

  /** Begins the next frame, if it can. */
  begin(): boolean {
    if (this.begun !== undefined) return false;
    const go = this.registers?.value('control', 'go') !== 0;
    this.wasRunning &&= go;
    if (!go) return false;
    if (this.spare !== undefined) [this.job, this.spare, this.shown] = [this.spare, undefined, 0];
    if (this.job === undefined) return false;

    const frame = frameFor(this.job.field);
    const packets = this.shown === 0 ? this.job.packets : [];
    const control = controlPacket(frame, frame.interlace);
    this.begun = [...withControl(packets, control), videoPacket(this.make(this.job))];
    this.wasRunning = true;
    return true;
  }

  /** Ends the frame that was begun, and gives its packets. */
  finish(): Packet[] {
    const { begun } = this;
    if (begun === undefined) return [];
    this.begun = undefined;
    this.shown++;
    if (this.config.buffering === 'double' && this.shown === this.job!.shows) this.job = undefined;
    return begun;
  }

  private make({ field, pictures, isFresh }: Job): Planes {
    const { config, registers } = this;
    const [current, previous] = pictures as [Planes, Planes];
    if (!isInterlaced(field.interlace)) return current;
    const frame = newPlanes(config.method.format, 2 * field.width * field.height);
    if (config.span === 1) bob(config, current, field, frame);
    else if (config.algorithm === 'weave')
      weave(current, previous, field, isF1(field.interlace), frame);
    else {
      const isRepeat = this.shown > 0;
      if (this.maker === undefined || !areSameSize(this.maker.size, field)) {
        this.maker = new MotionAdaptive(config.method, field);
      } else if (isFresh && !isRepeat) this.maker.forgetMotion();
      const override =
        registers?.value('motionOverride') === 1 ? registers.value('blend') : undefined;
      this.maker.run({ fields: pictures, isF1: isF1(field.interlace), isRepeat, override }, frame);
    }
    return frame;
  }
}
