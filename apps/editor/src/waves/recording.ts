/** The values that a signal takes, each from its time on. Times rise. */
export interface Changes {
  readonly times: number[];
  readonly values: bigint[];
}

export interface Trace extends Changes {
  readonly name: string;
  readonly width: number;
  readonly signed: boolean;
  readonly role: 'clock' | 'input' | 'output';
}

/** A core's ports over the start of a simulation. */
export interface Recording {
  readonly traces: readonly Trace[];
  /** Of the first clock, in the unit of all the other times. */
  readonly period: number;
  readonly end: number;
  /** Whether the simulation would have gone on. */
  readonly isCut: boolean;
  /** The start of the clock cycle in which the first beat moves. */
  readonly firstInput: number | undefined;
  readonly firstOutput: number | undefined;
  /** Every signal, as a VCD file. */
  readonly dump: Blob;
}

export const radixes = ['hex', 'signed', 'unsigned', 'binary'] as const;

export type Radix = (typeof radixes)[number];

export function usualRadix({ signed, width }: Trace): Radix {
  if (signed) return 'signed';
  return width <= 3 ? 'unsigned' : 'hex';
}

export function digitsOf(value: bigint, width: number, radix: Radix): string {
  if (radix === 'hex') return value.toString(16).padStart(Math.ceil(width / 4), '0');
  if (radix === 'binary') return value.toString(2).padStart(width, '0');
  return String(radix === 'signed' ? BigInt.asIntN(width, value) : value);
}

/** The index of the change that is in force at `time`. */
export function changeAt({ times }: Changes, time: number): number {
  let [low, high] = [0, times.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (times[middle]! <= time) low = middle;
    else high = middle - 1;
  }
  return low;
}
