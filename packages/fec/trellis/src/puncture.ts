import { sentCount, type Code } from './code.js';

/** For each symbol of one period, step by step: 1 if it is sent. */
export function serialPattern(code: Code): Uint8Array {
  return Uint8Array.from(
    code.keep.flatMap((_, column) => code.puncture.map((row) => Number(row[column]))),
  );
}

/** The sent bits of these words in order of transmission. `firstStep` counts from the block's start. */
export function punctureWords(code: Code, words: Uint8Array, firstStep = 0): Uint8Array {
  const { keep } = code;
  const top = code.polynomials.length - 1;
  const length = sentCount(code, firstStep + words.length) - sentCount(code, firstStep);
  const sent = new Uint8Array(length);
  let column = firstStep % keep.length;
  let filled = 0;
  for (let step = 0; step < words.length; step++) {
    const word = words[step]!;
    const kept = keep[column]!;
    for (let place = top; place >= 0; place--) {
      if (((kept >> place) & 1) === 1) sent[filled++] = (word >> place) & 1;
    }
    if (++column === keep.length) column = 0;
  }
  return sent;
}

/** Whole steps of soft symbols: N for each, in the order of the polynomials. */
export interface SoftSteps {
  readonly symbols: Int16Array;
  /** A flag for each symbol, 1 where it is erased. Absent means that none is. */
  readonly erased?: Uint8Array;
}

/** Turns the soft symbols of one block, as they were sent, into steps with erasures. */
export class Depuncturer {
  private readonly pattern: Uint8Array;
  private readonly outputs: number;
  /** For each sent symbol of the pattern, how far on the next one is. */
  private readonly strides: Uint8Array;
  private readonly reuse: boolean;
  /** The step that is not yet whole, and then the rest of what `push` last filled. */
  private symbols = new Int16Array(0);
  private erased = new Uint8Array(0);
  private unfinishedAt = 0;
  /** Where in the pattern that step starts. */
  private place = 0;
  /** Which of the pattern's sent symbols comes next, and how far into that step it goes. */
  private phase = 0;
  private offset: number;

  /** With `reuse`, each push overwrites the result of the one before. */
  constructor(code: Code, { reuse = false }: { readonly reuse?: boolean } = {}) {
    const pattern = serialPattern(code);
    const sentAt = [...pattern.keys()].filter((place) => pattern[place] === 1);
    const nextAfter = (phase: number): number => sentAt[phase + 1] ?? pattern.length + sentAt[0]!;
    this.strides = Uint8Array.from(sentAt, (place, phase) => nextAfter(phase) - place);
    this.pattern = pattern;
    this.outputs = code.polynomials.length;
    this.offset = sentAt[0]!;
    this.reuse = reuse;
  }

  /** Symbols that wait for the rest of their step. */
  get pending(): number {
    return this.sentAmong(this.offset);
  }

  /** The symbols that the next step is sent as. */
  get nextStepSize(): number {
    return this.sentAmong(this.outputs);
  }

  /** `lost` flags those of the received symbols that are erased too. */
  push(received: Int16Array, lost?: Uint8Array): Required<SoftSteps> {
    this.makeRoom((Math.ceil(received.length / this.strides.length) + 1) * this.pattern.length);
    const { symbols, erased, strides, outputs } = this;
    let { phase, offset } = this;
    for (let index = 0; index < received.length; index++) {
      symbols[offset] = received[index]!;
      erased[offset] = lost === undefined ? 0 : lost[index]!;
      offset += strides[phase]!;
      if (++phase === strides.length) phase = 0;
    }
    this.phase = phase;
    this.offset = offset % outputs;
    const length = (this.unfinishedAt = offset - this.offset);
    this.place = (this.place + length) % this.pattern.length;
    return { symbols: symbols.subarray(0, length), erased: erased.subarray(0, length) };
  }

  /** Starts the arrays with the unfinished step, and erases the rest. */
  private makeRoom(length: number): void {
    const held = [this.unfinishedAt, this.unfinishedAt + this.offset] as const;
    const [symbols, erased] = [this.symbols.slice(...held), this.erased.slice(...held)];
    if (!this.reuse || this.symbols.length < length) {
      this.symbols = new Int16Array(length);
      this.erased = new Uint8Array(length);
    }
    this.symbols.fill(0, 0, length).set(symbols);
    this.erased.fill(1, 0, length).set(erased);
  }

  private sentAmong(count: number): number {
    return this.pattern
      .subarray(this.place, this.place + count)
      .reduce((sum, sent) => sum + sent, 0);
  }
}
