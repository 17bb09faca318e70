import type { Bus, Lines } from '../bus.js';
import { parityOf, type BusWord, type WordQueues } from './words.js';

/** One end of a bus, pin by pin. All its outputs come from registers. */
export interface Peer {
  /** Takes a clock edge: reads the bus as it was `before`, and sets its own lines in `after`. */
  clock(before: Readonly<Lines>, after: Lines): void;
}

export interface SourceTraffic {
  readonly queues: WordQueues;
  /** Asked on each clock: true leaves a gap. */
  pauses?(): boolean;
}

export interface SinkTraffic {
  take(channel: number, word: BusWord): void;
  /** The space flag. By default it is always high. */
  hasSpace?(channel: number): boolean;
}

/** What one clock of a bus did. A word for no known channel has none. */
export interface BusEvent {
  word?: BusWord;
  channel?: number | undefined;
  /** The address that was selected. */
  address?: number;
  /** The rules that this clock broke. */
  readonly breaches: string[];
}

/** Decodes a bus and checks its rules. Give it every clock from reset on. */
export interface BusWatcher {
  clock(lines: Readonly<Lines>): BusEvent;
}

/** The rules that words obey on both levels. */
export class WordRules {
  private readonly isOpen: boolean[] = [];

  constructor(private readonly bus: Bus) {}

  /** Records that the lines carry a word for `channel`. */
  note(event: BusEvent, channel: number | undefined, lines: Readonly<Lines>): void {
    const { dat, sop, eop, mod, err, prty } = lines;
    const { breaches } = event;
    event.word = { dat, sop, eop, mod, err, prty };
    event.channel = channel;
    if (prty !== parityOf(this.bus, dat)) breaches.push('wrong parity');
    if (eop === 0 && mod + err > 0) breaches.push('mod or error before the last word');
    if (channel === undefined) return;

    const wasOpen = this.isOpen[channel] === true;
    if (wasOpen === (sop === 1)) breaches.push(wasOpen ? 'missing end' : 'missing start');
    this.isOpen[channel] = eop === 0;
  }
}

/** The first of `count` channels after `current` that `suits`, itself last. */
export function nextChannel(
  current: number,
  count: number,
  suits: (channel: number) => boolean,
): number | undefined {
  for (let step = 1; step <= count; step++) {
    if (suits((current + step) % count)) return (current + step) % count;
  }
  return undefined;
}

/** A bit for each channel of which `holds` is true. */
export function maskOf({ channels }: Bus, holds: (channel: number) => boolean): number {
  return channels.reduce((mask, _, channel) => mask | (Number(holds(channel)) << channel), 0);
}
