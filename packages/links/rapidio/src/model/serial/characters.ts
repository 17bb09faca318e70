// Between units and the characters of one lane or four.
import { K, specialFlag } from '@ip/line-coding';
import { faultUnit, idleUnit, type Unit } from '../controls.js';
import { delimiterFor } from './symbols.js';

export const idles = { K: K.k28_5, R: K.k29_7, A: K.k27_7 } as const;
const delimiters = { SC: K.k28_0, PD: K.k28_3 } as const;
/** A special character that RapidIO does not use. It stands for an invalid group too. */
export const illegal = K.k30_7;
export const compensation = [idles.K, idles.R, idles.R, idles.R] as const;

/** What the lanes in use carry at one time: one character, or four. */
export type Column = readonly number[];

export const isIdle = (character: number): boolean =>
  character === idles.K || character === idles.R || character === idles.A;

const isData = (character: number): boolean => character < specialFlag;

const isDelimiter = (character: number): boolean =>
  character === delimiters.SC || character === delimiters.PD;

export class IdleGenerator {
  private register = 1;
  private untilAlign = 16;
  private isFirst = true;
  private forced: number[] = [];

  /** Something else was sent. */
  interrupt(): void {
    this.isFirst = true;
  }

  /** The compensation sequence comes next, or after an /A/ that is due inside it. */
  compensate(): void {
    const isAlignDue = this.untilAlign < compensation.length;
    const before = isAlignDue ? Array<number>(this.untilAlign + 1).fill(idles.K) : [];
    this.forced = [...before, ...(isAlignDue && this.isFirst ? [idles.K] : []), ...compensation];
  }

  get isCompensating(): boolean {
    return this.forced.length > 0;
  }

  next(): number {
    const { register, isFirst } = this;
    this.register = ((register << 1) & 0x7f) | (((register >> 6) ^ (register >> 5)) & 1);
    this.isFirst = false;
    const forced = this.forced.shift();
    if (this.untilAlign === 0 && !isFirst) {
      this.untilAlign = 16 + (register & 15);
      return idles.A;
    }
    this.untilAlign = Math.max(0, this.untilAlign - 1);
    return forced ?? (isFirst || register >= 0x40 ? idles.K : idles.R);
  }
}

export function charactersOf(unit: Exclude<Unit, { kind: 'idle' }>): number[] {
  if (unit.kind === 'fault') return [0, illegal, 0, 0];
  const { bits } = unit;
  const first =
    unit.kind === 'data' ? bits >>> 24 : delimiters[unit.delimiter ?? delimiterFor(bits)];
  return [first, (bits >> 16) & 255, (bits >> 8) & 255, bits & 255];
}

export function columnsOf(characters: readonly number[], isStriped: boolean): Column[] {
  return isStriped ? [characters] : characters.map((character) => [character]);
}

function unitOf(characters: Column): Unit {
  if (characters.every(isIdle)) return idleUnit;
  const [first = illegal, ...rest] = characters;
  if (!rest.every(isData)) return faultUnit;
  const bits = rest.reduce((high, byte) => (high << 8) | byte);
  if (isData(first)) return { kind: 'data', bits: ((first << 24) | bits) >>> 0 };
  if (!isDelimiter(first)) return faultUnit;
  return { kind: 'symbol', bits, delimiter: first === delimiters.PD ? 'PD' : 'SC' };
}

/** Gathers columns into units. On one lane, each idle character is a unit. */
export class Destriper {
  private partial: number[] = [];

  push(column: Column): Unit[] {
    if (column.length > 1) return [unitOf(column)];
    const character = column[0]!;
    if (isData(character)) {
      return this.partial.push(character) < 4 ? [] : [unitOf(this.partial.splice(0))];
    }
    const cutShort = this.partial.length > 0 ? [faultUnit] : [];
    this.partial = isDelimiter(character) ? [character] : [];
    if (isDelimiter(character)) return cutShort;
    return isIdle(character) ? [...cutShort, idleUnit] : [faultUnit];
  }
}
