import { blankingIndex, totalLines, totalSamples } from '@ip/raster';
import type { Mode } from '../mode.js';

/** Clocks from a rise of either start of frame, or from a vertical sync, until it is acted on. */
const lag = 3;

export interface LockedRaster {
  readonly mode: Mode;
  readonly clocksPerSample: number;
  readonly isEmbedded: boolean;
}

interface Correction {
  /** Negative to remove. */
  lines: number;
  readonly clocks: number;
}

/** Works out how to move the raster so that its start of frame meets the reference's. */
export class FrameLock {
  isLocked = false;
  private state: 'settling' | 'timing' | 'due' | 'correcting' = 'settling';
  /** Which start of frame a gap is being timed from, and the clocks since. */
  private first: 'theirs' | 'ours' | undefined;
  private gap = 0;
  private correction: Correction = { lines: 0, clocks: 0 };
  private history = { theirs: 0, ours: 0, sync: 0 };

  stop(): void {
    this.state = 'settling';
    this.isLocked = false;
  }

  /** The clocks to add to the last line of blanking. */
  get extraClocks(): number {
    return this.state === 'correcting' && this.correction.lines === 0 ? this.correction.clocks : 0;
  }

  /** Whether the line after this one must be the last of the blanking, again or already. */
  jumpsAfter(index: number, mode: Mode): boolean {
    const { lines } = this.correction;
    if (this.state !== 'correcting' || lines === 0) return false;
    return index === totalLines(mode) - 1 + (lines > 0 ? 0 : lines - 1);
  }

  /** Before the line's last `step`. */
  endLine(index: number, mode: Mode): void {
    const { correction } = this;
    if (this.jumpsAfter(index, mode)) correction.lines = Math.max(correction.lines - 1, 0);
    else if (this.state === 'correcting' && index === totalLines(mode) - 1) this.state = 'settling';
    else if (this.state === 'due' && index === blankingIndex(mode) - 1) this.state = 'correcting';
  }

  /** One clock, with the rises on it. */
  step(rises: Record<'theirs' | 'ours' | 'sync', boolean>, raster: LockedRaster): void {
    const { history } = this;
    history.theirs = (history.theirs << 1) | Number(rises.theirs);
    history.ours = (history.ours << 1) | Number(rises.ours);
    history.sync = (history.sync << 1) | Number(rises.sync);
    const isNow = (bits: number): boolean => ((bits >> lag) & 1) === 1;
    this.gap++;
    if (this.state === 'timing') this.time(isNow(history.theirs), isNow(history.ours), raster);
    else if (this.state === 'settling' && isNow(history.sync)) {
      this.state = 'timing';
      this.first = undefined;
    }
  }

  private time(theirs: boolean, ours: boolean, raster: LockedRaster): void {
    const { first, gap } = this;
    const isOver = first === 'theirs' ? ours : first === 'ours' && theirs;
    if ((theirs && ours) || (isOver && gap < raster.mode.vcoclkDivider * raster.clocksPerSample)) {
      this.isLocked = true;
      this.first = undefined;
      return;
    }
    const correction = isOver ? this.correctionFor(raster) : undefined;
    if (correction !== undefined) {
      this.correction = correction;
      this.state = 'due';
      this.isLocked = false;
    } else if (theirs || (ours && first !== undefined)) {
      this.first = theirs ? 'theirs' : 'ours';
      this.gap = 0;
    }
  }

  /** None, if the raster is later than its blanking can make up for. */
  private correctionFor({
    mode,
    clocksPerSample,
    isEmbedded,
  }: LockedRaster): Correction | undefined {
    const lineClocks = totalSamples(mode) * clocksPerSample;
    const [lines, clocks] = [Math.floor(this.gap / lineClocks), this.gap % lineClocks];
    if (this.first === 'ours') return { lines, clocks };
    const spare = mode.vBlanking - 1 - (isEmbedded ? 1 : mode.vFrontPorch + mode.vSync);
    if (lines > Math.max(spare, 0)) return undefined;
    return { lines: -lines, clocks: -Math.min(clocks, mode.width * clocksPerSample - 1) };
  }
}
