import { operandsOf, type Branch, type Store } from './actions.js';
import type { Step } from './schedule.js';
import type { Word } from './word.js';

/** Steps that make a function of their own, called where they stood. */
export interface Routine {
  readonly kind: 'routine';
  readonly body: readonly Part[];
}

export type Part = Word | Store | Routine | Branch<Part>;

/** The time that V8 takes to optimise a function grows faster than its size. */
const largestRoutine = 1000;

function sizeOf(part: Part): number {
  if (part.kind === 'branch') return part.body.reduce((sum, inner) => sum + sizeOf(inner), 1);
  return part.kind === 'word' && part.op === 'select' ? part.args.length : 1;
}

/** Cuts long runs of steps into routines. */
export function partition(steps: readonly Step[]): Part[] {
  const parts = steps.map((step): Part =>
    step.kind === 'branch' ? { ...step, body: partition(step.body) } : step,
  );
  const runs: Part[][] = [];
  let room = 0;
  for (const part of parts) {
    const size = sizeOf(part);
    if (size > room) {
      runs.push([]);
      room = largestRoutine;
    }
    runs.at(-1)!.push(part);
    room -= size;
  }
  return runs.length > 1 ? runs.map((body) => ({ kind: 'routine', body })) : parts;
}

/** The words that are used outside the routine that works them out. */
export function wordsBetweenRoutines(top: Routine): Set<Word> {
  const owners = new Map<Word, Routine>();
  const passed = new Set<Word>();
  const visit = (part: Part, routine: Routine): void => {
    if (part.kind === 'word') owners.set(part, routine);
    if (part.kind !== 'routine') {
      for (const word of part.kind === 'word' ? part.args : operandsOf(part)) {
        if ((owners.get(word) ?? routine) !== routine) passed.add(word);
      }
    }
    if (!('body' in part)) return;
    for (const inner of part.body) visit(inner, part.kind === 'routine' ? part : routine);
  };
  visit(top, top);
  return passed;
}
