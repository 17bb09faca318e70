import { ParameterRefusal, Refusal } from '@ip/common';
import { checkForcedZeros, isStopband } from './bands.js';
import { checkChoice, checkWhole, designLimits } from './design.js';
import { Lengths } from './lengths.js';
import { measure } from './measure.js';
import { quantiseDesign, type QuantisedDesign, type Scaling } from './quantised.js';
import { Target, type Specification } from './specification.js';

export interface SearchOptions extends Specification {
  /** Fixes the length. */
  readonly taps?: number;
  /** Fixes the bits in a tap. */
  readonly width?: number;
  /** With neither fixed, what is made least: taps (the default), bits, or their product. */
  readonly minimise?: 'taps' | 'width' | 'product';
  readonly scaling?: Scaling;
}

export interface TradeOff {
  readonly taps: number;
  readonly width: number;
}

export interface SearchResult extends QuantisedDesign {
  /** With neither fixed, the sizes that meet the specification, each longer and narrower. */
  readonly tradeOffs: readonly TradeOff[];
}

const costs: Record<NonNullable<SearchOptions['minimise']>, (size: TradeOff) => number> = {
  taps: ({ taps }) => taps,
  width: ({ width }) => width,
  product: ({ taps, width }) => taps * width,
};

const most = designLimits.optimisedTaps;
const relax = 'widen the transition, or allow more ripple or less attenuation';

class Search {
  private readonly lengths: Lengths;

  constructor(
    private readonly target: Target,
    private readonly scaling: Scaling,
  ) {
    this.lengths = new Lengths(target);
  }

  /** The design of this size, if it meets the specification. */
  at(taps: number, width: number): QuantisedDesign | undefined {
    if (!this.lengths.meets(taps)) return undefined;
    const design = quantiseDesign(this.lengths.attempt(taps)!.design, width, this.scaling);
    return this.target.isMetBy(design.quantised) ? design : undefined;
  }

  /** Rounding can be lucky, so every width is tried, from the narrowest. */
  narrowest(taps: number, widest: number = designLimits.width): number | undefined {
    for (let width = 2; width <= widest; width++) {
      if (this.at(taps, width) !== undefined) return width;
    }
    return undefined;
  }

  /** The sizes that meet the specification, each longer and narrower than the last. */
  tradeOffs(): TradeOff[] {
    const sizes: TradeOff[] = [];
    for (const taps of this.candidates()) {
      const width = this.narrowest(taps, (sizes.at(-1)?.width ?? designLimits.width + 1) - 1);
      if (width !== undefined) sizes.push({ taps, width });
    }
    if (sizes.length > 0) return sizes;
    throw new Refusal(`taps of ${designLimits.width} bits do not meet this; relax it`);
  }

  lengthFor(width: number): number {
    this.checkNoise(width);
    const candidates = this.candidates();
    const length = candidates.find((taps) => this.at(taps, width) !== undefined);
    if (length !== undefined) return this.shortened(length, width);
    const best = this.tradeOffs().at(-1)!;
    const tried = `from ${candidates[0]} to ${candidates.at(-1)} taps`;
    const cure = `the narrowest that does is ${best.width} bits, with ${best.taps} taps`;
    throw new ParameterRefusal(
      'width',
      `${width} bits meet this at no length tried, ${tried}; ${cure}`,
    );
  }

  widthFor(taps: number, fixed: number | undefined): number {
    checkForcedZeros(this.target.bands, taps, 'symmetric');
    const attempt = this.lengths.attempt(taps);
    if (attempt === undefined || attempt.error > 1) {
      const { rippleDb, attenuationDb } = attempt === undefined ? {} : measure(attempt.design);
      const found =
        rippleDb === undefined || attenuationDb === undefined
          ? `Remez finds no sound filter of ${taps} taps`
          : `${taps} reach only ${rippleDb.toPrecision(3)} dB of ripple and ` +
            `${attenuationDb.toFixed(1)} dB of attenuation`;
      throw new ParameterRefusal('taps', `${found}; this needs ${this.shortestText()}`);
    }
    if (fixed !== undefined && this.at(taps, fixed) !== undefined) return fixed;
    const width = this.narrowest(taps);
    if (fixed === undefined && width !== undefined) return width;
    const cure = width === undefined ? 'use more taps' : `${width} bits do`;
    const size = `${taps} taps of ${fixed ?? designLimits.width} bits`;
    throw new ParameterRefusal('width', `${size} do not meet this once quantised; ${cure}`);
  }

