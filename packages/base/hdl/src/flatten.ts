import type {
  Design,
  MemoryGraph,
  ModuleGraph,
  Node,
  ReadNode,
  RegisterNode,
  WireNode,
} from './graph/graph.js';
import type { Operation } from './graph/operations.js';
import { simplify } from './graph/simplify.js';
import { dependenciesFirst, modulesOf } from './graph/walk.js';
import type { NamedNet, Net, Netlist, NetMemory, NetRegister, NetWrite } from './netlist.js';

/** Makes nets, folding constants across module boundaries and sharing equal logic. */
class NetTable {
  readonly nets: Net[] = [];
  private readonly known = new Map<string, Net>();

  state(op: 'input' | 'reg', width: number): Net {
    return this.add({ id: this.nets.length, op, width, args: [] });
  }

  read(memory: NetMemory, address: Net): Net {
    const { width } = memory;
    return this.add({ id: this.nets.length, op: 'read', memory, width, args: [address] });
  }

  constant(value: bigint, width: number): Net {
    // The address of a one-word memory is the only value of no bits that gets this far.
    return this.shared({ op: 'const', value, signed: false }, Math.max(width, 1), []);
  }

  operate(operation: Operation, width: number, args: readonly Net[]): Net {
    const simpler = simplify<Net>(operation, width, args);
    if (typeof simpler === 'bigint') return this.constant(simpler, width);
    return simpler ?? this.shared(operation, width, args);
  }

  mux(condition: Net, ifTrue: Net, ifFalse: Net): Net {
    return this.operate({ op: 'mux' }, ifTrue.width, [condition, ifTrue, ifFalse]);
  }

  private shared(operation: Operation, width: number, args: readonly Net[]): Net {
    const key = [...Object.values<unknown>(operation), width, ...args.map(({ id }) => id)].join();
    const net =
      this.known.get(key) ?? this.add({ id: this.nets.length, ...operation, width, args });
    this.known.set(key, net);
    return net;
  }

  private add(net: Net): Net {
    this.nets.push(net);
    return net;
  }
}

/** An operation without the rest of its node. */
function operationOf(node: Operation): Operation {
  if (node.op === 'const') return { op: node.op, value: node.value, signed: false };
  if (node.op === 'slice') return { op: node.op, low: node.low };
  return 'signed' in node ? { op: node.op, signed: node.signed } : { op: node.op };
}

const valueOf = (node: Node | undefined): bigint | undefined =>
  node?.op === 'const' ? node.value : undefined;

class Flattening {
  readonly table = new NetTable();
  readonly memories = new Map<MemoryGraph, NetMemory & { writes: NetWrite[] }>();
  private readonly lowered = new Map<Node, Net>();
  private readonly done = new Set<Node>();

  constructor(private readonly top: ModuleGraph) {}

  nameIn(module: ModuleGraph, name: string): string {
    return `${module.path}.${name}`.slice(this.top.path.length + 1);
  }

  net(root: Node): Net {
    for (const node of dependenciesFirst([root], ({ args }) => args, { done: this.done })) {
      const args = node.args.map((arg) => this.lowered.get(arg)!);
      this.lowered.set(node, this.lower(node, args));
    }
    return this.lowered.get(root)!;
  }

  named(node: WireNode | RegisterNode): NamedNet {
    return { name: this.nameIn(node.owner!, node.name), net: this.net(node), signed: node.signed };
  }

  declareMemory(module: ModuleGraph, memory: MemoryGraph): void {
    const { width, depth, initial } = memory;
    const name = this.nameIn(module, memory.name);
    this.memories.set(memory, { name, width, depth, initial, writes: [] });
  }

  lowerWrites(memory: MemoryGraph): void {
    for (const { clocking, enable, address, data } of memory.writes) {
      const enables = [enable, clocking.enable ?? enable].map((node) => this.net(node));
      this.memories.get(memory)!.writes.push({
        clock: clocking.root,
        enable: this.table.operate({ op: 'and' }, 1, enables),
        address: this.net(address),
        data: this.net(data),
      });
    }
  }

