// The status channel: two bits a word.

export const statusNames = ['starving', 'hungry', 'satisfied'] as const;
export const framingWord = 3;

export interface StatusCalendar {
  /** The port of each slot. */
  readonly ports: readonly number[];
  readonly multiplier: number;
}

/** Takes a word into a DIP-2 sum, which is 0 after the framing word. Its direction is unconfirmed. */
export const addToDip2 = (sum: number, word: number): number =>
  ((sum >> 1) | ((sum & 1) << 1)) ^ word;

/** One frame. With hitless reprovisioning, `selected` is the number of its calendar. */
export function statusFrame(
  { ports, multiplier }: StatusCalendar,
  statusOf: (port: number) => number,
  selected?: number,
): number[] {
  const rounds = Array.from({ length: multiplier }, () => ports.map((port) => statusOf(port)));
  const covered = [...(selected === undefined ? [] : [selected + 1]), ...rounds.flat()];
  return [framingWord, ...covered, [...covered, framingWord].reduce(addToDip2, 0)];
}

export type StatusEvent =
  | { readonly kind: 'waiting' | 'framing' }
  | { readonly kind: 'select'; readonly calendar: number }
  | { readonly kind: 'slot'; readonly port: number; readonly status: number }
  | { readonly kind: 'parity'; readonly hasBadParity: boolean; readonly isMalformed: boolean };

/** This many framing words in a row mean that the receiver is not ready. */
const continuousFraming = 4;

/** Follows the frames as a transmitter does. Two calendars mean that frames have a select word. */
export class StatusDecoder {
  isInSync = false;
  private selected = 0;
  /** Of the next word in its frame, or undefined while it waits for one. */
  private place: number | undefined;
  private framingRun = 0;
  private sum = 0;
  private isMalformed = false;
  /** Frames in a row that speak against `isInSync`. */
  private streak = 0;

  constructor(
    private readonly calendars: readonly StatusCalendar[],
    private readonly thresholds: { readonly good: number; readonly bad: number },
  ) {}

  push(word: number): StatusEvent {
    const followsFraming = this.framingRun > 0;
    this.framingRun = word === framingWord ? this.framingRun + 1 : 0;
    if (this.framingRun >= continuousFraming) this.disable();
    if (this.place === undefined) {
      if (word === framingWord || !followsFraming) return { kind: 'waiting' };
      this.open(true);
      this.place = 1;
    }

    const place = this.place++;
    if (place === 0) return this.open(word === framingWord);
    this.sum = addToDip2(this.sum, word);
    const slot = place - this.calendars.length;
    if (slot < 0) return this.select(word);

    const { ports, multiplier } = this.calendars[this.selected]!;
    if (slot === ports.length * multiplier) return this.close();
    this.isMalformed ||= word === framingWord;
    return { kind: 'slot', port: ports[slot % ports.length]!, status: word };
  }

  private open(isFramed: boolean): StatusEvent {
    this.sum = 0;
    this.isMalformed = !isFramed;
    return { kind: 'framing' };
  }

  private select(word: number): StatusEvent {
    if (word === 1 || word === 2) this.selected = word - 1;
    else this.isMalformed = true;
    return { kind: 'select', calendar: this.selected };
  }

  private close(): StatusEvent {
    const hasBadParity = this.sum !== framingWord;
    const isBad = hasBadParity || this.isMalformed;
    this.place = 0;
    this.streak = isBad === this.isInSync ? this.streak + 1 : 0;
    if (this.streak >= Math.max(1, this.isInSync ? this.thresholds.bad : this.thresholds.good)) {
      this.isInSync = !this.isInSync;
      this.streak = 0;
    }
    if (isBad && !this.isInSync) this.disable();
    return { kind: 'parity', hasBadParity, isMalformed: this.isMalformed };
  }

  private disable(): void {
    this.isInSync = false;
    this.streak = 0;
    this.place = undefined;
  }
}
