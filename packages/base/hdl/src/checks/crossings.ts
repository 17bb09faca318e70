import type { Crossing, MemoryGraph, ModuleGraph, Node, RegisterNode } from '../graph/graph.js';
import type { Fault, Site } from '../graph/site.js';
import { dependenciesFirst, modulesOf, pathOf, registerInputs } from '../graph/walk.js';

const noClock = 'no clock';

/** For each clock that a value depends on, the argument through which it does. */
type Origins = ReadonlyMap<string, Node | undefined>;

/** Whether a value reaches here from registers with no gate between, and so cannot glitch. */
function isStraight(node: Node): boolean {
  const isWiring = ['wire', 'slice', 'concat', 'const', 'reg'].includes(node.op);
  return isWiring && node.args.every(isStraight);
}

class CrossingCheck {
  readonly faults: Fault[] = [];
  readonly crossings: Crossing[] = [];
  private readonly origins = new Map<Node, Origins>();
  private readonly traced = new Set<Node>();
  private readonly inputClocks: ReadonlyMap<Node, string>;

  constructor(top: ModuleGraph) {
    const inputs = top.ports.filter((port) => port.direction === 'input');
    this.inputClocks = new Map(inputs.map(({ node, root }) => [node, root ?? noClock]));

    for (const module of modulesOf(top)) {
      for (const register of module.registers) this.checkRegister(register);
      for (const memory of module.memories) this.checkMemory(module, memory);
    }
    for (const { direction, node, root } of top.ports) {
      if (direction === 'output' && root !== undefined) {
        this.requireClock([node], root, pathOf(node), node.site);
      }
    }
  }

  private checkRegister(register: RegisterNode): void {
    const { clocking, crossing, site } = register;
    const path = pathOf(register);
    const reset = register.resetValue && clocking.reset?.node;
    const resets = reset === undefined ? [] : [reset];
    const values = register.updates.map(({ value }) => value);

    let allowed: Node[] = [];
    if (crossing !== undefined) allowed = crossing === 'reset' ? resets : values;
    const others = [...registerInputs(register), ...resets].filter((n) => !allowed.includes(n));
    this.requireClock(others, clocking.root, path, site);

    const from = this.foreignClocks(allowed, clocking.root);
    if (crossing === undefined || from.length === 0) return;
    this.crossings.push({ kind: crossing, path, from, to: clocking.root });
    if ((crossing === 'level' || crossing === 'gray') && !values.every(isStraight)) {
      const message = `${path} synchronizes logic, which can glitch; register the value first`;
      this.faults.push({ site, message });
    }
  }

  private checkMemory(module: ModuleGraph, memory: MemoryGraph): void {
    const path = `${module.path}.${memory.name}`;
    for (const { clocking, enable, address, data, site } of memory.writes) {
      const inputs = [enable, address, data, clocking.enable].filter((node) => node !== undefined);
      this.requireClock(inputs, clocking.root, path, site);
    }

    const writers = new Set(memory.writes.map(({ clocking }) => clocking.root));
    if (!memory.dualClock) {
      const message = `${path} is written on ${[...writers].join(' and ')}; declare it dualClock`;
      if (writers.size > 1) this.faults.push({ site: memory.site, message });
      return;
    }
    const readers = module.registers
      .filter(({ updates }) => updates.some(({ value }) => reads(value, memory)))
      .map(({ clocking }) => clocking.root);
    for (const to of new Set(readers)) {
      const from = [...writers].filter((root) => root !== to);
      if (from.length > 0) this.crossings.push({ kind: 'memory', path, from, to });
    }
  }

  private foreignClocks(nodes: readonly Node[], own: string): string[] {
    const clocks = nodes.flatMap((node) => [...this.originsOf(node).keys()]);
    return [...new Set(clocks)].filter((clock) => clock !== own);
  }

  private requireClock(inputs: readonly Node[], own: string, reader: string, site: Site): void {
    for (const clock of this.foreignClocks(inputs, own)) {
      const route: string[] = [];
      let node = inputs.find((input) => this.originsOf(input).has(clock));
      for (; node !== undefined; node = this.originsOf(node).get(clock)) {
        if ('name' in node) route.unshift(pathOf(node));
        if (node.op === 'read') route.unshift(pathOf({ ...node, name: node.memory.name }));
      }
      const message =
        `${reader} is on ${own} but reads a value on ${clock}: ${route.join(' -> ')}; ` +
        'use a crossing from @ip/blocks';
      this.faults.push({ site, message });
    }
  }

  private originsOf(root: Node): Origins {
    for (const node of dependenciesFirst([root], ({ args }) => args, { done: this.traced })) {
      const origins = new Map<string, Node | undefined>();
      for (const arg of node.args) {
        for (const clock of this.origins.get(arg)?.keys() ?? []) origins.set(clock, arg);
      }
      for (const clock of this.ownClocks(node)) origins.set(clock, undefined);
      this.origins.set(node, origins);
    }
    return this.origins.get(root)!;
  }

  private ownClocks(node: Node): string[] {
    if (node.op === 'reg') return [node.clocking.root];
    if (node.op === 'read' && !node.memory.dualClock) {
      return node.memory.writes.map(({ clocking }) => clocking.root);
    }
    const inputClock = this.inputClocks.get(node);
    return inputClock === undefined ? [] : [inputClock];
  }
}

function reads(node: Node, memory: MemoryGraph): boolean {
  return node.op === 'read' && node.memory === memory;
}

/** Traces every value back to its clocks, and refuses a crossing that is not declared as one. */
export function findCrossings(top: ModuleGraph): { faults: Fault[]; crossings: Crossing[] } {
  if (new Set(top.ports.map(({ root }) => root)).size <= 1) return { faults: [], crossings: [] };
  const { faults, crossings } = new CrossingCheck(top);
  return { faults, crossings };
}
