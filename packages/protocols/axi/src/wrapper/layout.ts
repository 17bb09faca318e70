// Where the pieces of a core's beat lie in an AXI beat.
import { ceilDiv } from '@ip/common';
import { pack, uint, type UInt } from '@ip/hdl';
import type { Piece } from './lines.js';

export interface Field {
  readonly piece: Piece;
  readonly low: number;
  /** With its padding. */
  readonly width: number;
}

/** Lays pieces out from bit 0, each padded to a whole number of `unit` bits. */
export function layOut(pieces: readonly Piece[], unit: 1 | 8): Field[] {
  let end = 0;
  return pieces.map((piece) => {
    const width = unit * ceilDiv(piece.width, unit);
    end += width;
    return { piece, low: end - width, width };
  });
}

export function widthOf(fields: readonly Field[]): number {
  return fields.reduce((sum, { width }) => sum + width, 0);
}

/** The bus, with each signed value's sign in its padding, and zeros in any other. */
export function packFields(fields: readonly Field[], valueOf: (piece: Piece) => UInt): UInt {
  const padded = fields.map(({ piece, width }) => {
    const value = valueOf(piece);
    return (piece.signed ? value.asSigned() : value).extend(width);
  });
  return padded.length === 0 ? uint(0).zero : pack(padded);
}

export function fieldOf(bus: UInt, { piece, low }: Field): UInt {
  return bus.slice(low + piece.width - 1, low);
}

const mostFields = 16;

export function bitRange(low: number, width: number): string {
  return width === 1 ? `[${low}]` : `[${low + width - 1}:${low}]`;
}

/** Such as `dataa [31:0], datab [63:32]`. A long list is regular, so its middle is left out. */
export function describeFields(fields: readonly Field[]): string[] {
  const texts = fields.map(
    ({ piece, low }) =>
      `${piece.name} ${bitRange(low, piece.width)}${piece.signed ? ' signed' : ''}`,
  );
  return texts.length <= mostFields ? texts : [...texts.slice(0, 4), '...', ...texts.slice(-2)];
}
