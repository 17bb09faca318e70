import { range } from '@ip/common';
import { Encoder8b10b } from '@ip/line-coding';
import { ProtocolChecker } from '../checker.js';
import { idleUnit, type Unit } from '../controls.js';
import type { Finding } from '../findings.js';
import { LinkPartner, type PartnerOptions } from '../partner/index.js';
import { controlsOf, symbolOf } from '../units.js';
import { charactersOf, columnsOf, Destriper, IdleGenerator, idles } from './characters.js';
import type { Column } from './characters.js';
import { Initialization, type InitOptions, type InitState } from './initialization.js';
import { LaneReceiver, type LaneOptions } from './lanes.js';
import { SerialRules, statusesToSend } from './rules.js';

export type SerialPortOptions = LaneOptions & InitOptions & PartnerOptions;

const statusesToHear = 7;
/** Early enough that a whole packet can still end first. */
const columnsBetweenCompensations = 4000;
/** In start-up, long enough for an /A/, which a partner that is still aligning needs. */
const unitsBetweenStatuses = 40;

/** A whole LP-Serial port, down to raw bits. */
export class SerialPort {
  readonly link: LinkPartner;
  readonly initialization: Initialization;
  /** The rules that the other end, or the wire from it, has broken. */
  readonly violations: string[] = [];
  /** Replaces a code group on its way out. */
  tamperGroup: ((group: number, lane: number) => number) | undefined;

  private readonly receiver: LaneReceiver;
  private readonly encoders: readonly Encoder8b10b[];
  private readonly idleGenerator = new IdleGenerator();
  private readonly checker = new ProtocolChecker('serial');
  private destriper = new Destriper();
  private rules = new SerialRules({ startsUp: true });
  /** Still to be sent; undefined for an idle. */
  private columns: (Column | undefined)[] = [];
  private sinceCompensation = 0;
  private idlesOwed = 0;
  private exchange = { units: 0, sent: 0, heard: 0 };

  constructor(private readonly options: SerialPortOptions) {
    this.link = new LinkPartner('serial', options);
    this.link.setUp(false);
    this.receiver = new LaneReceiver(options);
    this.initialization = new Initialization(options, this.receiver);
    this.encoders = range(options.lanes).map(() => new Encoder8b10b());
  }

  get state(): InitState {
    return this.initialization.state;
  }

  get isInitialized(): boolean {
    return this.initialization.isInitialized;
  }

  /** Goes silent, and initializes again. */
  restart(): void {
    this.initialization.enter('silent');
    this.goDown();
  }

  /** Puts this many idles between two packets, which on one lane moves all that follows. */
  extraIdles(count: number): void {
    this.idlesOwed += count;
  }

  transmit(): { bits: bigint[]; enable: boolean[] } {
    const { encoders, initialization } = this;
    initialization.tick();
    const bits = encoders.map(() => 0n);
    for (let slot = 0; slot < this.options.groups; slot++) {
      const column = this.nextColumn();
      encoders.forEach((encoder, lane) => {
        const group = encoder.encode(column[lane % column.length]!);
        bits[lane]! |= BigInt(this.tamperGroup?.(group, lane) ?? group) << BigInt(10 * slot);
      });
    }
    return { bits, enable: encoders.map((_, lane) => initialization.drives(lane)) };
  }

  receive(bits: readonly bigint[], signalDetect?: readonly boolean[]): void {
    const { receiver } = this;
    for (const all of receiver.push(bits, signalDetect)) {
      const wasInitialized = this.isInitialized;
      this.initialization.update();
      if (!this.isInitialized) {
        if (wasInitialized) this.goDown();
        continue;
      }
      const lane = this.state === 'lane2' ? 2 : 0;
      this.takeColumn(this.state === 'fourLanes' ? all : [receiver.characterOn(lane)]);
    }
  }

  private goDown(): void {
    this.link.setUp(false);
    this.checker.forget();
    this.destriper = new Destriper();
    this.rules = new SerialRules({ startsUp: false });
    this.columns = [];
    this.exchange = { units: 0, sent: 0, heard: 0 };
  }

  private takeColumn(column: Column): void {
    const findings = this.destriper.push(column).flatMap((unit) => this.takeUnit(unit));
    if (this.exchange.heard === 0) return;
    for (const { kind, text } of [...findings, ...this.rules.push(column, findings)]) {
      if (kind === 'violation') this.violations.push(text);
    }
  }

  private takeUnit(unit: Unit): Finding[] {
    const { exchange } = this;
    const controls = unit.kind === 'symbol' ? controlsOf('serial', unit.bits) : [];
    if (controls?.[0]?.kind === 'status') exchange.heard++;
    const isBad = controls === undefined || unit.kind === 'fault';
    if (isBad && exchange.heard < statusesToHear) exchange.heard = 0;
    if (exchange.heard === 0) return [];
    this.link.receive(unit);
    return this.checker.push('b', unit);
  }

  private nextColumn(): Column {
    if (this.state === 'silent') return [idles.K];
    this.sinceCompensation++;
    const { idleGenerator } = this;
    if (this.columns.length === 0 && !idleGenerator.isCompensating) this.refill();
    const column = this.columns.shift();
    if (column === undefined) return [idleGenerator.next()];
    idleGenerator.interrupt();
    return column;
  }

  private refill(): void {
    const { link } = this;
    const isDue = this.sinceCompensation > columnsBetweenCompensations;
    const mayIdle = !link.isUp || (link.isBetweenPackets && !this.checker.isInPacket('a'));
    if (mayIdle && isDue) {
      this.sinceCompensation = 0;
      return this.idleGenerator.compensate();
    }
    if (mayIdle && this.idlesOwed > 0) {
      this.idlesOwed--;
      return;
    }
    if (!this.isInitialized) return;

    const unit = link.isUp ? link.transmit(isDue || this.idlesOwed > 0) : this.startUpUnit();
    this.checker.push('a', unit);
    const isStriped = this.state === 'fourLanes';
    this.columns =
      unit.kind === 'idle'
        ? Array<undefined>(isStriped ? 1 : 4).fill(undefined)
        : columnsOf(charactersOf(unit), isStriped);
  }

  private startUpUnit(): Unit {
    const { exchange, link } = this;
    const spacing = exchange.heard === 0 ? unitsBetweenStatuses : 4;
    if (++exchange.units % spacing !== 0) return idleUnit;
    if (exchange.heard > 0) exchange.sent++;
    link.setUp(exchange.sent >= statusesToSend && exchange.heard >= statusesToHear);
    return symbolOf('serial', { kind: 'status', ackId: link.input.expected });
  }
}
