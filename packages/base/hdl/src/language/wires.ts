import type { Node, WireNode } from '../graph/graph.js';
import { siteForFaults, formatSite } from '../graph/site.js';
import { pathOf } from '../graph/walk.js';
import { currentDraft, fault, type Assignment, type ModuleDraft } from './draft.js';
import * as nodes from './nodes.js';
import { IntType, type Signal, type Type, type Value } from './signal.js';

/** A signal that is given its value later. Under `when`, the last `set` in force wins. */
export type Wire<S extends Signal> = S & { set(value: Value<S>): void };

/** A wire of the current module, under a name that is already taken for it. */
export function wireNode(
  name: string,
  type: Type,
  role: WireNode['role'],
  driver?: Node,
): WireNode {
  const owner = currentDraft();
  const node: WireNode = {
    op: 'wire',
    role,
    name,
    width: type.width,
    signed: type instanceof IntType && type.signed === true,
    args: driver === undefined ? [] : [driver],
    owner,
    site: siteForFaults(),
  };
  if (type.width > 0) owner.wires.push(node);
  return node;
}

/** The signal that reads a declaration. One of no bits is a constant, and so leaves no trace. */
export function reader<S extends Signal>(node: Node, type: Type<S>): S {
  return type.width === 0 ? type.zero : type.signalOf(node);
}

/** The bits to assign to a declaration, or undefined if this module may not assign to it. */
export function assignedNode(
  target: Node & { name: string },
  type: Type,
  value: unknown,
): Node | undefined {
  if (target.owner !== currentDraft()) {
    fault(`${pathOf(target)} is assigned from ${currentDraft().path}; pass it through a port`);
    return undefined;
  }
  return type.nodeOf(value, (problem) =>
    fault(`${pathOf(target)} is ${type.toString()} but ${problem}`),
  );
}

export function settable<S extends Signal>(node: WireNode, type: Type<S>): Wire<S> {
  const draft = currentDraft();
  const assignments: Assignment[] = [];
  if (type.width > 0) draft.assignments.set(node, assignments);

  const set = (given: Value<S>): void => {
    const value = assignedNode(node, type, given);
    if (value === undefined) return;
    const { branches } = draft;
    const hidden = assignments.findLast((earlier) =>
      branches.every((branch, depth) => earlier.branches[depth] === branch),
    );
    if (hidden !== undefined) {
      fault(`${pathOf(node)} has two drivers: here and at ${formatSite(hidden.site)}`);
    }
    assignments.push({ branches, value, site: siteForFaults() });
  };
  return Object.assign(reader(node, type), { set });
}

/** Whether, inside the `depth` branches that they share, one of the assignments always applies. */
function covers(assignments: readonly Assignment[], depth: number): boolean {
  if (assignments.some(({ branches }) => branches.length === depth)) return true;
  const choices = new Set(assignments.map(({ branches }) => branches[depth]!.choice));
  return [...choices].some((choice) => {
    const arms = Array.from({ length: choice.arms }, (): Assignment[] => []);
    for (const assignment of assignments) {
      const branch = assignment.branches[depth]!;
      if (branch.choice === choice) arms[branch.arm]!.push(assignment);
    }
    return choice.exhaustive && arms.every((arm) => covers(arm, depth + 1));
  });
}

/** Gives each wire of a finished module its driver. */
export function driveWires(draft: ModuleDraft): void {
  for (const [wire, assignments] of draft.assignments) {
    const [first, ...later] = assignments;
    if (first === undefined) {
      fault(`${pathOf(wire)} is never set`, wire.site);
      continue;
    }
    if (!covers(assignments, 0)) {
      const problem = 'is not set in every case, which needs a latch; set a default first';
      fault(`${pathOf(wire)} ${problem}`, first.site);
    }
    // Where no later assignment applies the first must, so its condition needs no logic.
    let driver = first.value;
    for (const { branches, value } of later) {
      const condition = nodes.allOf(branches.at(-1)?.condition);
      driver = nodes.operate({ op: 'mux' }, wire.width, condition, value, driver);
    }
    (wire.args as Node[]).push(driver);
  }
}
