// The sizes in bytes that go with one side of one channel, checked and turned into words.
import { leastDepthFor, type Marks } from '@ip/atlantic';
import { leastLateWords, spareWords } from './joining.js';
import type { Settings } from './settings.js';
import type { Fifo } from './structure.js';

const names = {
  a: { threshold: 'threshold', burst: 'burst', remoteBurst: 'remoteBurst' },
  b: { threshold: 'bThreshold', burst: 'bBurst', remoteBurst: 'bRemoteBurst' },
} as const;

const usual = { threshold: 128, burst: 64, lateWords: 4 };
const leastBurstWords = 4;
const leastFifoWords = 16;
const fixedBurstMarginWords = 5;

export type FifoSize = Pick<Fifo, 'width' | 'depth'>;

export function fifoSizeOf(settings: Settings, channel: number, width: number): FifoSize {
  const bytes = settings.get('fifoBytes', channel);
  const least = (leastFifoWords * width) / 8;
  if (!Number.isInteger(Math.log2(bytes)) || bytes < least) {
    settings.refuse('fifoBytes', bytes, `it must be a power of two from ${least}`, channel);
  }
  return { width, depth: (8 * bytes) / width };
}

export class SideSizes {
  constructor(
    private readonly settings: Settings,
    private readonly side: 'a' | 'b',
    private readonly channel: number,
  ) {}

  /** In FIFO words. A PHY sink must have room for what any link sends late. */
  marks({ width, depth }: FifoSize, isPhySink: boolean): Marks {
    const least = isPhySink ? leastLateWords + spareWords : leastBurstWords;
    const usualThreshold = Math.min((8 * usual.threshold) / width, depth / 2);
    const threshold = this.words('threshold', width, usualThreshold, [least, depth - 1]);
    const usualBurst = Math.min((8 * usual.burst) / width, threshold);
    return { threshold, burst: this.words('burst', width, usualBurst, [least, threshold]) };
  }

  /** In bus words, where there is no FIFO to take it from. */
  turnWords(width: number): number {
    return this.words('burst', width, (8 * usual.burst) / width, [leastBurstWords, Infinity]);
  }

  /** In bus words. */
  lateWords(width: number, least: number): number {
    return this.words('remoteBurst', width, usual.lateWords, [least, Infinity]);
  }

  checkFixedBurst({ threshold, burst }: Marks, fifoWidth: number, lateBytes: number): void {
    const bytes = (burst * fifoWidth) / 8;
    const most = ((threshold - fixedBurstMarginWords) * fifoWidth) / 8;
    const { remoteBurst, threshold: thresholdName } = names[this.side];
    if (bytes < lateBytes) {
      this.refuse(
        'burst',
        bytes,
        `a fixed burst is at least ${remoteBurst}, which is ${lateBytes}`,
      );
    }
    if (bytes > most) {
      const rule = `at most ${thresholdName} less ${fixedBurstMarginWords} FIFO words`;
      this.refuse('burst', bytes, `a fixed burst is ${rule}, which is ${Math.max(most, 0)}`);
    }
  }

  private words(
    key: keyof typeof names.a,
    width: number,
    usualWords: number,
    [least, most]: readonly [number, number],
  ): number {
    const size = width / 8;
    const bytes = this.settings.get(names[this.side][key], this.channel) ?? usualWords * size;
    if (bytes % size === 0 && bytes >= least * size && bytes <= most * size) return bytes / size;
    const span = `from ${least * size}${most === Infinity ? '' : ` to ${most * size}`}`;
    return this.refuse(key, bytes, `it must be ${span} bytes, in whole words of ${size}`);
  }

  private refuse(key: keyof typeof names.a, found: number, rule: string): never {
    return this.settings.refuse(names[this.side][key], found, rule, this.channel);
  }
}

/** Refuses marks with which the writer could wait for space while the reader waits for data. */
export function checkProgress(
  settings: Settings,
  channel: number,
  { width, depth, aMarks, bMarks }: Fifo,
  dualClock: boolean,
): void {
  if (bMarks === undefined) return;
  const least = leastDepthFor(aMarks, bMarks, dualClock);
  if (depth >= least) return;
  const [found, needed] = [depth, least].map((words) => (words * width) / 8);
  const rule = `both flags could then stay low: threshold, burst, bThreshold and bBurst need ${needed}`;
  settings.refuse('fifoBytes', found, rule, channel);
}
