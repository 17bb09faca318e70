// Between units and the nine channels.
import { range } from '@ip/common';
import { faultUnit, idleUnit, type Unit } from '../controls.js';
import { decodeParallel, encodeParallel } from './symbols.js';

/** D0 to D7, then FRAME. Each has a clock's bits, the first on top. */
export type Channels = readonly number[];

export const channelCount = 9;
export const patternsInBurst = 256;
export const patternWords = [0xffffffff, 0] as const;

/** Four bytes of the line. */
export interface LineWord {
  readonly bits: number;
  /** FRAME changes with the first byte. */
  readonly toggles: boolean;
  /** FRAME changes with a later one. */
  readonly isMisframed?: boolean;
}

const idleBits = encodeParallel({ kind: 'status', ackId: 0 });
/** In a word's first byte. */
const [sBit, notSBit] = [31, 26];

export function lineWordOf(unit: Unit): LineWord {
  if (unit.kind === 'data') return { bits: unit.bits, toggles: unit.starts === true };
  if (unit.kind === 'fault') return { bits: (idleBits | (1 << notSBit)) >>> 0, toggles: true };
  return { bits: unit.kind === 'idle' ? idleBits : unit.bits, toggles: true };
}

export function unitOfLineWord({ bits, toggles, isMisframed }: LineWord): Unit {
  if (isMisframed === true) return faultUnit;
  if (!toggles) return { kind: 'data', bits };
  const s = (bits >>> sBit) & 1;
  if (s === ((bits >>> notSBit) & 1)) return faultUnit;
  if (s === 0) return { kind: 'data', bits, starts: true };
  return decodeParallel(bits)?.[0]?.kind === 'status' ? idleUnit : { kind: 'symbol', bits };
}

export class ChannelEncoder {
  private frame = 0;

  /** Takes a clock's words: one or two. */
  push(words: readonly LineWord[]): number[] {
    const channels = Array<number>(channelCount).fill(0);
    for (const { bits, toggles, isMisframed } of words) {
      if (toggles) this.frame ^= 1;
      for (const byte of range(4)) {
        const frame = this.frame ^ Number(isMisframed === true && byte === 1);
        const pins = (((bits >>> (24 - 8 * byte)) & 255) << 1) | frame;
        channels.forEach((earlier, pin) => {
          channels[pin] = (earlier << 1) | ((pins >> (channelCount - 1 - pin)) & 1);
        });
      }
    }
    return channels;
  }
}

/** For channels with no skew between them. */
export class ChannelDecoder {
  /** A word starts wherever FRAME changes. */
  isHunting = false;
  private frame = 0;
  private bytes = 0;
  private word = { bits: 0, toggles: false, isMisframed: false };

  /** `factor` is the bits of a channel in a clock. */
  constructor(private readonly factor: number) {}

  push(channels: Channels): LineWord[] {
    const words: LineWord[] = [];
    for (let place = this.factor - 1; place >= 0; place--) {
      const pins = channels.reduce((high, channel) => (high << 1) | ((channel >> place) & 1), 0);
      const toggles = (pins & 1) !== this.frame;
      this.frame = pins & 1;
      if (toggles && this.isHunting) this.bytes = 0;
      if (this.bytes === 0) this.word = { bits: 0, toggles, isMisframed: false };
      else if (toggles) this.word.isMisframed = true;

      this.word.bits = ((this.word.bits << 8) | (pins >> 1)) >>> 0;
      this.bytes = (this.bytes + 1) % 4;
      if (this.bytes === 0) words.push(this.word);
    }
    return words;
  }
}
