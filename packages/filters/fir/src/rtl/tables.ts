// Turns what the schedule says into logic, using the least that each table needs.
import { bitsFor, range } from '@ip/common';
import { bool, concat, select, uintUpTo, type Bool, type Signal, type UInt } from '@ip/hdl';

/** A value for each round and step. Where it is undefined, any value will do. */
export type Table<T> = readonly (readonly (T | undefined)[])[];

/** A `Moment` in hardware. */
export interface Position {
  readonly round: UInt;
  readonly step: UInt;
}

/** The values that a table holds, each once. */
export function valuesIn<T>(table: Table<T>): T[] {
  return [...new Set(table.flat())].filter((value) => value !== undefined);
}

export function mapTable<T, R>(table: Table<T>, change: (value: T | undefined) => R): R[][] {
  return table.map((row) => row.map(change));
}

/** The one value of each list, if none holds two. */
function merged<T>(lists: Table<T>): (T | undefined)[] | undefined {
  const values = lists.map((list) => valuesIn([list]));
  return values.every(({ length }) => length <= 1) ? values.map(([value]) => value) : undefined;
}

/** The table as a list, under only those parts of the position that it depends on. */
export function indexed<T>(
  table: Table<T>,
  at: Position,
): { index: UInt; list: (T | undefined)[] } {
  const byRound = merged(table);
  const byStep = merged(table[0]!.map((_, step) => table.map((row) => row[step])));
  if (byStep !== undefined) return { index: at.step, list: byStep };
  if (byRound !== undefined) return { index: at.round, list: byRound };
  const list = table.flatMap((row) => range(2 ** at.step.width).map((step) => row[step]));
  return { index: concat(at.round, at.step), list };
}

/** The entry at `index`. An undefined one repeats its neighbour, which the select then shares. */
export function pick<T, S extends Signal>(
  index: UInt,
  list: readonly (T | undefined)[],
  signalOf: (value: T) => S,
): S {
  const values = valuesIn([list]);
  const signals = new Map(values.map((value) => [value, signalOf(value)]));
  let latest = values[0]!;
  const options = list.map((value) => signals.get((latest = value ?? latest))!);
  return select(index, options);
}

/** The table's entry at a position. The table must hold some value. */
export function lookUp<T, S extends Signal>(
  table: Table<T>,
  at: Position,
  signalOf: (value: T) => S,
): S {
  const { index, list } = indexed(table, at);
  return pick(index, list, signalOf);
}

export function lookUpFlag(table: Table<boolean>, at: Position): Bool {
  return lookUp(table, at, (flag) => bool.of(flag));
}

/** Below this many entries, a table is as small as an adder. */
const leastLinearLength = 16;

/** Like `lookUp`, for whole numbers. A long straight run becomes arithmetic on the index. */
export function lookUpNumber(table: Table<number>, at: Position): UInt {
  const { index, list } = indexed(table, at);
  const type = uintUpTo(valuesIn(table).reduce((a, b) => Math.max(a, b), 0));
  const start = list.findIndex((value) => value !== undefined);
  const slope = (list[start + 1] ?? NaN) - list[start]!;
  const offset = list[start]! - slope * start;
  const isStraight = list.every(
    (value, at) => value === undefined || value === offset + slope * at,
  );
  const shift = Math.log2(Math.abs(slope));

  if (list.length < leastLinearLength || !isStraight || !Number.isInteger(shift)) {
    return pick(index, list, (value) => type.of(value));
  }
  const [base, run] = [type.of(type.wrap(BigInt(offset))), index.shl(shift).resize(type)];
  return slope > 0 ? run.addWrap(base) : base.subWrap(run);
}

/** The bits of the narrowest signed number that holds every value. */
export function signedWidthOf(values: readonly number[]): number {
  return values.reduce((most, value) => Math.max(most, bitsFor(BigInt(value), true)), 1);
}
