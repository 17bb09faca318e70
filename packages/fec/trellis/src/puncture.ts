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
  /** Where in the pattern the next step starts. */
  private place = 0;
  private held = new Int16Array(0);

  constructor(private readonly code: Code) {
    this.pattern = serialPattern(code);
    this.outputs = code.polynomials.length;
  }

  /** Symbols that wait for the rest of their step. */
  get pending(): number {
    return this.held.length;
  }

  /** The symbols that the next step is sent as. */
  get nextStepSize(): number {
    return this.sentIn(this.place);
  }

  push(received: Int16Array): Required<SoftSteps> {
    const serial = new Int16Array(this.held.length + received.length);
    serial.set(this.held);
    serial.set(received, this.held.length);

    const { pattern } = this;
    const length = this.wholeSteps(serial.length) * this.outputs;
    const symbols = new Int16Array(length);
    const erased = new Uint8Array(length);
    let { place } = this;
    let used = 0;
    for (let index = 0; index < length; index++) {
      if (pattern[place] === 1) symbols[index] = serial[used++]!;
      else erased[index] = 1;
      if (++place === pattern.length) place = 0;
    }
    this.place = place;
    this.held = serial.slice(used);
    return { symbols, erased };
  }

  private sentIn(place: number): number {
    return this.pattern.subarray(place, place + this.outputs).reduce((sum, sent) => sum + sent);
  }

  private wholeSteps(available: number): number {
    const period = this.code.keep.length;
    const sentInPeriod = sentCount(this.code, period);
    let steps = Math.floor(available / sentInPeriod) * period;
    let left = available % sentInPeriod;
    for (let place = this.place; left >= this.sentIn(place); steps++) {
      left -= this.sentIn(place);
      place = (place + this.outputs) % this.pattern.length;
    }
    return steps;
  }
}
