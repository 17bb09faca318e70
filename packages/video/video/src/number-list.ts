import { quoted, Refusal } from '@ip/common';
import { numberFromText, type Param } from '@ip/core';
import * as z from 'zod/mini';

export interface NumberListOptions {
  readonly doc: string;
  readonly length: { readonly min: number; readonly max: number };
  /** With a range, the numbers are whole. */
  readonly range?: { readonly min: number; readonly max: number };
}

const wordsOf = (text: string): string[] => text.split(/[\s,;[\]]+/).filter((word) => word !== '');

function numbersInFile(name: string, bytes: Uint8Array): number[] {
  const isWide = bytes[0] === 0xff && bytes[1] === 0xfe;
  const lines = new TextDecoder(isWide ? 'utf-16le' : 'utf-8').decode(bytes).split(/\r\n?|\n/);
  return lines.flatMap((line, index) =>
    wordsOf(line.replace(/#.*/, '')).map((word) => {
      const value = numberFromText(word);
      if (typeof value === 'number') return value;
      throw new Refusal(`${name}:${index + 1}: found ${quoted(word)}, but expected a number`);
    }),
  );
}

/** A list that may stay unset. In a file, commas or blanks part the numbers, and `#` starts a comment. */
export function numberList({
  doc,
  length,
  range,
}: NumberListOptions): Param<readonly number[] | undefined> {
  const item = range === undefined ? z.number() : z.int().check(z.gte(range.min), z.lte(range.max));
  const count = length.min === length.max ? `${length.min}` : `${length.min} to ${length.max}`;
  const items = range === undefined ? 'numbers' : `whole numbers from ${range.min} to ${range.max}`;
  return {
    schema: z.array(item).check(z.minLength(length.min), z.maxLength(length.max)),
    doc,
    allowed: `a list of ${count} ${items}`,
    choices: `${count} ${items}`,
    default: undefined,
    fromText: (text) => wordsOf(text).map(numberFromText),
    fromFile: numbersInFile,
  };
}
