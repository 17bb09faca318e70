import type {
  Assertion,
  MemoryGraph,
  ModuleGraph,
  Node,
  Port,
  RegisterNode,
  Update,
} from '../graph/graph.js';
import { dependenciesFirst } from '../graph/walk.js';
import { localArgs, skipPin } from './temporaries.js';

/** The part of a module that reaches an output, an instance or an assertion. */
export interface LiveLogic {
  readonly nodes: ReadonlySet<Node>;
  readonly memories: readonly MemoryGraph[];
  /** How many places read each node. */
  readonly useCounts: ReadonlyMap<Node, number>;
}

/** A register's updates, less those that a constant condition rules out. */
export function possibleUpdates({ updates }: RegisterNode): Update[] {
  return updates.filter(({ when }) => !(when?.op === 'const' && when.value === 0n));
}

function clockedInputs(node: Node): (Node | undefined)[] {
  if (node.op === 'reg') {
    const { clock, enable, reset } = node.clocking;
    const updates = possibleUpdates(node).flatMap(({ when, value }) => [when, value]);
    return [clock, enable, node.resetValue && reset?.node, ...updates];
  }
  if (node.op !== 'read') return [];
  return node.memory.writes.flatMap(({ clocking, enable, address, data }) => [
    clocking.clock,
    clocking.enable,
    enable,
    address,
    data,
  ]);
}

function inputsOf(node: Node): Node[] {
  const clocked = clockedInputs(node).filter((input) => input !== undefined);
  return [...localArgs(node), ...clocked.map(skipPin)];
}

export function findLiveLogic(
  module: ModuleGraph,
  instancePorts: readonly Port[],
  assertions: readonly Assertion[],
): LiveLogic {
  const roots = [
    ...module.ports.filter(({ direction }) => direction === 'output').map(({ node }) => node),
    ...instancePorts.map(({ pin }) => skipPin(pin!)),
    ...assertions.flatMap(({ clocking, fails }) => [clocking.clock, skipPin(fails)]),
  ];
  const nodes = dependenciesFirst(roots, inputsOf);

  const useCounts = new Map<Node, number>();
  for (const used of [...roots, ...nodes.flatMap(inputsOf)]) {
    useCounts.set(used, (useCounts.get(used) ?? 0) + 1);
  }
  const read = new Set(nodes.map((node) => (node.op === 'read' ? node.memory : undefined)));
  const memories = module.memories.filter((memory) => read.has(memory));
  return { nodes: new Set(nodes), memories, useCounts };
}
