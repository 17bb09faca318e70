import { bitsFor } from '@ip/common';

/** Checks the soft symbols of one file. */
export class SoftRange {
  readonly min: number;
  readonly max: number;
  /** How a one-bit file writes a received 1: as the bit 1, or as the symbol -1. */
  private one: number | undefined;

  constructor(readonly softBits: number) {
    this.min = -(2 ** (softBits - 1));
    this.max = 2 ** (softBits - 1) - 1;
  }

  /** The symbol that a value in the file stands for, if it is allowed. */
  symbolOf(value: number): number | undefined {
    if (this.softBits === 1 && Math.abs(value) === 1) {
      return (this.one ??= value) === value ? -1 : undefined;
    }
    return value >= this.min && value <= this.max ? value : undefined;
  }

  /** Why `symbolOf` has not allowed a value. */
  complaint(value: number): string {
    const { softBits, min, max } = this;
    const allowed = softBits === 1 ? `0 and ${this.one ?? 1}` : `${min} to ${max}`;
    const needed = Math.abs(value) <= 2 ** 15 ? Math.max(2, bitsFor(BigInt(value), true)) : 17;
    const cure = needed <= 16 ? `set softBits to ${needed} or more` : 'scale the symbols down';
    return `found ${value}, but softBits=${softBits} allows ${allowed}; ${cure}`;
  }
}
