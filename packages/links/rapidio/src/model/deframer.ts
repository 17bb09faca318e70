import { controlNames, isCancel } from './controls.js';
import type { Cancel, Cause, Control, Unit } from './controls.js';
import { bytesOfWords, wireLengths, type Format } from './packet.js';
import { controlsOf } from './units.js';

/** `end` is an end-of-packet or the next packet; `error` is a fault inside the packet. */
export type Ending = 'end' | Cancel | 'error' | 'overlong';

export type LinkEvent =
  | { readonly kind: 'control'; readonly control: Control }
  /** The first four bytes of a packet. */
  | { readonly kind: 'header'; readonly data: Uint8Array }
  | { readonly kind: 'packet'; readonly data: Uint8Array; readonly ending: Ending }
  | { readonly kind: 'error'; readonly cause: Cause; readonly text: string };

/** Finds the packets and symbols in the units of one direction. */
export class Deframer {
  private words: number[] | undefined;
  /** After an error, what is left of a packet is passed over until the next delimiter. */
  private isSkipping = false;

  constructor(private readonly format: Format) {}

  get isInPacket(): boolean {
    return this.words !== undefined;
  }

  push(unit: Unit): LinkEvent[] {
    const isSerial = this.format === 'serial';
    switch (unit.kind) {
      case 'idle':
        return isSerial && this.isInPacket ? this.fail('character', 'an idle in a packet') : [];
      case 'fault':
        return this.fail('character', isSerial ? 'a bad character' : 'bad S parity or framing');
      case 'data':
        return [...(unit.starts === true ? this.open() : []), ...this.takeWord(unit.bits)];
      case 'symbol': {
        const controls = controlsOf(this.format, unit.bits);
        if (controls === undefined) return this.fail('symbol', 'a corrupt symbol');
        return controls.flatMap((control) => [
          ...this.delimit(control),
          { kind: 'control', control } as const,
        ]);
      }
    }
  }

  /** For a link that went down. */
  abandon(): void {
    this.words = undefined;
    this.isSkipping = true;
  }

  private takeWord(bits: number): LinkEvent[] {
    const { words } = this;
    if (words === undefined) {
      const cause = this.format === 'serial' ? 'character' : 'general';
      return this.isSkipping ? [] : this.fail(cause, 'data outside a packet');
    }
    if (4 * words.length === wireLengths.max) {
      this.isSkipping = true;
      return this.close('overlong');
    }
    words.push(bits);
    return words.length === 1 ? [{ kind: 'header', data: bytesOfWords(words) }] : [];
  }

  private delimit({ kind }: Control): LinkEvent[] {
    if (kind === 'start') return this.open();
    if (kind !== 'end' && !isCancel(kind)) return [];
    const isStray = !this.isInPacket && !this.isSkipping && (kind === 'end' || kind === 'stomp');
    const events = isStray
      ? this.fail('general', `${controlNames[kind]} with no packet open`)
      : this.close(kind);
    this.isSkipping = false;
    return events;
  }

  private open(): LinkEvent[] {
    const events = this.close('end');
    this.words = [];
    this.isSkipping = false;
    return events;
  }

  private close(ending: Ending): LinkEvent[] {
    const { words } = this;
    this.words = undefined;
    return words === undefined ? [] : [{ kind: 'packet', data: bytesOfWords(words), ending }];
  }

  private fail(cause: Cause, text: string): LinkEvent[] {
    this.isSkipping = true;
    return [...this.close('error'), { kind: 'error', cause, text }];
  }
}