  register(node: RegisterNode): NetRegister {
    const { table } = this;
    const { root, enable, reset } = node.clocking;
    const { name, net } = this.named(node);

    let next = net;
    for (const { when, value } of node.updates) {
      const loaded = value.op === 'read' ? this.clockedRead(value) : this.net(value);
      next = when === undefined ? loaded : table.mux(this.net(when), loaded, next);
    }
    if (enable !== undefined) next = table.mux(this.net(enable), next, net);

    let asyncReset: NetRegister['asyncReset'];
    const value = valueOf(node.resetValue);
    if (reset !== undefined && value !== undefined) {
      const pin = this.net(reset.node);
      const active = reset.activeLow ? table.operate({ op: 'not' }, 1, [pin]) : pin;
      if (reset.async) asyncReset = { active, value };
      else next = table.mux(active, table.constant(value, net.width), next);
    }
    const initial = valueOf(node.initial);
    return { name, net, clock: root, next, asyncReset, initial, crossing: node.crossing };
  }

  /** An unspecified read gives the old word inverted, so that a design that uses it goes wrong. */
  private clockedRead(read: ReadNode): Net {
    const { table } = this;
    const word = this.net(read);
    const junk = (): Net => table.operate({ op: 'not' }, word.width, [word]);

    let result = word;
    for (const write of this.memories.get(read.memory)!.writes) {
      if (write.clock !== read.collidesOn) continue;
      const isSameWord = table.operate({ op: 'eq' }, 1, [write.address, word.args[0]!]);
      const collides = table.operate({ op: 'and' }, 1, [write.enable, isSameWord]);
      result = table.mux(collides, junk(), result);
    }
    return result;
  }

  private lower(node: Node, args: readonly Net[]): Net {
    if (node.op === 'wire') return args[0] ?? this.table.state('input', node.width);
    if (node.op === 'reg') return this.table.state('reg', node.width);
    if (node.op === 'read') return this.table.read(this.memories.get(node.memory)!, args[0]!);
    return this.table.operate(operationOf(node), node.width, args);
  }
}

/** Removes hierarchy, wires and conditions. A black box is replaced by its model. */
export function flatten({ top }: Design): Netlist {
  const modules = modulesOf(top);
  const flat = new Flattening(top);
  for (const module of modules) {
    for (const memory of module.memories) flat.declareMemory(module, memory);
  }
  for (const memory of flat.memories.keys()) flat.lowerWrites(memory);

  const clocks = new Set<Node>(
    modules.flatMap(({ ports }) => ports.filter((p) => p.kind === 'clock').map((p) => p.node)),
  );
  const portsTo = (direction: 'input' | 'output'): NamedNet[] =>
    top.ports
      .filter((port) => port.direction === direction && port.kind !== 'clock')
      .map(({ node }) => flat.named(node));

  return {
    name: top.definitionName,
    clocks: top.ports.filter(({ kind }) => kind === 'clock').map(({ name }) => name),
    nets: flat.table.nets,
    inputs: portsTo('input'),
    resets: top.ports
      .filter(({ kind }) => kind === 'reset')
      .map(({ name, activeLow }) => ({ name, activeLow })),
    outputs: portsTo('output'),
    signals: modules
      .flatMap(({ wires, registers }) => [...wires, ...registers])
      .filter((node) => !clocks.has(node) && !(node.op === 'wire' && node.role.endsWith('Pin')))
      .map((node) => flat.named(node)),
    registers: modules.flatMap(({ registers }) => registers.map((node) => flat.register(node))),
    memories: [...flat.memories.values()],
    assertions: modules.flatMap(({ path, assertions }) =>
      assertions.map(({ clocking, fails, message, site }) => ({
        clock: clocking.root,
        fails: flat.net(fails),
        message,
        path,
        site,
      })),
    ),
  };
}
