import type { Burst } from './encoder.js';
import { addToDip4, blockBytes, isControl, readControl, sopSpacing } from './words.js';
import { trainingControlWord, trainingDataWord, trainingHalf } from './words.js';
import type { ControlWord } from './words.js';

/** What can be wrong on the bus, by the receiver's output that pulses. */
export type BusFault =
  | 'err_rd_dip4'
  | 'err_rd_pr'
  | 'err_rd_tp'
  | 'err_rd_sob'
  | 'err_rd_sop8'
  | 'err_rd_eightn'
  | 'err_rd_eop_abort'
  | 'err_rd_pad_byte_non_zero'
  | 'stat_rd_rsv_cw';

export interface BusListener {
  /** Once the control word after it has come. */
  burst?(burst: Burst): void;
  fault?(fault: BusFault): void;
  /** A correct training pattern has ended. */
  pattern?(): void;
}

export type Dip4Marking = 'none' | 'optimistic' | 'pessimistic';

/** Follows the bus a word at a time, as a receiver that is locked and in service does. */
export class BusDecoder {
  private position = 0;
  private lastSop = -sopSpacing;
  private sum = 0;
  private control: ControlWord = { kind: 'idle', ending: 'none', port: 0 };
  private controlIsBad = false;
  /** Data words since that control word. */
  private count = 0;
  private payload = new Uint8Array(2048);
  private training = { controls: 0, isSound: false };
  private readonly openPorts = new Set<number>();
  private readonly markedPorts = new Set<number>();

  constructor(
    private readonly listener: BusListener,
    private readonly marking: Dip4Marking = 'optimistic',
  ) {}

  push(word: number): void {
    this.sum = addToDip4(this.sum, word);
    if (isControl(word)) this.takeControl(word);
    else this.takeData(word);
    this.position++;
  }

  private get isInBurst(): boolean {
    return this.control.kind === 'start' || this.control.kind === 'continuation';
  }

  private check(holds: boolean, fault: BusFault): boolean {
    if (!holds) this.listener.fault?.(fault);
    return holds;
  }

  private checkTraining(holds: boolean): void {
    if (!this.check(holds, 'err_rd_tp')) this.training.isSound = false;
  }

  private takeData(word: number): void {
    const at = 2 * this.count++;
    if (this.isInBurst) {
      if (at === this.payload.length) {
        const longer = new Uint8Array(2 * at);
        longer.set(this.payload);
        this.payload = longer;
      }
      this.payload[at] = word >> 8;
      this.payload[at + 1] = word;
    } else if (this.control.kind === 'training') {
      const isDue = this.training.controls === trainingHalf && this.count <= trainingHalf;
      this.checkTraining(isDue && word === trainingDataWord);
    } else {
      this.check(this.control.kind === 'reserved', 'err_rd_sob');
    }
  }

  private takeControl(word: number): void {
    const control = readControl(word);
    const isBad = !this.check(this.sum === 0xf, 'err_rd_dip4');
    if (isBad) for (const port of this.openPorts) this.markedPorts.add(port);

    const followsData = this.count > 0 && this.control.kind !== 'training';
    this.check(followsData || (control.ending === 'none' && !this.isInBurst), 'err_rd_pr');
    this.check(control.kind !== 'reserved', 'stat_rd_rsv_cw');
    if (followsData && this.isInBurst) this.closeBurst(control, isBad);
    this.followTraining(word, control);

    if (control.kind === 'start') {
      this.check(this.position - this.lastSop >= sopSpacing, 'err_rd_sop8');
      this.lastSop = this.position;
      this.openPorts.add(control.port);
      this.markedPorts.delete(control.port);
    }
    this.control = control;
    this.controlIsBad = isBad;
    if (isBad && this.isInBurst) this.markedPorts.add(control.port);
    this.sum = 0;
    this.count = 0;
  }

  private followTraining(word: number, { kind }: ControlWord): void {
    const wasTraining = this.control.kind === 'training';
    const goesOn = wasTraining && kind === 'training' && this.count === 0;
    if (wasTraining && !goesOn) {
      this.checkTraining(this.count === trainingHalf);
      if (this.training.isSound) this.listener.pattern?.();
    }
    if (kind !== 'training') return;

    if (!goesOn) {
      this.training = { controls: 0, isSound: true };
      this.checkTraining(wasTraining || (this.control.kind === 'idle' && this.count === 0));
    }
    this.checkTraining(++this.training.controls <= trainingHalf && word === trainingControlWord);
  }

  private closeBurst({ ending }: ControlWord, closedBadly: boolean): void {
    const { port, kind } = this.control;
    const bytes = 2 * this.count;
    const isSound = [
      this.check(ending !== 'none' || bytes % blockBytes === 0, 'err_rd_eightn'),
      this.check(ending !== 'abort', 'err_rd_eop_abort'),
      this.check(ending !== 'odd' || this.payload[bytes - 1] === 0, 'err_rd_pad_byte_non_zero'),
    ].every(Boolean);
    const eop = ending !== 'none' || !isSound;
    if (eop) this.openPorts.delete(port);

    const keepsPad = !isSound || (this.marking === 'pessimistic' && this.markedPorts.has(port));
    const isSuspect = this.marking === 'optimistic' && (this.controlIsBad || closedBadly);
    const data = this.payload.slice(0, ending === 'odd' && !keepsPad ? bytes - 1 : bytes);
    this.listener.burst?.({ port, sop: kind === 'start', eop, err: keepsPad || isSuspect, data });
  }
}
