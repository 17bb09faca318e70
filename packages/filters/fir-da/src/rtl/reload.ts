import { delayLine, simpleRam, toGray } from '@ip/blocks';
import { clog2, range } from '@ip/common';
import {
  bool,
  mux,
  select,
  sint,
  uint,
  uintUpTo,
  type Bool,
  type Builder,
  type Int,
  type UInt,
} from '@ip/hdl';
import { cycleCounter, flagPipeline, stateReg } from './control.js';
import { addWithCarry } from './fold.js';
import { rebuildStages, tableInputs, type Plan, type Table } from './plan.js';
import type { TableWrite } from './tables.js';

export interface ReloadPins {
  /** A new reload starts. It also resets the builder's domain. */
  readonly starts: Bool;
  readonly isReset: Bool;
  readonly writes: Bool;
  readonly word: Int;
}

export interface Reload {
  readonly isBusy: Bool;
  /** For each table, in the order of the plan. */
  readonly writes: readonly TableWrite[];
}

/** What one step of the rebuild adds to the entry before it. */
interface Change {
  readonly word: UInt;
  readonly subtracts: Bool;
}

const entriesInTable = 2 ** tableInputs;

/** In Gray order each address differs from the last in one bit, so an entry takes one addition. */
function changeAt(tables: readonly Table[], words: number, table: UInt, step: UInt): Change {
  const lowestSetBit = (value: number): number => Math.max(0, 31 - Math.clz32(value & -value));
  const bitType = uint(clog2(tableInputs));
  const bit = select(
    step,
    range(entriesInTable).map((at) => bitType.of(lowestSetBit(at))),
  );
  const isSet = select(bit, toGray(step).toBools());

  // The entries that a short table lacks are never written, so any word will do for them.
  const inputs = tables.flatMap((own) => range(tableInputs).map((at) => own[at] ?? own[0]!));
  const slot = table.shl(bit.width).or(bit.extend(table.width + bit.width));
  const wordType = uintUpTo(words - 1);
  const isNegated = select(
    slot,
    inputs.map((input) => bool.of(input.isNegated)),
  );
  return {
    word: select(
      slot,
      inputs.map(({ word }) => wordType.of(word)),
    ),
    subtracts: isSet.eq(isNegated),
  };
}

/** A flag that a new reload sets, and that a reset or `ends` clears. */
function reloadFlag(m: Builder, name: string, pins: ReloadPins, ends: Bool): Bool {
  const flag = m.reg(name, bool, { initial: false });
  flag.next(pins.isReset.not().and(pins.starts.or(flag.and(ends.not()))));
  return flag;
}

/** Takes new words into a buffer, and then works out every table from them, an entry a clock. */
export function reload(m: Builder, plan: Plan, pins: ReloadPins): Reload {
  const { words, coefficient } = plan.config;
  const tables = plan.arms.flat();
  const { isLoaded, isBuilt } = m.wires({ isLoaded: bool, isBuilt: bool });
  const isBusy = reloadFlag(m, 'isBusy', pins, isBuilt);
  const stores = m.name('stores', reloadFlag(m, 'isLoading', pins, isLoaded).and(pins.writes));
  const stored = cycleCounter(m, 'wordCount', words, stores);
  isLoaded.set(stores.and(stored.isLast));

  const isWalking = stateReg(m, 'isWalking', bool, false);
  const step = cycleCounter(m, 'step', entriesInTable, isWalking);
  const table = cycleCounter(m, 'tableIndex', tables.length, step.isLast);
  isWalking.next(isLoaded.or(isWalking.and(step.isLast.and(table.isLast).not())));
  const walking = flagPipeline(m, 'isWalking', isWalking, rebuildStages);
  const isWriting = walking[rebuildStages]!;
  isBuilt.set(isWriting.and(walking[rebuildStages - 1]!.not()));

  const change = changeAt(tables, words, table.value, step.value);
  const word = simpleRam(m, 'buffer', {
    depth: words,
    write: { address: stored.value, data: pins.word, enable: stores },
    read: { address: m.delay('wordAddress', change.word), enable: walking[1]! },
  });
  const subtracts = delayLine(m, 'subtracts', change.subtracts, { depth: rebuildStages - 1 });
  const isFirst = delayLine(m, 'isFirst', step.value.eq(0), { depth: rebuildStages - 1 });

  const entry = m.reg('entry', sint(coefficient.width + clog2(tableInputs) + 1));
  const operand = word.extend(entry).bits;
  const sum = addWithCarry(entry.bits, mux(subtracts, operand.not(), operand), subtracts);
  entry.next(mux(isFirst, 0, sum.asSigned()));

  const address = delayLine(m, 'address', toGray(step.value), { depth: rebuildStages });
  const target = delayLine(m, 'target', table.value, { depth: rebuildStages });
  const writes = tables.map((_, index) => ({
    enable: isWriting.and(target.eq(index)),
    address,
    entry,
  }));
  return { isBusy, writes };
}
