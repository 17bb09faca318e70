import * as z from 'zod/mini';

/** What is wrong with a value, and where in it. */
export interface SchemaIssue {
  readonly path: readonly PropertyKey[];
  /** For a union, the issues of each of its forms. */
  readonly errors?: readonly (readonly SchemaIssue[])[];
}

/** A schema of `zod/mini`. It is typed by its shape, so that a core's users need not install zod. */
export interface Schema<T> {
  safeParse(value: unknown): { success: boolean; data?: T; error?: { issues: SchemaIssue[] } };
}

/** One parameter: its values, its default, its line of documentation, and how it is typed. */
export interface Param<T = unknown> {
  readonly schema: Schema<T>;
  readonly doc: string;
  /** Its values in words, as in `a whole number from 1 to 128`. */
  readonly allowed: string;
  /** The same for a table, as in `1 to 128`, where that says anything. */
  readonly choices?: string;
  /** Undefined for a parameter that may stay unset. */
  readonly default: T;
  /** Reads it as typed on a command line. Text that is no such value is returned as it is. */
  fromText(text: string): unknown;
  /** Reads it from a file in its own formats, given the parameters that came from no file. */
  fromFile?(name: string, bytes: Uint8Array, others: Readonly<Record<string, unknown>>): unknown;
}

export type ParamShape = Readonly<Record<string, Param>>;

export type ParamsOf<Shape extends ParamShape> = {
  readonly [K in keyof Shape]: Shape[K]['default'];
};

interface NumberOptions {
  readonly min: number;
  readonly max: number;
  readonly doc: string;
}

/** Decimal, or hexadecimal after `0x`, with any of the minus signs that people paste. */
export function numberFromText(text: string): number | string {
  const plain = text.trim().replace(/[\u2010-\u2015\u2212]/g, '-');
  const isNumber = /^([-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?|0x[\da-f]+)$/i.test(plain);
  return isNumber ? Number(plain) : text;
}

function numberParam(
  schema: z.ZodMiniNumber,
  kind: string,
  options: NumberOptions & { default?: number },
): Param<number | undefined> {
  const { min, max, doc } = options;
  return {
    schema: schema.check(z.gte(min), z.lte(max)),
    doc,
    allowed: `${kind} from ${min} to ${max}`,
    choices: `${min} to ${max}`,
    default: options.default,
    fromText: numberFromText,
  };
}

/** A whole number. Without a default it may stay unset. */
export function int(options: NumberOptions & { default: number }): Param<number>;
export function int(options: NumberOptions): Param<number | undefined>;
export function int(options: NumberOptions): Param<number | undefined> {
  return numberParam(z.int(), 'a whole number', options);
}

/** Any finite number. Without a default it may stay unset. */
export function real(options: NumberOptions & { default: number }): Param<number>;
export function real(options: NumberOptions): Param<number | undefined>;
export function real(options: NumberOptions): Param<number | undefined> {
  return numberParam(z.number(), 'a number', options);
}

const truthOf = new Map([
  ...['true', 'yes', 'on', '1'].map((word) => [word, true] as const),
  ...['false', 'no', 'off', '0'].map((word) => [word, false] as const),
]);

export function flag(options: { default: boolean; doc: string }): Param<boolean> {
  return {
    ...options,
    schema: z.boolean(),
    allowed: 'true or false',
    fromText: (text) => truthOf.get(text.trim().toLowerCase()) ?? text,
  };
}

/** One of some words. */
export function choice<const W extends string>(
  words: readonly [W, ...W[]],
  options: { default: NoInfer<W>; doc: string },
): Param<W> {
  return {
    ...options,
    schema: z.enum(words),
    allowed: `one of ${words.join(', ')}`,
    choices: words.join(', '),
    fromText: (text) => words.find((word) => sameWord(word, text)) ?? text,
  };
}

function sameWord(word: string, text: string): boolean {
  return word.toLowerCase() === text.trim().toLowerCase();
}

/** The JSON Schema of a parameter file. */
export function jsonSchemaOf(shape: ParamShape): Record<string, unknown> {
  const properties = Object.entries(shape).map(([name, param]) => {
    const schema: Record<string, unknown> = z.toJSONSchema(param.schema as z.ZodMiniType);
    delete schema.$schema;
    return [name, { ...schema, description: param.doc, default: param.default }] as const;
  });
  return {
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    type: 'object',
    properties: Object.fromEntries(properties),
    patternProperties: { '^formatVersion$': { type: 'integer' } },
    additionalProperties: false,
  };
}