  /** The exact figure only where it is quick to find. */
  private shortestText(): string {
    const { estimate } = this.lengths;
    const exact = estimate <= 512 ? this.lengths.shortest(most) : undefined;
    return exact === undefined ? `about ${estimate} taps` : `${exact} taps`;
  }

  private candidates(): number[] {
    const { estimate } = this.lengths;
    const shortest = estimate > 1.1 * most ? undefined : this.lengths.shortest(most);
    if (shortest !== undefined) return this.lengths.beyond(shortest, most);
    const found =
      estimate > most
        ? `this needs about ${estimate} taps, but the limit is ${most}`
        : `Remez finds no filter that meets this near ${estimate} taps, within the limit of ${most}`;
    throw new Refusal(`${found}; ${relax}`);
  }

  /** Goes back over skipped lengths until neither one nor two taps fewer will do. */
  private shortened(length: number, width: number): number {
    const meets = (taps: number): boolean => this.at(taps, width) !== undefined;
    const skipped = length - (this.candidates().findLast((taps) => taps < length) ?? length);
    for (let step = 2 * (skipped >> 2); step > 2; step = 2 * (step >> 2)) {
      if (meets(length - step)) length -= step;
    }
    const fewer = (): number | undefined => [length - 2, length - 1].find(meets);
    for (let next = fewer(); next !== undefined; next = fewer()) length = next;
    return length;
  }

  /** Spares the designing of a long filter whose rounding noise alone would fill the stopband. */
  private checkNoise(width: number): void {
    const { estimate } = this.lengths;
    if (estimate <= 512 || estimate > most) return;
    const passbands = this.target.bands.filter((band) => !isStopband(band));
    const centreTap = passbands.reduce((sum, { from, to }) => sum + 2 * (to - from), 0);
    const noiseDb = -20 * Math.log10((Math.sqrt(estimate / 12) * centreTap) / 2 ** (width - 1));
    if (noiseDb > this.target.specification.attenuationDb - 6) return;
    const reason = `rounding about ${estimate} taps to ${width} bits leaves noise near`;
    throw new ParameterRefusal('width', `${reason} ${(-noiseDb).toFixed(0)} dB; use more bits`);
  }
}

/** The shortest and narrowest equiripple filter that meets a specification once quantised. */
export function search(options: SearchOptions): SearchResult {
  const { taps, width, minimise, scaling = 'unity' } = options;
  if (taps !== undefined) checkWhole('taps', taps, 2, most);
  if (width !== undefined) checkWhole('width', width, 2, designLimits.width);
  const finder = new Search(new Target(options), scaling);

  if (taps === undefined && width === undefined) {
    checkChoice('minimise', minimise ?? 'taps', Object.keys(costs));
    const cost = costs[minimise ?? 'taps'];
    const tradeOffs = finder.tradeOffs();
    const best = tradeOffs.reduce((a, b) => (cost(b) < cost(a) ? b : a));
    const length = finder.lengthFor(best.width);
    const size = { taps: length, width: finder.narrowest(length)! };
    const isBeaten = (other: TradeOff): boolean =>
      other.taps >= length && other.width >= size.width;
    const others = tradeOffs.filter((other) => !isBeaten(other));
    return {
      ...finder.at(size.taps, size.width)!,
      tradeOffs: [...others, size].sort((a, b) => a.taps - b.taps),
    };
  }
  if (minimise !== undefined) {
    throw new ParameterRefusal('minimise', 'with the length or the width fixed, nothing is traded');
  }
  const design =
    taps === undefined
      ? finder.at(finder.lengthFor(width!), width!)
      : finder.at(taps, finder.widthFor(taps, width));
  return { ...design!, tradeOffs: [] };
}
