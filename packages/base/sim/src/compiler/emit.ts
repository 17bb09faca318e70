import { i32, i64, when } from '@ip/wasm';
import type { Func, I32, I64, Local, ModuleBuilder, NewLocal, Statement } from '@ip/wasm';
import type { State } from '../state.js';
import type { Action } from './actions.js';
import { comparisonCode, loadCell, storeCell, storeCode, wordCode } from './instructions.js';
import type { Operands } from './instructions.js';
import { partition, wordsBetweenRoutines, type Part, type Routine } from './partition.js';
import { schedule } from './schedule.js';
import { cellsOf, type Cell, type Word } from './word.js';

/** Writes the body of one function. */
class RoutineWriter implements Operands {
  private readonly values = new Map<Word, Local<'i64'>>();
  private readonly comparisons = new Map<Word, Local<'i32'>>();

  constructor(
    private readonly module: ModuleBuilder,
    /** Where words wait on their way from one function to another. */
    private readonly passed: ReadonlyMap<Word, Cell>,
    private readonly local: NewLocal,
  ) {}

  value(word: Word): I64 {
    if (word.value !== undefined) return i64.const(word.value);
    const comparison = this.comparisons.get(word);
    if (comparison !== undefined) return i64.extendI32U(comparison);
    return this.values.get(word) ?? loadCell(this.passed.get(word) ?? word.cell!);
  }

  short(word: Word): I32 {
    return this.comparisons.get(word) ?? i32.wrapI64(this.value(word));
  }

  isInPlace(word: Word): boolean {
    return word.op === 'load' && !this.values.has(word) && !this.passed.has(word);
  }

  code(part: Part): Statement {
    switch (part.kind) {
      case 'store':
        return storeCode(part, this);
      case 'branch':
        return when(
          this.short(part.condition),
          part.body.map((inner) => this.code(inner)),
        );
      case 'routine':
        return emitRoutine(this.module, part, this.passed).call();
      case 'word': {
        const code = this.compute(part);
        const cell = this.passed.get(part);
        return cell === undefined ? code : [code, storeCell(cell, this.value(part))];
      }
    }
  }

  private compute(word: Word): Statement {
    const comparison = comparisonCode(word, this);
    if (comparison !== undefined) {
      const result = this.local('i32');
      this.comparisons.set(word, result);
      return result.set(comparison);
    }
    const result = this.local('i64');
    this.values.set(word, result);
    return wordCode(word, result, this);
  }
}

function emitRoutine(
  module: ModuleBuilder,
  { body }: Routine,
  passed: ReadonlyMap<Word, Cell>,
): Func {
  return module.func({}, (_, local) => {
    const writer = new RoutineWriter(module, passed, local);
    return body.map((part) => writer.code(part));
  });
}

/** Adds a function that performs the actions, and as many others as it needs. */
export function emitActions(module: ModuleBuilder, state: State, actions: readonly Action[]): Func {
  const top: Routine = { kind: 'routine', body: partition(schedule(actions)) };
  const passed = new Map<Word, Cell>();
  for (const word of wordsBetweenRoutines(top)) {
    const signed = word.signedBits < word.unsignedBits;
    const width = Math.min(word.signedBits, word.unsignedBits);
    passed.set(word, cellsOf(state.allocate(Math.max(width, 1), { signed }))[0]!);
  }
  return emitRoutine(module, top, passed);
}
