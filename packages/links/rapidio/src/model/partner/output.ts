import type { Control } from '../controls.js';
import { ackIdCount, priorityOf, wirePacket, type Format } from '../packet.js';

export interface SentPacket {
  readonly user: Uint8Array;
  readonly ackId: number;
  readonly sentAt: number;
}

const linkRequestAttempts = 7;

/** The half of a port that queues packets, and holds them until they are accepted. */
export class OutputSide {
  state: 'ok' | 'retryStopped' | 'errorStopped' | 'failed' = 'ok';
  nextAckId = 0;
  outstanding: SentPacket[] = [];
  private queues: Uint8Array[][] = [[], [], [], []];
  private request: 'restart' | 'inputStatus' | undefined;
  private attempts = 0;
  private askedAt = 0;
  private now = 0;

  constructor(
    private readonly format: Format,
    private readonly timeout: number,
  ) {}

  get waiting(): number {
    return this.queues.reduce((sum, { length }) => sum + length, 0);
  }

  queue(user: Uint8Array): void {
    this.queues[priorityOf(user)]!.push(user);
  }

  /** The wire bytes of the next packet, if one may start. */
  start(): Uint8Array | undefined {
    const count = ackIdCount(this.format);
    if (this.state !== 'ok' || this.outstanding.length === count - 1) return undefined;
    const user = this.queues.findLast(({ length }) => length > 0)?.shift();
    if (user === undefined) return undefined;
    const ackId = this.nextAckId;
    this.outstanding.push({ user, ackId, sentAt: this.now });
    this.nextAckId = (ackId + 1) % count;
    return wirePacket(this.format, user, ackId);
  }

  /** Passes a unit's time, and gives the request that must go out in it. */
  tick(): Control | undefined {
    this.now++;
    const isLate = (since = this.now): boolean => this.now - since > this.timeout;
    if (this.state === 'ok' && isLate(this.outstanding[0]?.sentAt)) this.recover();
    if (this.state === 'errorStopped' && isLate(this.askedAt)) this.ask();

    const { request } = this;
    this.request = undefined;
    if (request === 'restart') this.resumeFrom(this.outstanding[0]!.ackId);
    return request && { kind: request };
  }

  obey(control: Control): void {
    if (control.kind === 'response' && this.state === 'errorStopped') {
      if (control.status === 'error') this.state = 'failed';
      else this.resumeFrom(control.ackId);
    }
    if (this.state !== 'ok' && this.state !== 'retryStopped') return;
    if (control.kind === 'notAccepted') return this.recover();
    if (control.kind !== 'accepted' && control.kind !== 'retry') return;
    if (this.state !== 'ok' || control.ackId !== this.outstanding[0]?.ackId) return this.recover();

    if (control.kind === 'accepted') {
      this.outstanding.shift();
    } else {
      this.state = 'retryStopped';
      this.request = 'restart';
    }
  }

  /** Starts error recovery, also after a failure. */
  recover(): void {
    this.state = 'errorStopped';
    this.attempts = 0;
    this.ask();
  }

  reset(): void {
    this.state = 'ok';
    this.nextAckId = 0;
    this.outstanding = [];
    this.queues = [[], [], [], []];
    this.request = undefined;
  }

  private ask(): void {
    if (this.attempts++ === linkRequestAttempts) {
      this.state = 'failed';
      return;
    }
    this.request = 'inputStatus';
    this.askedAt = this.now;
  }

  private resumeFrom(ackId: number): void {
    const first = this.outstanding.findIndex((sent) => sent.ackId === ackId);
    if (first < 0 && ackId !== this.nextAckId) {
      this.state = 'failed';
      return;
    }
    const unaccepted = first < 0 ? [] : this.outstanding.slice(first);
    for (const { user } of unaccepted.reverse()) this.queues[priorityOf(user)]!.unshift(user);
    this.outstanding = [];
    this.nextAckId = ackId;
    this.request = undefined;
    this.state = 'ok';
  }
}
