import type { ModuleGraph, Node, RegisterNode } from './graph.js';

/** A module and all below it, parents first. */
export function modulesOf(top: ModuleGraph): ModuleGraph[] {
  return [top, ...top.instances.flatMap(modulesOf)];
}

/** A declaration's name with the instances above it. */
export function pathOf(node: { owner: ModuleGraph | undefined; name: string }): string {
  return `${node.owner?.path}.${node.name}`;
}

/** What a register reads at a clock edge, apart from its reset. */
export function registerInputs({ updates, clocking }: RegisterNode): Node[] {
  const inputs = [clocking.enable, ...updates.flatMap(({ when, value }) => [when, value])];
  return inputs.filter((node) => node !== undefined);
}

/**
 * Everything that `roots` depend on, each item after its dependencies. Items already in `done`
 * are left out. It keeps its own stack, since logic can be deeper than the call stack.
 */
export function dependenciesFirst<T>(
  roots: Iterable<T>,
  dependencies: (item: T) => readonly T[],
  { done = new Set<T>(), onLoop }: { done?: Set<T>; onLoop?: (loop: T[]) => void } = {},
): T[] {
  const ordered: T[] = [];
  const stack: { item: T; needs: readonly T[]; next: number }[] = [];

  // An item counts as done from when it is entered, so only finding a loop needs a second set.
  const open = onLoop && new Set<T>();
  const enter = (item: T): void => {
    if (!done.has(item)) {
      done.add(item);
      open?.add(item);
      stack.push({ item, needs: dependencies(item), next: 0 });
    } else if (open?.has(item) === true) {
      const path = [...open];
      onLoop?.(path.slice(path.indexOf(item)));
    }
  };

  for (const root of roots) {
    enter(root);
    while (stack.length > 0) {
      const frame = stack[stack.length - 1]!;
      if (frame.next < frame.needs.length) {
        enter(frame.needs[frame.next++]!);
        continue;
      }
      stack.pop();
      open?.delete(frame.item);
      ordered.push(frame.item);
    }
  }
  return ordered;
}
