import {
  Credit,
  hasAddresses,
  isPolled,
  isTransmit,
  parityOf,
  wordLines,
  WordRules,
} from '@ip/posphy';
import type { Bus, BusEvent, BusWatcher, Lines } from '@ip/posphy';

const heldLines = [...wordLines, 'val', 'sx'] as const;

/** Decodes a level 3 bus, as its sending end has it, and checks its rules. */
export class Level3Watcher implements BusWatcher {
  readonly credit: Credit;
  /** The channel that the last address cycle named, if there is such a channel. */
  selected: number | undefined;
  private readonly rules: WordRules;
  /** What the last two clocks showed, the earlier first. */
  private past: { lines: Lines; selected: number | undefined }[] = [];
  private justEnded = false;

  constructor(private readonly bus: Bus) {
    this.credit = new Credit(bus);
    this.rules = new WordRules(bus);
    this.selected = hasAddresses(bus) ? undefined : 0;
  }

  clock(lines: Readonly<Lines>): BusEvent {
    const event: BusEvent = { breaches: [] };
    if (isTransmit(this.bus)) this.transmit(lines, event);
    else this.receive(lines, event);
    this.past = [this.past[1]!, { lines: { ...lines }, selected: this.selected }];
    return event;
  }

  private transmit(lines: Readonly<Lines>, event: BusEvent): void {
    const { bus, credit } = this;
    const [twoBack] = this.past;
    if (!isPolled(bus)) {
      bus.channels.forEach((_, channel) => credit.show(channel, (lines.direct >> channel) & 1));
    } else if (twoBack !== undefined) {
      credit.show(twoBack.lines.adr, lines.polled, 2);
      if (bus.status === 'polled') credit.show(twoBack.selected, lines.selected);
    }
    if (lines.enb === 0) this.word(lines, event);
    else if (lines.sx === 1) this.address(lines, event);
    credit.spend(event);
  }

  private receive(lines: Readonly<Lines>, event: BusEvent): void {
    const [twoBack, oneBack] = this.past;
    if (twoBack === undefined || oneBack === undefined) return;
    if (twoBack.lines.enb === 1) {
      const shown = lines.val + lines.sx + oneBack.lines.val + oneBack.lines.sx > 0;
      if (shown && heldLines.some((line) => lines[line] !== oneBack.lines[line])) {
        event.breaches.push('an output changed two clocks after renb was high');
      }
      return;
    }
    if (lines.val === 1) {
      if (lines.sx === 1) event.breaches.push('rsx and rval are both high');
      if (this.justEnded) event.breaches.push('no gap after the end of a packet');
      this.word(lines, event);
    } else if (lines.sx === 1) this.address(lines, event);
    this.justEnded = lines.val === 1 && lines.eop === 1;
  }

  private word(lines: Readonly<Lines>, event: BusEvent): void {
    if (this.selected === undefined) event.breaches.push('a word for no port');
    this.rules.note(event, this.selected, lines);
  }

  private address({ dat, prty }: Readonly<Lines>, event: BusEvent): void {
    event.address = dat & 255;
    this.selected = event.address < this.bus.channels.length ? event.address : undefined;
    if (prty !== parityOf(this.bus, dat)) event.breaches.push('wrong parity on an address');
  }
}
