import { faultUnit, type Unit } from '../controls.js';
import { wireLengths } from '../packet.js';
import { ChannelDecoder, patternsInBurst, patternWords, unitOfLineWord } from './line.js';
import type { Channels, LineWord } from './line.js';
import { decodeParallel } from './symbols.js';

/** `training` comes for each word of a burst from its fourth, which proves it to be one. */
export type Reception =
  | Unit
  | { readonly kind: 'training' }
  | { readonly kind: 'unaligned' }
  | { readonly kind: 'wrongBurst'; readonly text: string };

const wordsToAlign = 2 * 16;
const wordsOfTraining = 2 * 2;
/** Bad words with no good symbol or pattern between them. */
const errorsToLose = 8;
const quietWordsToLose = wireLengths.max / 2;

/** Finds the word boundary in the training pattern, and tells training from units. */
export class ParallelReceiver {
  private readonly decoder: ChannelDecoder;
  private patternRun = 0;
  private hasSeenBurstStart = false;
  private errors = 0;
  private quietWords = 0;

  constructor(factor: number) {
    this.decoder = new ChannelDecoder(factor);
    this.lose();
  }

  lose(): void {
    this.decoder.isHunting = true;
    this.patternRun = 0;
    this.hasSeenBurstStart = false;
    this.errors = 0;
  }

  push(channels: Channels): Reception[] {
    return this.decoder.push(channels).flatMap((word) => this.take(word));
  }

  private take(word: LineWord): Reception[] {
    const run = this.patternRun;
    const isPattern =
      word.toggles && word.isMisframed !== true && word.bits === patternWords[run % 2];
    this.patternRun = isPattern ? run + 1 : 0;
    this.quietWords = word.toggles ? 0 : this.quietWords + 1;
    if (this.decoder.isHunting) {
      this.decoder.isHunting = this.patternRun < wordsToAlign;
      return [this.decoder.isHunting ? { kind: 'unaligned' } : { kind: 'training' }];
    }
    if (isPattern) {
      if (this.patternRun < wordsOfTraining) return [];
      this.errors = 0;
      return [{ kind: 'training' }];
    }

    const [unit, before] = [unitOfLineWord(word), this.endOfPattern(run)];
    this.hasSeenBurstStart = true;
    if (this.isLostAfter(unit)) {
      this.lose();
      return [{ kind: 'unaligned' }];
    }
    return [...before, unit];
  }

  private endOfPattern(words: number): Reception[] {
    if (words === 0) return [];
    if (words < wordsOfTraining) return [faultUnit];
    if (!this.hasSeenBurstStart || words === 2 * patternsInBurst) return [];
    return [{ kind: 'wrongBurst', text: `a training burst of ${words / 2} patterns` }];
  }

  private isLostAfter(unit: Unit): boolean {
    const isCorrupt = unit.kind === 'symbol' && decodeParallel(unit.bits) === undefined;
    if (unit.kind === 'fault' || isCorrupt) this.errors++;
    else if (unit.kind !== 'data') this.errors = 0;
    return this.errors === errorsToLose || this.quietWords === quietWordsToLose;
  }
}
