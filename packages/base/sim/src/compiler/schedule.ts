import { operandsOf, unnested, type Action, type Branch, type Store } from './actions.js';
import type { Word } from './word.js';

/** A word among the steps is worked out there. Constants and most loads are not among them. */
export type Step = Word | Store | Branch<Step>;

/** The whole program, or the inside of a branch. */
interface Scope {
  readonly parent: Scope | undefined;
  readonly depth: number;
  readonly steps: Step[];
}

function innermostAround(a: Scope, b: Scope): Scope {
  while (a !== b) {
    if (a.depth >= b.depth) a = a.parent!;
    else b = b.parent!;
  }
  return a;
}

/** Visits the words behind `root` that are not yet `done`, arguments first, skipping `isFree`. */
function visitCone(
  root: Word,
  done: Set<Word>,
  isFree: (word: Word) => boolean,
  visit: (word: Word) => void,
): void {
  const isNeeded = (word: Word): boolean => !isFree(word) && !done.has(word);
  const pending = [root];
  while (pending.length > 0) {
    const depth = pending.length;
    const word = pending[depth - 1]!;
    if (isNeeded(word)) {
      for (let at = word.args.length - 1; at >= 0; at--) {
        if (isNeeded(word.args[at]!)) pending.push(word.args[at]!);
      }
      if (pending.length > depth) continue;
      done.add(word);
      visit(word);
    }
    pending.pop();
  }
}

const isLeaf = (word: Word): boolean => word.args.length === 0;

/** For each store, the loads that must be done ahead of it since they are needed after it. */
function findEarlyLoads(actions: readonly Action[]): Map<Action, Set<Word>> {
  const early = new Map<Action, Set<Word>>();
  const firstStores = new Map<number | undefined, Store>();
  const done = new Set<Word>();

  const check = (load: Word): void => {
    const store = firstStores.get(load.cell?.address);
    if (store !== undefined) early.set(store, (early.get(store) ?? new Set<Word>()).add(load));
  };
  for (const action of unnested(actions)) {
    for (const operand of operandsOf(action)) {
      if (isLeaf(operand)) check(operand);
      visitCone(operand, done, isLeaf, (word) =>
        [word, ...word.args.filter(isLeaf)].forEach(check),
      );
    }
    if (action.kind === 'store' && !firstStores.has(action.cell.address)) {
      firstStores.set(action.cell.address, action);
    }
  }
  return early;
}

/**
 * Places each word just before its first use, in the innermost branch that holds all its uses, so
 * that idle logic costs nothing. State is updated in place: only a value that is needed after it
 * has been overwritten is copied.
 */
export function schedule(actions: readonly Action[]): Step[] {
  const earlyLoads = findEarlyLoads(actions);
  const copied = new Set([...earlyLoads.values()].flatMap((loads) => [...loads]));
  const isFree = (word: Word): boolean => isLeaf(word) && !copied.has(word);
  const needsOf = (action: Action): Word[] => [
    ...operandsOf(action),
    ...(earlyLoads.get(action) ?? []),
  ];

  const top: Scope = { parent: undefined, depth: 0, steps: [] };
  const insides = new Map<Action, Scope>();
  const homes = new Map<Word, Scope>();
  const use = (word: Word, scope: Scope): void => {
    if (!isFree(word)) homes.set(word, innermostAround(homes.get(word) ?? scope, scope));
  };

  const ordered: Word[] = [];
  const done = new Set<Word>();
  /** For each action, how many of the ordered words come before it. */
  const readyAt = new Map<Action, number>();
  const survey = (body: readonly Action[], scope: Scope): void => {
    for (const action of body) {
      for (const word of needsOf(action)) {
        use(word, scope);
        visitCone(word, done, isFree, (next) => ordered.push(next));
      }
      readyAt.set(action, ordered.length);
      if (action.kind === 'store') continue;
      insides.set(action, { parent: scope, depth: scope.depth + 1, steps: [] });
      survey(action.body, insides.get(action)!);
    }
  };
  survey(actions, top);
  for (const word of ordered.toReversed()) for (const arg of word.args) use(arg, homes.get(word)!);

  let placed = 0;
  const place = (body: readonly Action[], scope: Scope): Step[] => {
    for (const action of body) {
      for (const word of ordered.slice(placed, readyAt.get(action)))
        homes.get(word)!.steps.push(word);
      placed = readyAt.get(action)!;
      // A branch joins its scope last, after the words that its inside has put there.
      const step =
        action.kind === 'store'
          ? action
          : { ...action, body: place(action.body, insides.get(action)!) };
      scope.steps.push(step);
    }
    return scope.steps;
  };
  return place(actions, top);
}
