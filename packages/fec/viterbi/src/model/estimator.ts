import { countOnes, outputTable } from '@ip/trellis';
import type { ViterbiConfig } from '../config.js';
import { ByteQueue } from './byte-queue.js';
import { placesOf, type Reading, type Steps } from './search.js';

const onesIn = Uint8Array.from({ length: 128 }, (_, word) => countOnes(word));

/** Re-encodes the output, and counts the input symbols whose sign disagrees. */
export class Estimator {
  count = 0;
  /** The re-encoder's. */
  state = 0;
  private readonly tables: Uint8Array[];
  /** For each step whose bit has not left: its code set, its signs, and which of them count. */
  private readonly waiting = new ByteQueue();

  constructor(private readonly config: ViterbiConfig) {
    this.tables = config.codes.map(outputTable);
  }

  receive(reading: Reading, { symbols, erased }: Steps, from: number, to: number): void {
    const { fields, softBits, codes } = this.config;
    const places = reading.code.mode === 'tcm' ? [] : placesOf(reading, fields);
    const codeSet = codes.indexOf(reading.code);
    const records = this.waiting.append(3 * (to - from));
    for (let step = from, at = 0; step < to; step++, at += 3) {
      let signs = 0;
      let counted = 0;
      for (const place of places) {
        const index = step * fields + place;
        signs = (signs << 1) | ((symbols[index]! >> (softBits - 1)) & 1);
        counted = (counted << 1) | (erased === undefined ? 1 : 1 - erased[index]!);
      }
      records[at] = codeSet;
      records[at + 1] = signs;
      records[at + 2] = counted;
    }
  }

  /** `counts` receives the count after each bit. */
  compare(bits: Uint8Array, counts?: number[]): void {
    const most = 2 ** this.config.errorCountBits - 1;
    const records = this.waiting.take(3 * bits.length);
    for (let index = 0, at = 0; index < bits.length; index++, at += 3) {
      const words = this.tables[records[at]!]!;
      const register = bits[index]! * (words.length >> 1) + this.state;
      const wrong = (words[register]! ^ records[at + 1]!) & records[at + 2]!;
      this.count = Math.min(most, this.count + onesIn[wrong]!);
      this.state = register >> 1;
      counts?.push(this.count);
    }
  }
}
