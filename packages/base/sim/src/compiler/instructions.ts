// The WebAssembly for one word or one store.
import { Refusal } from '@ip/common';
import { block, br, brTable, i32, i64, select } from '@ip/wasm';
import type { I32, I64, Label, Local, Statement } from '@ip/wasm';
import type { Store } from './actions.js';
import type { Cell, Word } from './word.js';

/** How the function being written gets at a word. */
export interface Operands {
  value(word: Word): I64;
  /** The low half, for a condition or an index. */
  short(word: Word): I32;
  /** Whether it is a load that can be done here, as nothing has overwritten it. */
  isInPlace(word: Word): boolean;
}

const origin = i32.const(0);
const unsignedLoads = { 1: i64.load8U, 2: i64.load16U, 4: i64.load32U, 8: i64.load };
const signedLoads = { 1: i64.load8S, 2: i64.load16S, 4: i64.load32S, 8: i64.load };
const stores = { 1: i64.store8, 2: i64.store16, 4: i64.store32, 8: i64.store };
const extensions = new Map([
  [8n, i64.extend8S],
  [16n, i64.extend16S],
  [32n, i64.extend32S],
]);

function offsetOf({ stride }: Cell, index: I32 | undefined): I32 {
  return index === undefined ? origin : i32.mul(index, i32.const(stride));
}

export function loadCell(cell: Cell, index?: I32): I64 {
  const load = (cell.signed ? signedLoads : unsignedLoads)[cell.bytes as keyof typeof stores];
  return load(offsetOf(cell, index), cell.address);
}

export function storeCell(cell: Cell, value: I64, index?: I32): Statement {
  return stores[cell.bytes as keyof typeof stores](offsetOf(cell, index), value, cell.address);
}

export function storeCode({ cell, value, index }: Store, operands: Operands): Statement {
  return storeCell(cell, operands.value(value), index && operands.short(index));
}

/** Its result stays an `i32`, so that V8 can fuse it with a branch or a conditional move. */
export function comparisonCode({ op, args }: Word, operands: Operands): I32 | undefined {
  if (op !== 'eq' && op !== 'ltS' && op !== 'ltU') return undefined;
  return i64[op](operands.value(args[0]!), operands.value(args[1]!));
}

/** Sets `result` to a word that is not a comparison. */
export function wordCode(word: Word, result: Local<'i64'>, operands: Operands): Statement {
  const [a, b, c] = word.args as [Word | undefined, Word, Word];
  const first = (): I64 => operands.value(a!);
  switch (word.op) {
    case 'load':
      return result.set(loadCell(word.cell!, a && operands.short(a)));
    case 'popcnt':
      return result.set(i64.popcnt(first()));
    case 'mux':
      return result.set(select(operands.short(a!), operands.value(b), operands.value(c)));
    case 'select':
      return selectCode(operands.short(a!), word.args.slice(1), result, operands);
    case 'signExtend': {
      const spare = i64.const(64n - b.value!);
      const extend = extensions.get(b.value!) ?? ((low) => i64.shrS(i64.shl(low, spare), spare));
      return result.set(extend(first()));
    }
    case 'const':
    case 'eq':
    case 'ltS':
    case 'ltU':
      throw new Error(`${word.op} needs no variable of 64 bits`);
    default:
      return result.set(i64[word.op](first(), operands.value(b)));
  }
}

/** Registers of one kind that lie evenly spaced can be read as an array. */
function asArray(options: readonly Word[], operands: Operands): Cell | undefined {
  if (!options.every((option) => operands.isInPlace(option))) return undefined;
  const cells = options.map(({ cell }) => cell!);
  const first = cells[0]!;
  const stride = cells[1]!.address - first.address;
  const isInStep = ({ address, bytes, signed }: Cell, index: number): boolean =>
    address === first.address + index * stride && bytes === first.bytes && signed === first.signed;
  return stride > 0 && cells.every(isInStep) ? { ...first, stride } : undefined;
}

/** The most labels that V8 takes in one branch table. */
const largestTable = 65_520;

function selectCode(
  index: I32,
  options: readonly Word[],
  result: Local<'i64'>,
  operands: Operands,
): Statement {
  const array = asArray(options, operands);
  if (array !== undefined) return result.set(loadCell(array, index));
  if (options.length > largestTable) {
    throw new Refusal(`a select of signals has at most ${largestTable} options; use a memory`);
  }

  return block((end) => {
    // Each block holds the ones before it, which are filled in afterwards to save recursion.
    const labels = new Map<Word, Label>();
    const outermost: Statement[] = [];
    let inside = outermost;
    for (const option of new Set(options)) {
      const next: Statement[] = [];
      const skip = block((label) => {
        labels.set(option, label);
        return next;
      });
      inside.push(skip, result.set(operands.value(option)), br(end));
      inside = next;
    }
    const targets = options.map((option) => labels.get(option)!);
    inside.push(brTable(index, targets.slice(0, -1), targets.at(-1)!));
    return outermost;
  });
}
