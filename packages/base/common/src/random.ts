import { maxOf, minOf, wrapTo, type IntFormat } from './integers.js';

/** Seeded random numbers that are the same on every machine. Not for secrets. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = seed >>> 0;
    // Mixing the seed keeps the sequences of neighbouring seeds from overlapping.
    this.state = this.uint32();
  }

  /** A Weyl sequence through an avalanching mixer. */
  uint32(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return (mixed ^ (mixed >>> 15)) >>> 0;
  }

  /** From 0 up to, but not including, 1. */
  fraction(): number {
    return this.uint32() / 2 ** 32;
  }

  /** From `min` to `max`, both included. */
  int(min: number, max: number): number {
    return min + Math.floor(this.fraction() * (max - min + 1));
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  pick<const T>(choices: readonly T[]): T {
    return choices[this.int(0, choices.length - 1)]!;
  }

  /** An unsigned value of `width` bits. */
  bits(width: number): bigint {
    let value = 0n;
    for (let filled = 0; filled < width; filled += 32) {
      value = (value << 32n) | BigInt(this.uint32());
    }
    return BigInt.asUintN(width, value);
  }

  /** A value of the format, one time in four at a corner of its range. */
  value(format: IntFormat): bigint {
    const corner = this.chance(0.25);
    const corners = [minOf(format), maxOf(format), 0n, 1n, -1n];
    return wrapTo(format, corner ? this.pick(corners) : this.bits(format.width));
  }
}
