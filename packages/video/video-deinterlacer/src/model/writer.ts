import { range } from '@ip/common';
import { areSameSize, pictureFits, slotsOf } from '@ip/deinterlacing';
import { fitPlanes, isControl, isF1, isInterlaced, LockedRate, PacketRing } from '@ip/video';
import type { Field, NonVideoPacket, PacketQueue, Planes, RegisterFile } from '@ip/video';
import { keepsDroppedFields, type DeinterlacerConfig } from '../derive.js';

/** A frame that can be made from what is in memory. */
export interface Job {
  readonly field: Field;
  /** The current field and those before it, or a progressive frame; and the slots that they hold. */
  readonly pictures: readonly Planes[];
  readonly slots: readonly number[];
  /** The first since the run of fields broke. */
  readonly isFresh: boolean;
  readonly shows: number;
  readonly packets: readonly NonVideoPacket[];
}

/** What the writer sees of the side that makes frames. */
export interface Taker {
  holds(slot: number): boolean;
  readonly hasRoom: boolean;
  accept(job: Job): void;
}

interface Arrival {
  readonly field: Field;
  readonly planes: Planes;
}

/** Puts fields in a ring of slots, and offers a job once enough of them follow one another. */
export class Writer {
  private readonly ring: Planes[] = [];
  private readonly slotCount: number;
  private readonly packets: PacketRing;
  private readonly lockedRate = new LockedRate();
  private rates: readonly [number, number] = [0, 0];
  /** The slot to fill next, and that after the last job to be taken. */
  private head = 0;
  private base = 0;
  /** The fields of the unbroken run that lie before `head`, and the last of them. */
  private depth = 0;
  private last: Field | undefined;
  private isFresh = true;
  private unplaced: Arrival | undefined;
  private offered: Omit<Job, 'packets' | 'isFresh'> | undefined;

  constructor(
    private readonly config: DeinterlacerConfig,
    private readonly input: PacketQueue,
    private readonly taker: Taker,
    private readonly registers: RegisterFile | undefined,
  ) {
    input.field = config.firstField;
    this.slotCount = slotsOf(config.plans!.fields);
    this.packets = new PacketRing(config.plans!.fields);
  }

  /** Does the next thing, if it can. */
  step(): boolean {
    if (this.offered !== undefined) return this.offer(this.offered);
    if (this.unplaced !== undefined) return this.place(this.unplaced);
    for (const packet of this.input.takeOthers()) if (!isControl(packet)) this.packets.add(packet);
    if (!this.input.hasVideo || this.registers?.value('control', 'go') === 0) return false;
    const { field, planes } = this.input.takeVideo();
    this.readRates(field);
    if (this.admits(field)) this.unplaced = { field, planes };
    return true;
  }

  private readRates({ interlace }: Field): void {
    if (this.registers === undefined) return;
    const jobsInFrame = isInterlaced(interlace) && this.config.wantsF1 === undefined ? 2 : 1;
    const rates = [
      jobsInFrame * this.registers.value('inputRate'),
      this.registers.value('outputRate'),
    ] as const;
    if (rates.join() !== this.rates.join()) this.lockedRate.restart();
    this.rates = rates;
  }

  private breakRun(): void {
    this.head = this.base;
    this.depth = 0;
    this.isFresh = true;
  }

  private admits(field: Field): boolean {
    const { span, wantsF1, passthrough } = this.config;
    const isField = isInterlaced(field.interlace);
    const fits = pictureFits(field, this.config);
    const isWanted = wantsF1 === isF1(field.interlace);
    const takesOneType = span === 1 && wantsF1 !== undefined;
    if (isField && takesOneType && !isWanted) return false;

    if (isField && fits && this.depth > 0 && areSameSize(field, this.last!)) {
      return takesOneType || isF1(field.interlace) !== isF1(this.last!.interlace);
    }
    this.breakRun();
    // A run that began with the wanted type would never use its first field.
    return fits && (isField ? span === 1 || !isWanted : passthrough);
  }

  private place({ field, planes }: Arrival): boolean {
    const { span, wantsF1, buffering, method } = this.config;
    const isField = isInterlaced(field.interlace);
    const isPair = !isField && span > 1;
    const first = isPair ? (this.head + (this.head % 2)) % this.slotCount : this.head;
    const written = isPair ? [first, first + 1] : [first];
    const isHeld = written.some((slot) => this.taker.holds(slot));
    if (isHeld && buffering === 'double') return false;
    this.unplaced = undefined;
    if (isHeld) {
      this.breakRun();
      return true;
    }

    const whole = fitPlanes(method.format, planes, field.width * field.height);
    this.ring[first] = whole.map((plane) => plane.slice());
    this.head = (written.at(-1)! + 1) % this.slotCount;
    this.last = field;
    if (isField) this.depth = Math.min(this.depth + 1, span);
    if (isField && (this.depth < span || wantsF1 === !isF1(field.interlace))) return true;

    const used = range(isField ? span : 1).map(
      (age) => (first + this.slotCount - age) % this.slotCount,
    );
    const shows = this.rates.includes(0) ? 1 : this.lockedRate.shows(...this.rates);
    const pictures = used.map((slot) => this.ring[slot]!);
    this.offered = { field, pictures, slots: isField ? used : written, shows };
    return true;
  }

  private offer(job: Omit<Job, 'packets' | 'isFresh'>): boolean {
    const { buffering, span } = this.config;
    if (job.shows > 0 && this.taker.hasRoom) {
      this.taker.accept({ ...job, isFresh: this.isFresh, packets: this.packets.take() });
      this.base = this.head;
      this.isFresh = false;
    } else if (job.shows > 0 && buffering === 'double') return false;
    else if (!isInterlaced(job.field.interlace) || !keepsDroppedFields(this.config)) {
      this.head = this.base;
      if (this.isFresh && span > 1) this.depth = 0;
    }
    this.offered = undefined;
    return true;
  }
}
