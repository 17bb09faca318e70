import { range } from '@ip/common';
import type { Box, Spot } from './layout.js';

/** The bit of each dot in a Braille character, by column and by row from the top. */
const dotBits = [
  [0x01, 0x02, 0x04, 0x40],
  [0x08, 0x10, 0x20, 0x80],
] as const;

export interface Cell {
  dots: number;
  /** Hides the dots. */
  symbol?: string;
  isShaded?: true;
  colour?: number;
}

/** Terminal characters as a drawing surface over the unit square, with 2 by 4 dots in each. */
export class Canvas {
  /** From the top. */
  readonly rows: Cell[][];

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    this.rows = range(height).map(() => range(width).map(() => ({ dots: 0 })));
  }

  columnOf(x: number): number {
    return this.dotOf([x, 0])[0] >> 1;
  }

  rowOf(y: number): number {
    return this.dotOf([0, y])[1] >> 2;
  }

  line(from: Spot, to: Spot, colour: number, isDashed = false): void {
    const [[x0, y0], [x1, y1]] = [this.dotOf(from), this.dotOf(to)];
    const steps = Math.max(1, Math.abs(x1 - x0), Math.abs(y1 - y0));
    for (let step = 0; step <= steps; step++) {
      const x = Math.round(x0 + ((x1 - x0) * step) / steps);
      const y = Math.round(y0 + ((y1 - y0) * step) / steps);
      if (isDashed && x % 4 >= 2) continue;
      const cell = this.rows[y >> 2]![x >> 1]!;
      cell.dots |= dotBits[x & 1]![y & 3]!;
      cell.colour = colour;
    }
  }

  mark([x, y]: Spot, symbol: string, colour: number): void {
    Object.assign(this.rows[this.rowOf(y)]![this.columnOf(x)]!, { symbol, colour });
  }

  /** Shades the characters whose centres lie in the box. */
  shade({ left, right, bottom, top }: Box): void {
    this.rows.forEach((cells, row) => {
      const y = 1 - (row + 0.5) / this.height;
      cells.forEach((cell, column) => {
        const x = (column + 0.5) / this.width;
        if (x >= left && x <= right && y >= bottom && y <= top) cell.isShaded = true;
      });
    });
  }

  private dotOf([x, y]: Spot): [number, number] {
    return [Math.round(x * (2 * this.width - 1)), Math.round((1 - y) * (4 * this.height - 1))];
  }
}
