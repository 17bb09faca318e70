import type { Node } from '../graph/graph.js';
import { EnumType } from './aggregates.js';
import { currentDraft, expressionFault, type Choice } from './draft.js';
import * as nodes from './nodes.js';
import { bool, type Bool, type Signal, type Value } from './signal.js';

function inArm(choice: Choice, condition: Node, body: () => void): void {
  const draft = currentDraft();
  const outer = draft.branches;
  const branch = { choice, arm: choice.arms++, condition: nodes.allOf(draft.condition, condition) };
  draft.branches = [...outer, branch];
  try {
    body();
  } finally {
    draft.branches = outer;
  }
}

/** The rest of a `when`. */
export class WhenChain {
  private readonly choice: Choice = { arms: 0, exhaustive: false };
  private noneTaken = bool.of(true);

  elseWhen(condition: Value<Bool>, body: () => void): this {
    const given = bool.of(condition);
    if (given.node.op === 'const' && given.node.value === 1n) this.choice.exhaustive = true;
    inArm(this.choice, this.noneTaken.and(given).node, body);
    this.noneTaken = this.noneTaken.and(given.not());
    return this;
  }

  otherwise(body: () => void): void {
    this.elseWhen(true, body);
  }
}

/** What a `switch` does for each name of an enum or value of an integer. */
export type Cases<S extends Signal> = Partial<
  Record<Extract<S['literal'], string | number>, () => void>
>;

export function switchOn(
  subject: Signal,
  cases: Partial<Record<string, () => void>>,
  otherwise?: () => void,
): void {
  const { type } = subject;
  const keys = Object.keys(cases);
  const isEnum = type instanceof EnumType;
  const valueCount = isEnum ? type.names.length : 2 ** type.width;
  const choice = { arms: 0, exhaustive: otherwise !== undefined || keys.length === valueCount };

  let noneTaken = bool.of(true);
  for (const key of keys) {
    if (!isEnum && !/^-?\d+$/.test(key)) {
      expressionFault(`switch on ${type.toString()} has a case ${key}`);
      continue;
    }
    const matches = subject.eq(type.of(isEnum ? key : BigInt(key)));
    inArm(choice, matches.node, cases[key]!);
    noneTaken = noneTaken.and(matches.not());
  }
  if (otherwise !== undefined) inArm(choice, noneTaken.node, otherwise);
}
