import type { Cause, Control } from '../controls.js';
import type { Ending, LinkEvent } from '../deframer.js';
import { ackIdCount, ackIdOf, hasGoodCrc, priorityOf, wireLengths } from '../packet.js';
import type { Format } from '../packet.js';

/** `ignore` takes the packet, and sends no acknowledgement. */
export type Verdict = 'accept' | 'retry' | 'ignore' | Cause;

export interface InputPolicy {
  /** Asked at a packet's first word. */
  hasRoom(priority: number): boolean;
  /** Asked of each whole, good packet. */
  judge(wire: Uint8Array): Verdict;
}

/** The half of a port that takes packets and answers them. */
export class InputSide {
  state: 'ok' | 'retryStopped' | 'errorStopped' = 'ok';
  expected = 0;
  /** Still to be sent. */
  readonly replies: Control[] = [];
  readonly delivered: Uint8Array[] = [];

  constructor(
    private readonly format: Format,
    private readonly policy: InputPolicy,
  ) {}

  take(event: LinkEvent): void {
    if (event.kind === 'control') return this.obey(event.control);
    if (event.kind === 'error') return this.refuse(event.cause);
    if (this.state !== 'ok') return;
    if (event.kind === 'packet') return this.finish(event.data, event.ending);
    if (ackIdOf(this.format, event.data) !== this.expected) return this.refuse('ackId');
    if (!this.policy.hasRoom(priorityOf(event.data))) this.retry();
  }

  reset(): void {
    this.state = 'ok';
    this.expected = 0;
    this.replies.length = 0;
  }

  private obey({ kind }: Control): void {
    if (kind === 'inputStatus') {
      this.replies.push({ kind: 'response', ackId: this.expected, status: this.state });
      this.state = 'ok';
    } else if (kind === 'restart') {
      if (this.state === 'retryStopped') this.state = 'ok';
      else this.refuse('general');
    }
  }

  private finish(wire: Uint8Array, ending: Ending): void {
    if (ending === 'stomp' || ending === 'reset' || ending === 'sendTraining') return this.retry();
    if (ending === 'overlong') return this.refuse('general');
    if (ending !== 'end') return;
    if (wire.length < wireLengths.min) return this.refuse('general');
    if (!hasGoodCrc(wire)) return this.refuse('crc');

    const verdict = this.policy.judge(wire);
    if (verdict === 'retry') return this.retry();
    if (verdict !== 'accept' && verdict !== 'ignore') return this.refuse(verdict);
    if (verdict === 'accept') this.replies.push({ kind: 'accepted', ackId: this.expected });
    this.delivered.push(wire);
    this.expected = (this.expected + 1) % ackIdCount(this.format);
  }

  private retry(): void {
    this.replies.push({ kind: 'retry', ackId: this.expected });
    this.state = 'retryStopped';
  }

  private refuse(cause: Cause): void {
    if (this.state !== 'errorStopped') this.replies.push({ kind: 'notAccepted', cause });
    this.state = 'errorStopped';
  }
}
