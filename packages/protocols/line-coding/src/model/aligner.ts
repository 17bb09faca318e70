import { commas } from '../characters.js';

/** Cuts a lane's raw bits into groups. Until the first comma it gives none. */
export class CommaAligner {
  /** A comma off the boundary no longer moves it. */
  isFrozen = false;
  inverts = false;
  /** The last ten bits, the earliest lowest. */
  private window = 0;
  private seen = 0;
  /** Bits of the next group so far. */
  private filled: number | undefined;

  /** Takes `width` bits, the first lowest, and gives the groups that they complete. */
  push(bits: bigint, width: number): number[] {
    const groups: number[] = [];
    for (let index = 0n; index < width; index++) {
      const bit = Number((bits >> index) & 1n) ^ Number(this.inverts);
      this.window = (this.window >> 1) | (bit << 9);
      if (this.filled !== undefined) this.filled++;
      const hasComma = ++this.seen >= 10 && commas.includes(this.window & 0x7f);
      if (this.filled !== 10 && !(hasComma && !this.isFrozen)) continue;
      groups.push(this.window);
      this.filled = 0;
    }
    return groups;
  }
}
