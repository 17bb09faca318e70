import { Unzlib } from 'fflate';
import { Refusal } from '@ip/common';
import type { Plane, Size } from '../format.js';
import { deinterleave, type Run } from '../samples.js';
import { paethFilter, unfilter } from './filters.js';

export interface RasterShape extends Size {
  readonly depth: number;
  readonly channels: number;
  readonly isInterlaced: boolean;
}

const onePass = [{ x: 0, y: 0, across: 1, down: 1 }];
const adam7 = [
  { x: 0, y: 0, across: 8, down: 8 },
  { x: 4, y: 0, across: 8, down: 8 },
  { x: 0, y: 4, across: 4, down: 8 },
  { x: 2, y: 0, across: 4, down: 4 },
  { x: 0, y: 2, across: 2, down: 4 },
  { x: 1, y: 0, across: 2, down: 2 },
  { x: 0, y: 1, across: 1, down: 2 },
];

/** The inflater copies all that follows its stream again with each piece, so that must be little. */
const mostTrailingBytes = 1 << 16;

/** Inflates a PNG's pixel data into planes a row at a time, and never past the stated size. */
export class Raster {
  readonly planes: readonly Plane[];
  private readonly inflater = new Unzlib((bytes) => this.take(bytes));
  private readonly rows: Generator<Uint8Array, undefined>;
  /** The part of the next stored row that has yet to arrive; undefined after the last. */
  private missing: Uint8Array | undefined;
  private trailingBytes = 0;

  constructor(
    private readonly shape: RasterShape,
    private readonly damaged: (reason: string) => Refusal,
  ) {
    const Samples = shape.depth > 8 ? Uint16Array : Uint8Array;
    const pixels = shape.width * shape.height;
    this.planes = Array.from({ length: shape.channels }, () => new Samples(pixels));
    this.rows = this.decodeRows();
    this.missing = this.rows.next().value;
  }

  push(compressed: Uint8Array, isLast = false): void {
    if (this.missing === undefined) this.trailingBytes += compressed.length;
    if (this.trailingBytes > mostTrailingBytes) throw this.wrongAmount('more');
    try {
      this.inflater.push(compressed, isLast);
    } catch (error) {
      if (error instanceof Refusal) throw error;
      throw this.damaged(`its pixel data does not inflate (${(error as Error).message})`);
    }
    if (isLast && this.missing !== undefined) throw this.wrongAmount('less');
  }

  private wrongAmount(word: string): Refusal {
    const { width, height } = this.shape;
    return this.damaged(`it has ${word} pixel data than ${width} x ${height} takes`);
  }

  private take(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length;) {
      if (this.missing === undefined) throw this.wrongAmount('more');
      const piece = bytes.subarray(at, at + this.missing.length);
      this.missing.set(piece);
      at += piece.length;
      this.missing = this.missing.subarray(piece.length);
      if (this.missing.length === 0) this.missing = this.rows.next().value;
    }
  }

  /** Yields a buffer for each stored row, and decodes it when resumed. */
  private *decodeRows(): Generator<Uint8Array, undefined> {
    const { width, height, depth, channels, isInterlaced } = this.shape;
    const back = Math.ceil((depth * channels) / 8);
    for (const pass of isInterlaced ? adam7 : onePass) {
      const count = Math.ceil((width - pass.x) / pass.across);
      const length = 1 + Math.ceil((count * depth * channels) / 8);
      let [stored, above] = [new Uint8Array(length), new Uint8Array(length)];
      for (let y = pass.y; count > 0 && y < height; y += pass.down) {
        yield stored;
        const [filter, row] = [stored[0]!, stored.subarray(1)];
        if (filter > paethFilter) throw this.damaged(`a row has the unknown filter ${filter}`);
        unfilter(filter, row, above.subarray(1), back);
        this.place(row, { start: y * width + pass.x, count, step: pass.across });
        [stored, above] = [above, stored];
      }
    }
  }

  private place(row: Uint8Array, run: Run): void {
    const { depth } = this.shape;
    if (depth >= 8) return deinterleave(row, this.planes, run);
    const plane = this.planes[0]!;
    for (let index = 0, bit = 0; index < run.count; index++, bit += depth) {
      const shifted = row[bit >> 3]! >> (8 - depth - (bit & 7));
      plane[run.start + index * run.step] = shifted & ((1 << depth) - 1);
    }
  }
}
