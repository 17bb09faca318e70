import type { Bus } from '../bus.js';
import { nextChannel, type BusEvent, type SourceTraffic } from './peers.js';

/** What a link may still send each channel, going by the flags that the bus has shown it. */
export class Credit {
  private readonly accounts: { isHigh: boolean; left: number; lastWordAt: number }[];
  private readonly ignoresStpa: boolean;
  private now = 0;

  constructor(private readonly bus: Bus) {
    this.accounts = bus.channels.map(() => ({ isHigh: false, left: 0, lastWordAt: -Infinity }));
    this.ignoresStpa = bus.status === 'polledIgnoreStpa';
  }

  /** A flag is on the bus on this clock, in answer to a poll that was `age` clocks ago. */
  show(channel: number | undefined, level: number, age = 0): void {
    const account = this.accounts[channel ?? -1];
    if (account === undefined) return;
    if (this.ignoresStpa && this.now - age <= account.lastWordAt) return;
    account.isHigh = level === 1;
    const { burstWords, lateWords } = this.bus.channels[channel!]!;
    if (account.isHigh) account.left = this.ignoresStpa ? burstWords : lateWords;
  }

  /** Ends a clock, after its flags were shown. */
  spend({ word, channel, breaches }: BusEvent): void {
    const account = word && this.accounts[channel ?? -1];
    if (account !== undefined) {
      account.lastWordAt = this.now;
      if (this.ignoresStpa) account.isHigh = false;
      if (!account.isHigh && --account.left < 0) breaches.push('a word with no space for it');
    }
    this.now++;
  }

  mayStart(channel: number): boolean {
    return this.accounts[channel]!.isHigh;
  }

  mayGoOn(channel: number): boolean {
    return this.accounts[channel]!.left > 0;
  }
}

/** The choices of a model that picks channels and sends. A link uses all its credit. */
export class Turns {
  channel = 0;
  private left = 0;

  constructor(
    private readonly bus: Bus,
    private readonly traffic: SourceTraffic,
    private readonly credit?: Credit,
  ) {}

  /** What to do on the next clock. A `word` is for `channel`, and a `turn` starts a burst for it. */
  next(): 'word' | 'turn' | 'idle' {
    const { bus, credit, traffic } = this;
    if (traffic.pauses?.() === true) return 'idle';
    if (
      this.left > 0 &&
      traffic.queues.has(this.channel) &&
      credit?.mayGoOn(this.channel) !== false
    ) {
      this.left--;
      return 'word';
    }
    const suits = (channel: number): boolean =>
      traffic.queues.has(channel) && credit?.mayStart(channel) !== false;
    const channel = nextChannel(this.channel, bus.channels.length, suits);
    this.left = channel === undefined ? 0 : bus.channels[channel]!.burstWords;
    this.channel = channel ?? this.channel;
    return channel === undefined ? 'idle' : 'turn';
  }

  endBurst(): void {
    this.left = 0;
  }
}
