import { choice, flag, int, type Param, type ParamsOf } from '@ip/core';
import * as z from 'zod/mini';
import type { Mode } from './code.js';
import { puncturePatterns } from './presets.js';

/** The most steps in one period of a puncturing pattern. */
export const maxPuncturePeriod = 1024;

/** One code of a core. What it leaves out comes from the core's own parameters. */
export interface CodeSet {
  readonly constraintLength?: number;
  /** A number counts as its digits, so 171 is `'171'`. */
  readonly polynomials?: readonly (string | number)[];
  readonly invert?: readonly boolean[] | null;
  /** Rows, a rate's name or `none`. */
  readonly puncture?: string | readonly string[] | null;
  readonly mode?: Mode;
}

/** The items of `171,133`, `171 133` or `["171", "133"]`. */
function itemsOf(text: string): string[] {
  return text.split(/[\s,;[\]"']+/).filter((item) => item !== '');
}

function oneForEachOutput<T>(item: z.ZodMiniType<T>): z.ZodMiniType<T[]> {
  return z.array(item).check(z.minLength(2), z.maxLength(7));
}

const constraintLength = int({
  min: 3,
  max: 9,
  default: 7,
  doc: 'Input bits that each coded bit can depend on',
});

const polynomials: Param<readonly (string | number)[]> = {
  schema: oneForEachOutput(z.union([z.string(), z.int()])),
  doc: 'One for each coded bit, in order of transmission; the top bit taps the newest input',
  allowed: 'a list of 2 to 7 polynomials, such as 171,133',
  choices: '2 to 7 of them',
  default: ['171', '133'],
  fromText: itemsOf,
};

const truth = flag({ default: false, doc: '' });

const invert: Param<readonly boolean[] | undefined> = {
  schema: oneForEachOutput(z.boolean()),
  doc: 'Which coded bits are inverted; by default none',
  allowed: 'true or false for each polynomial, such as false,true',
  choices: 'true or false for each',
  default: undefined,
  fromText: (text) => itemsOf(text).map((item) => truth.fromText(item)),
};

const puncture: Param<string | readonly string[] | undefined> = {
  schema: z.union([z.string(), oneForEachOutput(z.string())]),
  doc: 'A rate, or a row for each polynomial with a column a step, where 1 is sent',
  allowed: 'a rate such as 3/4, none, or a row of text for each polynomial such as "101","110"',
  choices: `none, ${Object.keys(puncturePatterns).join(', ')}, or rows`,
  default: undefined,
  fromText(text) {
    const items = itemsOf(text);
    if (items.length !== 1) return items;
    return /^[01]+(\/[01]+)+$/.test(items[0]!) ? items[0]!.split('/') : items[0];
  },
};

const mode = choice(['viterbi', 'tcm'], {
  default: 'viterbi',
  doc: 'tcm is trellis-coded modulation: 8-PSK, with one coded and one uncoded bit a step',
});

/** The parameters that a code set may have for itself. */
export const codeSetParams = { constraintLength, polynomials, invert, puncture, mode };

const codeSets: Param<readonly (CodeSet | string)[] | undefined> = {
  // The fields are checked one by one later, so that a refusal can name the set and the field.
  schema: z
    .array(z.union([z.string(), z.record(z.string(), z.unknown())]))
    .check(z.minLength(1), z.maxLength(8)),
  doc: `Codes that sel_code picks from: preset names, or objects of ${Object.keys(codeSetParams).join(', ')}`,
  allowed: 'a list of 1 to 8 preset names or JSON objects, such as gsm,{"puncture":"3/4"}',
  choices: '1 to 8 of them',
  default: undefined,
  fromText(text) {
    try {
      if (text.trim().startsWith('[')) return JSON.parse(text) as unknown;
      const items = text.match(/\{[^}]*\}?|[^\s,]+/g) ?? [];
      return items.map((item) => (item.startsWith('{') ? (JSON.parse(item) as unknown) : item));
    } catch {
      return text;
    }
  },
};

/** The parameters of a code, to spread into a core's own. `resolveCodes` applies their rules. */
export const codeParams = {
  constraintLength,
  polynomials,
  polynomialRadix: choice(['octal', 'decimal'], {
    default: 'octal',
    doc: 'How the polynomials are written',
  }),
  invert,
  puncture,
  mode,
  codeSets,
  termination: choice(['terminated', 'truncated', 'tailBiting'], {
    default: 'terminated',
    doc: 'A block ends with a tail of zeros, just stops, or starts in the state in which it ends',
  }),
  maxBlock: int({
    min: 3,
    max: 65_536,
    default: 1024,
    doc: 'The most steps in a block, where a whole block is stored',
  }),
};

export type CodeParams = ParamsOf<typeof codeParams>;
