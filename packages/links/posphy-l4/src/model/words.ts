// A bus word is a number: `dat` in bits 15 to 0, and `ctl` in bit 16.

export const controlLine = 0x1_0000;
export const idleWord = controlLine | 0x000f;
export const trainingControlWord = controlLine | 0x0fff;
export const trainingDataWord = 0xf000;
/** Words in each half of a training pattern. */
export const trainingHalf = 10;
/** A burst with no end of packet is a multiple of this many bytes. */
export const blockBytes = 16;
/** The least distance between two starts of packet, in words. */
export const sopSpacing = 8;

const endings = ['none', 'abort', 'even', 'odd'] as const;

/** How a control word ends the burst before it. */
export type Ending = (typeof endings)[number];

export interface ControlWord {
  readonly kind: 'idle' | 'training' | 'reserved' | 'start' | 'continuation';
  readonly ending: Ending;
  readonly port: number;
}

export const isControl = (word: number): boolean => word >= controlLine;

export function readControl(word: number): ControlWord {
  const hasPayload = (word & 0x8000) !== 0;
  const hasSop = (word & 0x1000) !== 0;
  const port = (word >> 4) & 0xff;
  if (hasSop && !hasPayload) return { kind: 'reserved', ending: 'none', port };

  const ending = endings[(word >> 13) & 3]!;
  if (hasPayload) return { kind: hasSop ? 'start' : 'continuation', ending, port };
  return { kind: ending === 'none' && port === 0xff ? 'training' : 'idle', ending, port };
}

/** A control word with ones in place of its parity. With no `opening` it is an idle. */
export function controlWord(ending: Ending, opening?: { port: number; sop: boolean }): number {
  const header = opening === undefined ? 0 : (opening.sop ? 0x9000 : 0x8000) | (opening.port << 4);
  return idleWord | (endings.indexOf(ending) << 13) | header;
}

/** Takes a word into a DIP-4 sum, which is 0 after each control word. Its direction is unconfirmed. */
export function addToDip4(sum: number, word: number): number {
  const folded = word ^ (word >> 4) ^ (word >> 8) ^ (word >> 12);
  // The control line never reaches the low nibble.
  return ((sum >> 1) ^ (sum << 3) ^ folded) & 0xf;
}
