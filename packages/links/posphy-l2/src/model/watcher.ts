import { Credit, hasAddresses, isPolled, isTransmit, WordRules } from '@ip/posphy';
import type { Bus, BusEvent, BusWatcher, Lines, Pin } from '@ip/posphy';
import { nullAddress, pins } from '../pins.js';

/** Decodes a level 2 bus, as its sending end has it, and checks its rules. */
export class Level2Watcher implements BusWatcher {
  readonly credit: Credit;
  /** The channel that the last clock's address named. */
  polled: number | undefined;
  /** The channel that the last clock wrote or read. */
  enabled: number | undefined;
  private readonly rules: WordRules;
  private readonly sharedPins: Pin[];
  private selection = nullAddress;
  private wasIdle = true;
  /** The channel whose `rval` has fallen, for as long as it stays selected. */
  private stopped: number | undefined;

  constructor(private readonly bus: Bus) {
    this.credit = new Credit(bus);
    this.rules = new WordRules(bus);
    this.sharedPins = pins(bus).filter(({ drivenWhile }) => drivenWhile !== undefined);
  }

  clock(lines: Readonly<Lines>): BusEvent {
    const event: BusEvent = { breaches: [] };
    const address = isPolled(this.bus) ? this.selection : lines.adr;
    const enabled = lines.enb === 0 ? this.channelAt(address) : undefined;
    if (lines.enb === 0 && this.wasIdle && hasAddresses(this.bus)) event.address = address;

    this.checkDrivers(lines, event);
    if (isTransmit(this.bus)) this.transmit(lines, enabled, event);
    else this.receive(lines, enabled, event);

    if (lines.enb === 1) this.selection = lines.adr;
    this.wasIdle = lines.enb === 1;
    this.polled = this.channelAt(lines.adr);
    this.enabled = enabled;
    return event;
  }

  private channelAt(address: number): number | undefined {
    const { baseAddress, channels } = this.bus;
    if (!hasAddresses(this.bus)) return 0;
    const channel = address - baseAddress;
    return channel >= 0 && channel < channels.length ? channel : undefined;
  }

  private checkDrivers(lines: Readonly<Lines>, { breaches }: BusEvent): void {
    for (const { line, name, drivenWhile } of this.sharedPins) {
      const isDue = (drivenWhile === 'polledDriven' ? this.polled : this.enabled) !== undefined;
      const isDriven = lines[drivenWhile!] === 1;
      if (isDriven !== isDue)
        breaches.push(`${name} is ${isDue ? 'not driven' : 'driven out of turn'}`);
      else if (!isDriven && lines[line] !== 0) breaches.push(`${name} is not 0 while released`);
    }
  }

  private transmit(lines: Readonly<Lines>, enabled: number | undefined, event: BusEvent): void {
    const { bus, credit } = this;
    if (isPolled(bus)) {
      credit.show(this.polled, lines.polled, 1);
      if (bus.status === 'polled') credit.show(this.enabled, lines.selected);
    } else {
      bus.channels.forEach((_, channel) => credit.show(channel, (lines.direct >> channel) & 1));
    }
    if (lines.enb === 0) {
      if (enabled === undefined) event.breaches.push('a word for no port');
      this.rules.note(event, enabled, lines);
    }
    credit.spend(event);
  }

  private receive(lines: Readonly<Lines>, enabled: number | undefined, event: BusEvent): void {
    const answerer = this.enabled;
    if (lines.val === 1 && answerer === undefined) event.breaches.push('rval is high unasked');
    if (lines.val === 1 && answerer !== undefined) {
      if (answerer === this.stopped) event.breaches.push('rval rose again with no new selection');
      this.rules.note(event, answerer, lines);
    }
    const hasFallen = lines.val === 0 || lines.eop === 1;
    this.stopped = hasFallen && enabled === answerer ? answerer : undefined;
  }
}
