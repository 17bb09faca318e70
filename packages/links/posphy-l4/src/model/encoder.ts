import { addToDip4, controlWord, isControl, sopSpacing, trainingHalf } from './words.js';
import { trainingControlWord, trainingDataWord, type Ending } from './words.js';

/** The unbroken data after one payload control word. */
export interface Burst {
  readonly port: number;
  readonly sop: boolean;
  readonly eop: boolean;
  /** Going out, with `eop`, it is an abort. Coming in, it is the mark on its last word. */
  readonly err: boolean;
  readonly data: Uint8Array;
}

function endingOf({ eop, err, data }: Burst): Ending {
  if (!eop) return 'none';
  if (err) return 'abort';
  return data.length % 2 === 0 ? 'even' : 'odd';
}

/** Puts bursts, idles and training on the bus. */
export class BusEncoder {
  /** Words so far. */
  position = 0;
  private sum = 0;
  private ending: Ending = 'none';
  private lastSop = -sopSpacing;

  /** Every burst's data, and every training pattern, starts at a multiple of `alignment` words. */
  constructor(
    private readonly emit: (word: number) => void,
    private readonly alignment = 1,
  ) {}

  /** Its end is told by whatever is sent next. */
  burst(burst: Burst): void {
    const { sop, data } = burst;
    const isEarly = (): boolean => sop && this.position < this.lastSop + sopSpacing;
    while (isEarly() || (this.position + 1) % this.alignment !== 0) this.idle();
    if (sop) this.lastSop = this.position;

    this.send(controlWord(this.ending, burst));
    for (let at = 0; at < data.length; at += 2) this.send((data[at]! << 8) | (data[at + 1] ?? 0));
    this.ending = endingOf(burst);
  }

  idle(count = 1): void {
    for (let sent = 0; sent < count; sent++) this.send(controlWord(this.ending));
  }

  train(patterns: number): void {
    do this.idle();
    while (this.position % this.alignment !== 0);
    for (let half = 0; half < 2 * patterns; half++) {
      const word = half % 2 === 0 ? trainingControlWord : trainingDataWord;
      for (let sent = 0; sent < trainingHalf; sent++) this.send(word);
    }
  }

  private send(word: number): void {
    const sum = addToDip4(this.sum, word);
    this.position++;
    this.ending = 'none';
    this.sum = isControl(word) ? 0 : sum;
    this.emit(isControl(word) ? (word & ~0xf) | sum : word);
  }
}
