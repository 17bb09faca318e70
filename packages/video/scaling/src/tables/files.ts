import * as z from 'zod/mini';
import { numberFromText, type Param } from '@ip/core';
import { readCoefficients } from '@ip/formats';
import type { Table } from '../scaling.js';

/** A table as it is given: a list for each phase, or all the taps in one list. */
export type GivenTable = readonly number[] | Table;

const mostTaps = 64 * 256;

export function tableParam(doc: string): Param<GivenTable | undefined> {
  const taps = z.array(z.int()).check(z.minLength(1), z.maxLength(mostTaps));
  return {
    doc,
    default: undefined,
    schema: z.union([taps, z.array(taps).check(z.minLength(1), z.maxLength(256))]),
    allowed: `a list of up to ${mostTaps} whole numbers, or such a list for each phase`,
    fromText: (text) =>
      text
        .split(/[\s,;]+/)
        .filter((cell) => cell !== '')
        .map(numberFromText),
    fromFile: (name, bytes) => readCoefficients(name, bytes, { layout: 'flat' }).banks.flat(),
  };
}

/** A phase a line, as `tableParam` reads it. */
export function tableCsv(table: Table): string {
  return table.map((row) => `${row.join(',')}\n`).join('');
}
