import { widthOf, type FixedFormat, type FloatFormat } from '../format.js';

/** Bits that are no number, such as a flag or a mode. */
export interface Code {
  readonly kind: 'code';
  readonly width: number;
  /** Words that a file may use for 0, 1 and so on. */
  readonly names?: readonly string[];
  /** For an input: what it is where the data leaves it out. */
  readonly fallback?: bigint;
}

/** What the bits of a port mean. */
export type Encoding =
  | { readonly kind: 'float'; readonly format: FloatFormat }
  | { readonly kind: 'fixed'; readonly format: FixedFormat }
  | Code;

export type Encodings = Readonly<Record<string, Encoding>>;

/** The ports of an operator that takes an operation on every clock. */
export interface Signature {
  readonly clock: string;
  readonly enable?: string;
  /** Asynchronous, and active high. */
  readonly clear?: string;
  readonly inputs: Encodings;
  readonly outputs: Encodings;
}

/** All that the family's ports, bench and files need to know of a core. */
export interface OperatorConfig {
  readonly signature: Signature;
  readonly latency: number;
}

/** The operands or the results of one operation: a bit pattern for each port. */
export type Patterns = Readonly<Record<string, bigint | undefined>>;

export const oneBit: Code = { kind: 'code', width: 1, names: ['false', 'true'] };

export function floatPort(format: FloatFormat): Encoding & { kind: 'float' } {
  return { kind: 'float', format };
}

export function fixedPort(format: FixedFormat): Encoding & { kind: 'fixed' } {
  return { kind: 'fixed', format };
}

export function bitPorts(names: readonly string[], code = oneBit): Encodings {
  return Object.fromEntries(names.map((name) => [name, code]));
}

export function portWidth(encoding: Encoding): number {
  if (encoding.kind === 'code') return encoding.width;
  return encoding.kind === 'float' ? widthOf(encoding.format) : encoding.format.width;
}

export function fallbackOf(encoding: Encoding): bigint | undefined {
  return encoding.kind === 'code' ? encoding.fallback : undefined;
}

/** A value for each port. */
export function mapPorts<T>(
  ports: Encodings,
  valueOf: (encoding: Encoding, name: string) => T,
): Record<string, T> {
  const values: Record<string, T> = {};
  for (const name in ports) values[name] = valueOf(ports[name]!, name);
  return values;
}
