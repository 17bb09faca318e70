import { range } from '@ip/common';
import { isStopband, type Band } from './bands.js';
import { designLimits, type Design } from './design.js';
import { ConvergenceRefusal, equiripple } from './remez/remez.js';
import type { Target } from './specification.js';

export interface Attempt {
  readonly design: Design;
  /** As a multiple of what the specification allows. */
  readonly error: number;
}

/** The bands, with stopbands widened until no transition is wider than `widest`. */
function narrowed(bands: readonly Band[], widest: number): Band[] {
  return bands.map((band, index) => {
    if (!isStopband(band)) return band;
    const from = Math.min(band.from, (bands[index - 1]?.to ?? 0) + widest);
    const to = Math.max(band.to, (bands[index + 1]?.from ?? 0.5) - widest);
    return { ...band, from, to };
  });
}

/** The real designs for one target, each length designed once. */
export class Lengths {
  private readonly known = new Map<number, Attempt | undefined>();
  /** A filter with gain at half of the rate cannot have an even length. */
  private readonly isOddOnly: boolean;

  constructor(private readonly target: Target) {
    this.isOddOnly = !isStopband(target.bands.at(-1)!);
  }

  /** Kaiser's estimate for an equiripple filter. */
  get estimate(): number {
    const [first, second] = this.target.weighted;
    const depthDb = 10 * Math.log10(first!.weight * second!.weight);
    return Math.max(3, Math.ceil((depthDb - 13) / this.decibelsPerTap + 1));
  }

  private get decibelsPerTap(): number {
    return 14.6 * this.target.transition;
  }

  /** The best design of this length; undefined if Remez finds none that stays down in the gaps. */
  attempt(length: number): Attempt | undefined {
    if (length < 2 || (this.isOddOnly && length % 2 === 0)) return undefined;
    if (!this.known.has(length)) this.known.set(length, this.design(length));
    return this.known.get(length);
  }

  meets(length: number): boolean {
    return (this.attempt(length)?.error ?? Infinity) <= 1;
  }

  /** The shortest length, up to `most`, whose real taps meet the target. */
  shortest(most: number): number | undefined {
    const odd = this.shortestFrom(this.guess(most), most);
    if (this.isOddOnly) return odd;
    // Of the even lengths, only a shorter one matters.
    const top = odd === undefined ? most - (most % 2) : odd - 1;
    return this.meets(top) ? this.shortestFrom(top, top) : odd;
  }

  /**
   * The lengths from `first` to half as much again at which to try narrower words: all of them for
   * a short filter, and ever fewer as each design takes longer.
   */
  beyond(first: number, most: number): number[] {
    const step = this.isOddOnly ? 2 : 1;
    const room = Math.floor((Math.min(most, 1.5 * first + 8) - first) / step);
    const count = Math.min(room, 64, Math.max(3, Math.floor(8e6 / first ** 2)));
    // The first few taps more save the most bits, so the steps start small.
    const extra = range(count).map((at) => at + 1 + ((at + 1) / count) ** 3 * (room - count));
    return [first, ...extra.map((steps) => first + step * Math.round(steps))];
  }

  private design(length: number): Attempt | undefined {
    const { target } = this;
    // Remez lets the gain soar in a transition that is wider than the length needs.
    const tried = new Set<string>();
    for (const ratio of [3, 2, 1.5, 1.2, 1]) {
      const bands = narrowed(target.weighted, ratio * target.transition * (1 + 1e-9));
      const key = JSON.stringify(bands);
      if (tried.has(key)) continue;
      tried.add(key);
      try {
        const design = target.rate.design(equiripple(length, 'symmetric', bands), target.bands);
        const error = target.errorOf(design);
        if (Number.isFinite(error)) return { design, error };
      } catch (error) {
        if (!(error instanceof ConvergenceRefusal)) throw error;
      }
    }
    return undefined;
  }

  /** An odd length near the shortest: the estimate, corrected by how far its design is off. */
  private guess(most: number): number {
    const odd = (length: number): number => Math.max(3, (Math.min(length, most) - 1) | 1);
    let length = odd(this.estimate);
    for (let round = 0; round < 3; round++) {
      const excessDb = 20 * Math.log10(this.attempt(length)?.error ?? 1);
      const change = Math.round(excessDb / this.decibelsPerTap);
      length = odd(length + Math.max(-(length >> 1), Math.min(length >> 1, change)));
    }
    return length;
  }

  /** Among lengths of the parity of `start`: brackets in growing steps, then bisects. */
  private shortestFrom(start: number, most: number): number | undefined {
    const limit = Math.min(most, 2 * start + 32, designLimits.optimisedTaps);
    const top = limit - Math.abs((limit - start) % 2);
    let [fails, meets] = [start, start];
    for (let step = 2; !this.meets(meets); step *= 2) {
      if (meets >= top) return undefined;
      [fails, meets] = [meets, Math.min(top, meets + step)];
    }
    for (let step = 2; this.meets(fails); step *= 2) {
      [meets, fails] = [fails, Math.max(start % 2, fails - step)];
    }
    while (meets - fails > 2) {
      const middle = fails + 2 * Math.floor((meets - fails) / 4);
      if (this.meets(middle)) meets = middle;
      else fails = middle;
    }
    return meets <= most ? meets : undefined;
  }
}
