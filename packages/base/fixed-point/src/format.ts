import { quoted, Refusal, type IntFormat } from '@ip/common';

/** The most bits, and the most fraction bits of either sign, that a format may have. */
export const maxFormatBits = 65_536;

/**
 * An integer of `width` bits that stands for itself times 2^-`fractionBits`. The fraction bits may
 * be negative, or more than the width.
 */
export class QFormat implements IntFormat {
  readonly width: number;
  readonly signed: boolean;
  readonly fractionBits: number;

  constructor({ width, signed, fractionBits }: IntFormat & { readonly fractionBits: number }) {
    requireBetween('bits', width, 1);
    requireBetween('fraction bits', fractionBits, -maxFormatBits);
    this.width = width;
    this.signed = signed;
    // Adding 0 turns -0 into 0, so that equal formats also compare equal field by field.
    this.fractionBits = fractionBits + 0;
  }

  /** The bits above the point, the sign among them. */
  get integerBits(): number {
    return this.width - this.fractionBits;
  }

  equals(other: QFormat): boolean {
    return this.toString() === other.toString();
  }

  /** The name that {@link q} reads. */
  toString(): string {
    return `${this.signed ? 'Q' : 'UQ'}${this.integerBits}.${this.fractionBits}`;
  }
}

function requireBetween(what: string, count: number, min: number): void {
  if (Number.isInteger(count) && count >= min && count <= maxFormatBits) return;
  throw new Refusal(`a format has ${min} to ${maxFormatBits} ${what}, not ${count}`);
}

/**
 * The format `Qm.n` (signed) or `UQm.n`, of `m + n` bits. The sign counts in `m`, so `Q1.15` is 16
 * bits from -1 to just under 1. Either number may be negative.
 */
export function q(name: string): QFormat {
  const match = /^(U?)Q(-?\d+)\.(-?\d+)$/i.exec(name.trim());
  if (match === null) {
    throw new Refusal(
      `${quoted(name)} is not a format; write Qm.n or UQm.n with the sign counted in m, as in Q1.15`,
    );
  }
  return formatOf(match[1] === '', Number(match[2]), Number(match[3]));
}

function formatOf(signed: boolean, integerBits: number, fractionBits: number): QFormat {
  return new QFormat({ signed, width: integerBits + fractionBits, fractionBits });
}

/** The narrowest format that holds every value of both. */
export function commonFormat(a: QFormat, b: QFormat): QFormat {
  const signed = a.signed || b.signed;
  const integerBits = [a, b].map((side) => side.integerBits + Number(signed && !side.signed));
  return formatOf(signed, Math.max(...integerBits), Math.max(a.fractionBits, b.fractionBits));
}

export function sumFormat(a: QFormat, b: QFormat): QFormat {
  const { signed, integerBits, fractionBits } = commonFormat(a, b);
  return formatOf(signed, integerBits + 1, fractionBits);
}

export function differenceFormat(a: QFormat, b: QFormat): QFormat {
  const { integerBits, fractionBits } = sumFormat(a, b);
  return formatOf(true, integerBits, fractionBits);
}

export function productFormat(a: QFormat, b: QFormat): QFormat {
  const signed = a.signed || b.signed;
  return formatOf(signed, a.integerBits + b.integerBits, a.fractionBits + b.fractionBits);
}

export function negationFormat(a: QFormat): QFormat {
  return differenceFormat(a, a);
}

export function magnitudeFormat(a: QFormat): QFormat {
  return formatOf(false, a.integerBits, a.fractionBits);
}

/** The same bits, worth 2^`exponent` times as much. */
export function scaledFormat(a: QFormat, exponent: number): QFormat {
  return formatOf(a.signed, a.integerBits + exponent, a.fractionBits - exponent);
}
