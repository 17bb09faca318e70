import { pacingAfter, type Control } from './controls.js';
import type { Ending } from './deframer.js';
import { ackIdCount, type Format } from './packet.js';

/** 40 clocks of the interface. */
const wordsToObeyThrottle = 20;

/**
 * The rules between the packets of one direction and the replies to them. Each method gives the
 * rule that was broken. None depends on how long the wire is, except that of the throttle.
 */
export class Exchange {
  /** What the sender's next packet may carry, and what the receiver expects. Undefined: not known. */
  private allowed: number[] | undefined = [0];
  private expected: number | undefined = 0;
  private readonly sentWhole = new Set<number>();
  private stop: 'retry' | 'error' | undefined;
  private retried: number | undefined;
  private requests = 0;
  private isWaitingForResponse = false;
  private resets = 0;
  private pacing = 0;
  private wordsSinceThrottle = 0;
  private readonly count: number;

  constructor(format: Format) {
    this.count = ackIdCount(format);
  }

  /** True once, at the fourth reset request in a row. */
  takeReset(): boolean {
    if (this.resets < 4) return false;
    this.resets = 0;
    return true;
  }

  /** With no ackID, the next that is seen is taken as right. */
  restartAt(ackId: number | undefined): void {
    this.allowed = ackId === undefined ? undefined : [ackId];
    this.expected = ackId;
    this.stop = undefined;
    this.isWaitingForResponse = false;
    this.pacing = 0;
  }

  packetStarts(ackId: number): string | undefined {
    const { allowed, expected, count } = this;
    this.allowed = [(ackId + 1) % count];
    this.sentWhole.delete(ackId);
    this.resets = 0;
    if (this.isWaitingForResponse) return 'a packet before the link-response';
    if (allowed?.includes(ackId) === false) return `ackID ${ackId} in place of ${allowed[0]}`;
    if ((ackId + 1) % count === expected) return `over ${count - 1} packets unacknowledged`;
    return undefined;
  }

  packetEnds(ackId: number, ending: Ending, isGood: boolean): void {
    if (isGood) this.sentWhole.add(ackId);
    if (ending === 'stomp') this.allowed?.push(ackId);
  }

  /** For each word of a packet, and each idle, of the sender. */
  paces(isIdle: boolean): string | undefined {
    if (this.pacing === 0) return undefined;
    if (isIdle) this.pacing--;
    else if (++this.wordsSinceThrottle > wordsToObeyThrottle) {
      this.pacing = 0;
      return 'a throttle was not obeyed in time';
    }
    return undefined;
  }

  senderSays({ kind }: Control): string | undefined {
    if (kind !== 'status') this.resets = kind === 'reset' ? this.resets + 1 : 0;
    if (kind === 'inputStatus') {
      this.requests++;
      this.isWaitingForResponse = true;
    }
    if (kind !== 'restart') return undefined;
    const { retried } = this;
    this.retried = undefined;
    if (retried === undefined) return 'restart-from-retry with no packet-retry';
    this.allowed = [retried];
    if (this.stop === 'retry') this.stop = undefined;
    return undefined;
  }

  receiverSays(control: Control): string | undefined {
    if (control.kind === 'accepted') return this.accept(control.ackId);
    if (control.kind === 'retry') return this.retry(control.ackId);
    if (control.kind === 'response') return this.respond(control.ackId);
    if (control.kind === 'throttle') {
      if (this.pacing === 0) this.wordsSinceThrottle = 0;
      this.pacing = pacingAfter(this.pacing, control.code);
    }
    if (control.kind !== 'notAccepted') return undefined;
    const wasStopped = this.stop === 'error';
    this.stop = 'error';
    return wasStopped ? 'a second packet-not-accepted' : undefined;
  }

  private accept(ackId: number): string | undefined {
    const problem = this.misplaced('packet-accepted', ackId);
    const wasSent = this.sentWhole.delete(ackId);
    this.expected = (ackId + 1) % this.count;
    return problem ?? (wasSent ? undefined : `packet-accepted ${ackId} with no good packet`);
  }

  private retry(ackId: number): string | undefined {
    const problem = this.misplaced('packet-retry', ackId);
    this.stop ??= 'retry';
    this.retried = ackId;
    return problem;
  }

  private respond(ackId: number): string | undefined {
    if (this.requests === 0) return 'a link-response with no request';
    this.requests--;
    // A packet-accepted may have been lost, so it may be ahead by packets that were sent whole.
    let reached = this.expected ?? ackId;
    while (reached !== ackId && this.sentWhole.delete(reached))
      reached = (reached + 1) % this.count;
    if (this.isWaitingForResponse) this.allowed = [ackId];
    this.isWaitingForResponse = false;
    this.expected = ackId;
    this.stop = undefined;
    return reached === ackId ? undefined : `a link-response expects ${ackId}, not ${reached}`;
  }

  private misplaced(name: string, ackId: number): string | undefined {
    if (this.stop !== undefined) return `${name} from a stopped input`;
    const { expected = ackId } = this;
    return ackId === expected ? undefined : `${name} ${ackId} in place of ${expected}`;
  }
}
