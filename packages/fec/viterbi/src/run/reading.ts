import { refusalIn, type Chunk } from '@ip/trellis';
import type { Steps } from '../model/search.js';

/** Steps of one block, with as many values each as its code takes. */
export interface FileSteps extends Chunk, Steps {
  readonly sectors?: Uint8Array;
}

export type Note = (message: string) => void;

/** Watches for an encoder's 0 and 1, which as soft symbols would both mean a weak 0. */
export class BitWatch {
  private seen = 0;

  see(values: ArrayLike<number>): void {
    for (let index = 0; index < values.length && this.seen >>> 1 === 0; index++) {
      this.seen |= values[index]!;
    }
  }

  check(name: string): void {
    if (this.seen !== 1) return;
    throw refusalIn(
      name,
      'every value is 0 or 1, and as soft symbols both stand for a 0 bit; ' +
        'set inputKind=bits for coded bits, or inputKind=soft to decode them as they are',
    );
  }
}
