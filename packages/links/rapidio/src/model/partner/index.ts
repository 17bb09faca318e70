import { idleUnit, type Control, type Unit } from '../controls.js';
import { Deframer, type Ending } from '../deframer.js';
import type { Format } from '../packet.js';
import { controlsIn, dataUnits, symbolOf } from '../units.js';
import { InputSide, type InputPolicy, type Verdict } from './input.js';
import { OutputSide } from './output.js';

export type { Verdict } from './input.js';

export interface PartnerOptions {
  /** For an acknowledgement or a link-response, in units sent. */
  readonly timeout?: number;
}

/** The rule is 256 units, of which a port may fill a few itself. */
const unitsBetweenStatuses = 200;

/**
 * One end of the link protocol, a unit at a time. Left alone it keeps every rule; its hooks and
 * flags make it break them. Times are counts of the units that it has sent.
 */
export class LinkPartner implements InputPolicy {
  readonly input: InputSide;
  readonly output: OutputSide;
  /** Every control that came, but for statuses and idles. */
  readonly heard: { at: number; control: Control }[] = [];
  /** Every packet that came, accepted or not. */
  readonly arrivals: { at: number; data: Uint8Array; ending: Ending }[] = [];
  now = 0;
  isUp = true;
  /** Acknowledgements and link-responses wait. */
  holdsReplies = false;
  /** It logs what comes, and acts on none of it. */
  isMute = false;
  hasRoom: (priority: number) => boolean = () => true;
  judge: (wire: Uint8Array) => Verdict = () => 'accept';
  /** Replaces a unit on its way out, unless it gives undefined. */
  tamper: ((unit: Unit, controls: Control[]) => Unit | Unit[] | undefined) | undefined;

  private readonly deframer: Deframer;
  private readonly injected: Unit[] = [];
  /** What is left to send of the open packet. */
  private rest: Unit[] | undefined;
  private statusAt = 0;
  private resetsInARow = 0;

  constructor(
    readonly format: Format,
    { timeout = 4000 }: PartnerOptions = {},
  ) {
    this.input = new InputSide(format, this);
    this.output = new OutputSide(format, timeout);
    this.deframer = new Deframer(format);
  }

  /** The wire bytes of the packets that it accepted. */
  get delivered(): Uint8Array[] {
    return this.input.delivered;
  }

  get isBetweenPackets(): boolean {
    return this.rest === undefined && this.injected.length === 0;
  }

  /** It has nothing to send, and waits for nothing. */
  get isSettled(): boolean {
    const { input, output } = this;
    const pending = output.waiting + output.outstanding.length + input.replies.length;
    return pending === 0 && this.isBetweenPackets && output.state === 'ok';
  }

  send(user: Uint8Array): void {
    this.output.queue(user);
  }

  /** These go out next as they are, even in a packet. */
  inject(...units: Unit[]): void {
    this.injected.push(...units);
  }

  /** While `isPaused`, no packet starts. */
  transmit(isPaused = false): Unit {
    this.now++;
    if (this.injected.length === 0) {
      const unit = this.nextUnit(isPaused);
      const instead = this.tamper?.(unit, controlsIn(this.format, unit));
      if (instead === undefined) return unit;
      this.injected.unshift(...[instead].flat());
    }
    return this.injected.shift() ?? this.filler();
  }

  receive(unit: Unit): void {
    for (const event of this.deframer.push(unit)) {
      const control = event.kind === 'control' ? event.control : undefined;
      if (control?.kind === 'status') continue;
      if (control !== undefined) this.heard.push({ at: this.now, control });
      if (event.kind === 'packet') {
        this.arrivals.push({ at: this.now, data: event.data, ending: event.ending });
      }
      if (this.isMute) continue;

      this.input.take(event);
      if (control !== undefined) this.output.obey(control);
      this.resetsInARow = control?.kind === 'reset' ? this.resetsInARow + 1 : 0;
      if (this.resetsInARow === 4) this.reset();
    }
  }

  /** Empties its queues and zeroes its ackIDs. */
  reset(): void {
    this.input.reset();
    this.output.reset();
    this.rest = undefined;
    this.resetsInARow = 0;
  }

  /** A port says this as it loses its line and regains it. Packets and ackIDs are kept. */
  setUp(isUp: boolean): void {
    if (isUp === this.isUp) return;
    this.isUp = isUp;
    const { output } = this;
    if (!isUp) {
      this.rest = undefined;
      this.deframer.abandon();
    } else if (output.outstanding.length > 0 || output.state !== 'ok') {
      output.recover();
    }
  }

  private nextUnit(isPaused: boolean): Unit {
    const request = this.output.tick();
    if (request !== undefined) {
      this.rest = undefined;
      return this.command(request);
    }
    const isSerial = this.format === 'serial';
    const mayShareSymbol = isSerial && this.rest?.length === 0;
    const reply = mayShareSymbol ? undefined : this.takeReply();
    if (reply !== undefined) return symbolOf(this.format, reply);
    if (isSerial && this.now - this.statusAt > unitsBetweenStatuses) return this.filler();
    return this.rest?.shift() ?? this.delimit(isPaused);
  }

  private delimit(isPaused: boolean): Unit {
    const wasOpen = this.rest !== undefined;
    const wire = isPaused ? undefined : this.output.start();
    this.rest = wire && dataUnits(this.format, wire);
    if (this.rest === undefined) return wasOpen ? this.command({ kind: 'end' }) : idleUnit;
    return this.format === 'serial' ? this.command({ kind: 'start' }) : this.rest.shift()!;
  }

  private command(control: Control): Unit {
    if (this.format === 'parallel') return symbolOf('parallel', control);
    return symbolOf('serial', this.takeReply() ?? this.status(), control);
  }

  private takeReply(): Control | undefined {
    return this.holdsReplies ? undefined : this.input.replies.shift();
  }

  private status(): Control {
    this.statusAt = this.now;
    return { kind: 'status', ackId: this.input.expected };
  }

  /** What may stand anywhere, also in a packet. */
  private filler(): Unit {
    return this.format === 'serial' ? symbolOf('serial', this.status()) : idleUnit;
  }
}
