import { dependenciesFirst, modulesOf } from '@ip/hdl';
import type { Crossing, Design, MemoryGraph, Node, RegisterNode, Update } from '@ip/hdl';

/** A register, by the instances below the top and then its own name. */
export interface Cell {
  readonly path: readonly string[];
  readonly width: number;
}

/** The two ends of a crossing. */
export interface CrossingPaths {
  readonly kind: Crossing['kind'];
  /** Below the top, by dots. */
  readonly name: string;
  /** The clock pins of the sending side. An asynchronous input has none. */
  readonly fromClocks: readonly string[];
  readonly toClock: string;
  /** Empty unless every path starts at a register of this design. */
  readonly sources: readonly Cell[];
  readonly asynchronousPins: readonly string[];
  readonly targets: readonly Cell[];
}

const updatesOf = ({ updates }: RegisterNode): Update[] =>
  updates.filter(({ when }) => !(when?.op === 'const' && when.value === 0n));

function inputsOf(node: Node): Node[] {
  const inputs: (Node | undefined)[] = [...node.args];
  if (node.op === 'reg') {
    inputs.push(node.clocking.enable, node.resetValue && node.clocking.reset?.node);
    for (const { when, value } of updatesOf(node)) inputs.push(when, value);
  } else if (node.op === 'read') {
    for (const { clocking, enable, address, data } of node.memory.writes) {
      inputs.push(clocking.enable, enable, address, data);
    }
  }
  return inputs.filter((input) => input !== undefined);
}

/** Registers that reach no output are in no netlist, and a constraint on one would be an error. */
function liveRegisters({ top }: Design): RegisterNode[] {
  const boxes = modulesOf(top).filter(({ blackBox }) => blackBox !== undefined);
  const outputs = top.ports.filter(({ direction }) => direction === 'output');
  const roots = [...outputs, ...boxes.flatMap(({ ports }) => ports)].map(({ node }) => node);
  return dependenciesFirst(roots, inputsOf).filter((node) => node.op === 'reg');
}

const fullName = ({ owner }: Node, name: string): string => `${owner!.path}.${name}`;

function cellOf(register: RegisterNode): Cell {
  return { path: fullName(register, register.name).split('.').slice(1), width: register.width };
}

/** Registers by the path that a crossing gives: their own, or that of a memory which they read. */
function byCrossingPath(registers: readonly RegisterNode[]): Map<string, RegisterNode[]> {
  const found = new Map<string, RegisterNode[]>();
  for (const register of registers) {
    if (register.crossing !== undefined) found.set(fullName(register, register.name), [register]);
    const memories = new Set<MemoryGraph>();
    for (const { value } of register.updates) if (value.op === 'read') memories.add(value.memory);
    for (const memory of memories) {
      const path = fullName(register, memory.name);
      found.set(path, [...(found.get(path) ?? []), register]);
    }
  }
  return found;
}

/** Each of the design's crossings that synthesis will keep, with the registers at its ends. */
export function crossingPaths(design: Design): CrossingPaths[] {
  if (design.crossings.length === 0) return [];
  const { ports } = design.top;
  const receivers = byCrossingPath(liveRegisters(design));
  const clocks = ports.filter(({ kind }) => kind === 'clock').map(({ name }) => name);

  return design.crossings.flatMap(({ kind, path, from, to }) => {
    const targets = (receivers.get(path) ?? []).filter(({ clocking }) => clocking.root === to);
    if (targets.length === 0) return [];

    const values = targets.flatMap((target) => updatesOf(target).map(({ value }) => value));
    const cone = new Set(dependenciesFirst(values, ({ args }) => args));
    const registers = [...cone].filter((node) => node.op === 'reg');
    const sources = registers.filter(({ clocking }) => clocking.root !== to);
    const pins = ports.filter((p) => p.direction === 'input' && p.root !== to && cone.has(p.node));
    const hasOtherStarts = pins.length > 0 || [...cone].some(({ op }) => op === 'read');
    return {
      kind,
      name: path.slice(path.indexOf('.') + 1),
      fromClocks: from.filter((clock) => clocks.includes(clock)),
      toClock: to,
      sources: hasOtherStarts ? [] : sources.map(cellOf),
      asynchronousPins: pins.filter(({ root }) => root === undefined).map(({ name }) => name),
      targets: targets.map(cellOf),
    };
  });
}

/** Bits that stand alone may arrive apart, and one bit has no skew. */
export function needsSkewBound({ kind, targets }: CrossingPaths): boolean {
  return (kind === 'gray' || kind === 'data') && targets.some(({ width }) => width > 1);
}

/** A count or a level may change on every sending clock, so the faster clock sets its bound. */
export function followsFasterClock({ kind }: CrossingPaths): boolean {
  return kind === 'gray' || kind === 'level';
}

export function describeCrossing({ kind, name, fromClocks, toClock }: CrossingPaths): string {
  return `${name}: ${kind}, from ${fromClocks.join(' and ') || 'no clock'} to ${toClock}`;
}
