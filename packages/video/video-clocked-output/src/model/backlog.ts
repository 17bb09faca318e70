import { lumaLane, drawSamples, type Line, type Wiring } from '@ip/raster';
import type { Planes } from '@ip/video';
import type { Mode } from '../mode.js';

export interface Header {
  readonly kind: 'header';
  /** A frame has none. */
  readonly parity: number | undefined;
  /** The mode that it selects, until the raster has taken that up. */
  change?: { readonly mode: Mode; readonly bank: number } | undefined;
}

export interface Samples {
  readonly kind: 'samples';
  readonly planes: Planes;
  /** Its words that have come, and those that have left. */
  words: number;
  taken: number;
  isWhole: boolean;
}

interface AncillaryWords {
  readonly kind: 'ancillary';
  readonly symbols: readonly number[];
  readonly words: number;
  taken: number;
}

export type Item = Header | Samples | AncillaryWords;

/** Some clocks of a line, in which the FIFO can give a word each. */
export interface Span {
  readonly line: Line;
  readonly wiring: Wiring;
  readonly from: number;
  readonly to: number;
  readonly kind: 'blanking' | 'beforeField' | 'picture' | 'ancillary' | 'betweenFields';
  /** `beforeField`: its parity, if the raster is interlaced. */
  readonly parity?: number | undefined;
  /** `picture`: the clocks that are the first and last of the whole picture, if on this line. */
  readonly first?: number | undefined;
  readonly last?: number | undefined;
}

/** What has been sent and is yet to be shown, and how it leaves as the raster goes by. */
export class Backlog {
  readonly items: Item[] = [];
  isOpen = false;
  /** The last packet was not as long as its picture. */
  isAdrift = false;
  private isCutting = false;
  /** With switched planes: the clocks for which the word at the head has been shown. */
  private subsample = 0;

  constructor(private readonly underflow: () => void) {}

  get head(): Item | undefined {
    const [item] = this.items;
    return item?.kind === 'samples' && item.taken === item.words ? undefined : item;
  }

  get level(): number {
    return this.items.reduce(
      (sum, item) => sum + (item.kind === 'header' ? 1 : item.words - item.taken),
      0,
    );
  }

  restart(): void {
    this.isOpen = this.isAdrift = false;
  }

  pass(span: Span): void {
    let at = span.from;
    if (span.kind === 'betweenFields' && this.isOpen) {
      [this.isOpen, this.isAdrift] = [false, true];
      at++;
    }
    while (at < span.to) {
      if (this.head?.kind === 'header') this.isCutting = false;
      else if (at === span.first && !this.isOpen) this.underflow();
      const clocks = this.isOpen ? this.show(span, at) : this.skip(span, at);
      if (clocks === 0) return;
      at += clocks;
    }
  }

  /** These two return the clocks that they took, or 0 if nothing more happens in the span. */
  private show(span: Span, at: number): number {
    if (span.kind !== 'picture') return 0;
    const { head } = this;
    if (head?.kind !== 'samples') {
      [this.isOpen, this.isAdrift] = [false, head !== undefined];
      if (head === undefined) this.underflow();
      return 1;
    }
    const { wiring, line } = span;
    const perWord = wiring.isSequential ? wiring.lanes : 1;
    const from = head.taken * perWord + this.subsample;
    const clocks = Math.min(head.words * perWord - from, span.to - at);
    drawSamples(wiring, line, head.planes, { from, to: at, clocks });
    this.subsample = (from + clocks) % perWord;
    if (this.take(head, Math.floor((from + clocks) / perWord) - head.taken)) {
      [this.isOpen, this.isAdrift] = [false, at + clocks - 1 !== span.last];
    }
    return clocks;
  }

  private skip(span: Span, at: number): number {
    const { head } = this;
    if (head === undefined) return 0;
    if (head.kind === 'header') {
      const isOther = head.parity !== undefined && head.parity === 1 - (span.parity ?? NaN);
      if (span.kind !== 'beforeField' || isOther || head.change !== undefined) return 0;
      this.items.shift();
      [this.isOpen, this.isAdrift] = [true, false];
      return 1;
    }
    const clocks = Math.min(head.words - head.taken, span.to - at);
    if (head.kind === 'ancillary') {
      this.isCutting ||= span.kind === 'beforeField';
      if (!this.isCutting && span.kind !== 'ancillary') return 0;
      const words = this.isCutting ? [] : head.symbols.slice(head.taken, head.taken + clocks);
      span.line.lanes[lumaLane(span.wiring)]!.set(words, at);
    }
    this.take(head, clocks);
    return clocks;
  }

  /** Whether that was the last of it. */
  private take(item: Samples | AncillaryWords, words: number): boolean {
    item.taken += words;
    const isOver = item.taken === item.words && (item.kind === 'ancillary' || item.isWhole);
    if (isOver) this.items.shift();
    return isOver;
  }
}
