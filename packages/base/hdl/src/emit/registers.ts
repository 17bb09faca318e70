import type { Node, RegisterNode } from '../graph/graph.js';
import { possibleUpdates } from './liveness.js';

/** Assignments under one condition, and the name of the first register among them. */
export interface UpdateStep {
  readonly when: Node | undefined;
  readonly name: string;
  readonly body: string[];
}

/** Each register's updates stay in order; those that share a condition share a step. */
export function updateSteps(
  registers: readonly RegisterNode[],
  assignment: (register: RegisterNode, value: Node) => string,
): UpdateStep[] {
  const steps: UpdateStep[] = [];
  const lastStepWith = new Map<Node | undefined, number>();
  for (const register of registers) {
    let earliest = 0;
    for (const { when, value } of possibleUpdates(register)) {
      let index = lastStepWith.get(when) ?? -1;
      if (index < earliest) {
        index = steps.push({ when, name: register.name, body: [] }) - 1;
        lastStepWith.set(when, index);
      }
      steps[index]!.body.push(assignment(register, value));
      earliest = index;
    }
  }
  return steps;
}

/** Registers with an asynchronous reset cannot share a process with those that have none. */
export function processGroups(
  registers: readonly RegisterNode[],
  loners: ReadonlySet<Node> = new Set(),
): RegisterNode[][] {
  const groups = new Map<object, [RegisterNode[], RegisterNode[]]>();
  for (const register of registers) {
    const isAsync = register.resetValue !== undefined && register.clocking.reset!.async;
    const key = loners.has(register) ? register : register.group;
    if (!groups.has(key)) groups.set(key, [[], []]);
    groups.get(key)![isAsync ? 0 : 1].push(register);
  }
  return [...groups.values()].flat().filter((group) => group.length > 0);
}
