import type { Unit } from './controls.js';
import { Deframer, type LinkEvent } from './deframer.js';
import { Exchange } from './exchange.js';
import { delimiterProblem, findingsOf, lineState, packetProblem, violations } from './findings.js';
import type { Finding } from './findings.js';
import { ackIdOf, type Format } from './packet.js';

export type Side = 'a' | 'b';

/** Decodes one direction of a link, and checks the rules that need no other. */
export class StreamChecker {
  readonly deframer: Deframer;

  constructor(private readonly format: Format) {
    this.deframer = new Deframer(format);
  }

  push(unit: Unit, moreRules?: (event: LinkEvent) => Finding[]): Finding[] {
    const events = this.deframer.push(unit);
    if (unit.kind === 'idle' && events.length === 0) return [lineState('idle')];
    return [
      ...events.flatMap((event) => [
        ...findingsOf(this.format, event),
        ...(moreRules?.(event) ?? []),
      ]),
      ...violations(delimiterProblem(unit, events)),
    ];
  }
}

/** Decodes both directions of a link from reset, and checks the link protocol between them too. */
export class ProtocolChecker {
  private readonly streams: Readonly<Record<Side, StreamChecker>>;
  /** By the side that sends the packets. */
  private readonly exchanges: Readonly<Record<Side, Exchange>>;

  constructor(private readonly format: Format) {
    this.streams = { a: new StreamChecker(format), b: new StreamChecker(format) };
    this.exchanges = { a: new Exchange(format), b: new Exchange(format) };
  }

  /** Takes units in the order of their time. A violation is the fault of `side`, or of its wire. */
  push(side: Side, unit: Unit): Finding[] {
    const findings = this.streams[side].push(unit, (event) => this.check(side, event));
    if (unit.kind !== 'data' && unit.kind !== 'idle') return findings;
    return [...findings, ...violations(this.exchanges[side].paces(unit.kind === 'idle'))];
  }

  isInPacket(side: Side): boolean {
    return this.streams[side].deframer.isInPacket;
  }

  /** After a time in which the link was down, and anything may have been lost. */
  forget(): void {
    for (const side of ['a', 'b'] as const) {
      this.streams[side].deframer.abandon();
      this.exchanges[side].restartAt(undefined);
    }
  }

  private check(side: Side, event: LinkEvent): Finding[] {
    const [own, other] = [this.exchanges[side], this.exchanges[side === 'a' ? 'b' : 'a']];
    switch (event.kind) {
      case 'error':
        return [];
      case 'header':
        return violations(own.packetStarts(ackIdOf(this.format, event.data)));
      case 'packet': {
        const { data, ending } = event;
        const isGood = ending === 'end' && packetProblem(data, ending) === undefined;
        if (data.length > 0) own.packetEnds(ackIdOf(this.format, data), ending, isGood);
        return [];
      }
      case 'control': {
        const found = violations(own.senderSays(event.control), other.receiverSays(event.control));
        if (own.takeReset()) for (const exchange of [own, other]) exchange.restartAt(0);
        return found;
      }
    }
  }
}
