import { nextState, outputTable, type Code, type Termination } from './code.js';

/** Encodes a stream of bits into a word a step, not yet punctured. */
export class Encoder {
  private readonly table: Uint8Array;

  constructor(
    readonly code: Code,
    public state = 0,
  ) {
    this.table = outputTable(code);
  }

  /** Only bit 0 of each input counts, so the uncoded bit of TCM may ride above it. */
  push(bits: Uint8Array, words: Uint8Array = new Uint8Array(bits.length)): Uint8Array {
    const { table } = this;
    const top = this.code.constraintLength - 1;
    let { state } = this;
    for (let step = 0; step < bits.length; step++) {
      const register = ((bits[step]! & 1) << top) | state;
      words[step] = table[register]!;
      state = register >> 1;
    }
    this.state = state;
    return words;
  }
}

/** The state that these bits leave behind, from state 0. */
export function stateAfter(code: Code, bits: Uint8Array): number {
  const last = bits.subarray(Math.max(0, bits.length - code.constraintLength));
  return last.reduce((state, bit) => nextState(code, state, bit & 1), 0);
}

export interface EncodedBlock {
  /** The input of every step, so with the tail where there is one. */
  readonly bits: Uint8Array;
  readonly words: Uint8Array;
  readonly startState: number;
  readonly endState: number;
}

/** Encodes one whole block. A tail-biting one needs `constraintLength - 1` bits or more. */
export function encodeBlock(code: Code, data: Uint8Array, termination: Termination): EncodedBlock {
  const tail = termination === 'terminated' ? code.constraintLength - 1 : 0;
  const bits = new Uint8Array(data.length + tail);
  bits.set(data);
  const startState = termination === 'tailBiting' ? stateAfter(code, data) : 0;
  const encoder = new Encoder(code, startState);
  const words = encoder.push(bits);
  return { bits, words, startState, endState: encoder.state };
}
