import { range } from '@ip/common';
import { ProtocolChecker } from '../checker.js';
import { idleUnit, pacingAfter, type Unit } from '../controls.js';
import { LinkPartner, type PartnerOptions } from '../partner/index.js';
import { controlsIn, symbolOf } from '../units.js';
import { ChannelEncoder, lineWordOf, patternsInBurst, patternWords } from './line.js';
import type { Channels, LineWord } from './line.js';
import { burstInPacket } from './monitor.js';
import { ParallelReceiver, type Reception } from './receiver.js';

export interface ParallelPortOptions extends PartnerOptions {
  /** The bits of a channel in a clock. */
  readonly factor: 4 | 8;
}

/** `waiting` for the partner's idle; `finishing` its own last burst. */
export type TrainingState = 'aligning' | 'waiting' | 'finishing' | 'ok';

const sendTraining = symbolOf('parallel', { kind: 'sendTraining' });

/** A whole 8-bit LP-LVDS port, down to its channels. */
export class ParallelPort {
  readonly link: LinkPartner;
  state: TrainingState = 'aligning';
  /** The rules that the other end, or the wire from it, has broken. */
  readonly violations: string[] = [];
  /** Training bursts that have begun to arrive. */
  burstsHeard = 0;
  /** Replaces a word on its way out. */
  tamperWord: ((word: LineWord) => LineWord) | undefined;

  private readonly encoder = new ChannelEncoder();
  private readonly receiver: ParallelReceiver;
  private readonly checker = new ProtocolChecker('parallel');
  /** Still to go in a burst, with the symbol that follows it. */
  private burstWords = 1;
  private owesBurst = false;
  private pacing = 0;
  /** The partner may still be training, or was asked to. */
  private allowsBurst = false;
  private hasAsked = false;
  private last: Reception['kind'] | 'sendTraining' = 'unaligned';

  constructor(private readonly options: ParallelPortOptions) {
    this.link = new LinkPartner('parallel', options);
    this.link.setUp(false);
    this.receiver = new ParallelReceiver(options.factor);
  }

  /** Drops its alignment, and trains again. */
  restart(): void {
    this.receiver.lose();
    this.enter('aligning');
  }

  transmit(): number[] {
    const words = range(this.options.factor / 4).map(() => this.nextWord());
    return this.encoder.push(words.map((word) => this.tamperWord?.(word) ?? word));
  }

  receive(channels: Channels): void {
    for (const reception of this.receiver.push(channels)) {
      const { last } = this;
      if (reception.kind === 'wrongBurst') {
        this.violations.push(reception.text);
        continue;
      }
      this.last = reception.kind;
      if (reception.kind === 'unaligned') this.enter('aligning');
      else if (reception.kind !== 'training') this.takeUnit(reception, last);
      else if (last !== 'training') this.takeBurst(last === 'sendTraining');
    }
  }

  private enter(state: TrainingState): void {
    const wasListening = this.state === 'finishing' || this.state === 'ok';
    if (wasListening && state !== 'ok') this.checker.forget();
    if (state === 'aligning' && this.link.isUp) {
      this.burstWords ||= 1;
      this.link.setUp(false);
    }
    this.state = state;
  }

  private takeBurst(followsRequest: boolean): void {
    this.burstsHeard++;
    if (this.checker.isInPacket('b')) this.violations.push(burstInPacket);
    const isExpected = !followsRequest && (this.allowsBurst || this.hasAsked);
    if (this.state === 'aligning' || !isExpected) this.enter('waiting');
    this.hasAsked = false;
  }

  private takeUnit(unit: Unit, last: typeof this.last): void {
    const [control] = controlsIn('parallel', unit);
    if (control?.kind === 'sendTraining') this.last = 'sendTraining';
    if (this.state === 'aligning') return;
    if (this.state === 'waiting') {
      this.allowsBurst = true;
      if (unit.kind === 'idle') this.enter('finishing');
      else if (control?.kind !== 'sendTraining') this.restart();
      return;
    }

    if (this.state === 'ok' && last !== 'training') this.allowsBurst = false;
    if (last === 'sendTraining') this.owesBurst = true;
    if (control?.kind === 'throttle') this.pacing = pacingAfter(this.pacing, control.code);
    this.link.receive(unit);
    for (const { kind, text } of this.checker.push('b', unit)) {
      if (kind === 'violation') this.violations.push(text);
    }
  }

  private nextWord(): LineWord {
    const { link } = this;
    const wantsBurst = this.owesBurst || this.state !== 'ok';
    if (this.burstWords === 0 && wantsBurst && (!link.isUp || link.isBetweenPackets)) {
      if (this.state !== 'ok') link.setUp(false);
      this.burstWords = 2 * patternsInBurst + 1;
      this.owesBurst = false;
    }
    if (this.burstWords === 0) return lineWordOf(this.nextUnit(wantsBurst));
    if (--this.burstWords > 0) return { bits: patternWords[this.burstWords % 2]!, toggles: true };

    if (this.state === 'finishing') {
      this.enter('ok');
      link.setUp(true);
    }
    return lineWordOf(this.state === 'aligning' ? sendTraining : idleUnit);
  }

  private nextUnit(isPaused: boolean): Unit {
    const isPacing = this.pacing > 0;
    if (isPacing) this.pacing--;
    const unit = isPacing ? idleUnit : this.link.transmit(isPaused);
    if (controlsIn('parallel', unit)[0]?.kind === 'sendTraining') this.hasAsked = true;
    this.checker.push('a', unit);
    return unit;
  }
}
