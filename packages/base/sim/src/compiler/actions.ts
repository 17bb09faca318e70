import { dependenciesFirst } from '@ip/hdl';
import type { Slot } from '../state.js';
import type { WordGraph } from './word-graph.js';
import { cellsOf, type Cell, type Limbs, type Word } from './word.js';

export interface Store {
  readonly kind: 'store';
  readonly cell: Cell;
  /** For an element of an array. */
  readonly index: Word | undefined;
  readonly value: Word;
}

export interface Branch<Item> {
  readonly kind: 'branch';
  /** 0 or 1. */
  readonly condition: Word;
  readonly body: readonly Item[];
}

/** Actions happen in order, but all of their words are of the state before the first. */
export type Action = Store | Branch<Action>;

/** Actions that happen if all their conditions hold, listed from the outermost in. */
export interface Guarded {
  readonly conditions: readonly Word[];
  readonly body: readonly Action[];
}

export function store(words: WordGraph, cell: Cell, given: Word, index?: Word): Store {
  const fillsCell = cell.width === 8 * cell.bytes;
  const value = fillsCell ? given : words.extend(given, cell.width, cell.signed);
  return { kind: 'store', cell, index, value };
}

export function storeAll(words: WordGraph, slot: Slot, value: Limbs, index?: Word): Store[] {
  return cellsOf(slot).map((cell, limb) => store(words, cell, value[limb]!, index));
}

export function branch(condition: Word, body: readonly Action[]): readonly Action[] {
  if (body.length === 0 || condition.value === 0n) return [];
  return condition.value === 1n ? body : [{ kind: 'branch', condition, body }];
}

export function nested({ conditions, body }: Guarded): readonly Action[] {
  return conditions.reduceRight((inner, condition) => branch(condition, inner), body);
}

/** The words that an action needs before it starts. */
export function operandsOf(action: Store | Branch<unknown>): Word[] {
  if (action.kind === 'branch') return [action.condition];
  return action.index === undefined ? [action.value] : [action.index, action.value];
}

/** Actions, each branch followed by what is inside it. */
export function unnested(actions: readonly Action[]): Action[] {
  return actions.flatMap((action) =>
    action.kind === 'store' ? action : [action, ...unnested(action.body)],
  );
}

/** Puts items that share a condition under one branch. They must not depend on their order. */
export function shareBranches(items: readonly Guarded[], depth = 0): (readonly Action[])[] {
  const groups = new Map<Word | Guarded, Guarded[]>();
  for (const item of items) {
    const key = item.conditions[depth] ?? item;
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(item);
  }
  return [...groups].map(([key, members]) =>
    'body' in key ? key.body : branch(key, shareBranches(members, depth + 1).flat()),
  );
}

/** Puts an item before those that overwrite what it reads, as far as loops allow. */
export function readersFirst<Item extends object>(
  items: readonly Item[],
  actionsOf: (item: Item) => readonly Action[],
): Item[] {
  const operands = new Map<Item | Word, Word[]>();
  const writers = new Map<number | undefined, Item>();
  for (const item of items) {
    const actions = unnested(actionsOf(item));
    operands.set(item, actions.flatMap(operandsOf));
    for (const action of actions)
      if (action.kind === 'store') writers.set(action.cell.address, item);
  }

  const writersFirst = dependenciesFirst<Item | Word>(items.toReversed(), (node) => {
    if (operands.has(node)) return operands.get(node)!;
    const { args, cell } = node as Word;
    const writer = writers.get(cell?.address);
    return writer === undefined ? args : [...args, writer];
  });
  return writersFirst.filter((node): node is Item => operands.has(node)).reverse();
}
